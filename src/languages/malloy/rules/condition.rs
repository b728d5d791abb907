//! What is wrong with an access rule's condition in every version of Publisher.
//!
//! The older versions want it in double quotes, and the newer ones want it bare.

use super::{Context, Diagnostic, Span, code};
use crate::languages::malloy::scanner::{Annotation, scan};
use crate::languages::malloy::structure::Role;
use crate::languages::malloy::token::{Kind, Token, is_one_of};
use crate::text::did_you_mean;

/// A gate's annotation. The spans are in its content.
struct Gate<'g, 'c> {
    context: &'g Context<'c>,
    annotation: &'g Annotation<'g>,
}

pub fn faults(context: &Context, annotation: &Annotation) -> Vec<Diagnostic> {
    let gate = Gate { context, annotation };
    match gate.unquoted() {
        Ok(condition) => gate.faults_in(&condition),
        Err(fault) => vec![*fault],
    }
}

/// Where the string that starts the text is closed.
fn closing_quote(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => drop(characters.next()),
            (at, character) if character == quote => return Some(at),
            _ => {}
        }
    }
}

/// Whether the text after a string makes that the left side of a test, as in `"admin" = $ROLE`.
fn compares(rest: &str) -> bool {
    let word = rest.split(|it: char| !it.is_alphabetic()).next().unwrap_or_default();
    rest.starts_with(['=', '!', '<', '>', '~', '?'])
        || is_one_of(word, &["in", "is", "like", "not"])
}

impl Gate<'_, '_> {
    fn fault(&self, span: Span, message: &str, help: &str) -> Diagnostic {
        Diagnostic::new(self.annotation.content.host_span(span), message).with_help(help)
    }

    fn unclosed(&self, at: usize) -> Diagnostic {
        self.fault(Span::sized(at, 1), "this quote in the gate is never closed", "close it")
    }

    /// The content as Malloy code, with blanks for the quotes round it, so that no offset moves.
    fn unquoted(&self) -> Result<String, Box<Diagnostic>> {
        let content = &self.annotation.content.text;
        let body = content.trim();
        let Some(quote) = body.chars().next().filter(|it| ['"', '\''].contains(it)) else {
            return Ok(content.clone());
        };
        let start = Span::of_part(content, body).start();
        let closer = closing_quote(body, quote).ok_or_else(|| self.unclosed(start))?;
        let rest = body[closer + 1..].trim_start();
        if compares(rest) {
            return Ok(content.clone());
        }
        if quote == '\'' {
            let message = "Publisher refuses single quotes round a condition";
            let help = "use double quotes, or none in a version that wants the condition bare";
            return Err(self.fault(Span::of_part(content, body), message, help).into());
        }
        if !rest.is_empty() {
            let message = "Publisher refuses text after a condition's closing quote";
            let help = "move it inside the quotes, or a comment to a line of its own";
            return Err(self.fault(Span::of_part(content, rest), message, help).into());
        }
        let inside = body[1..closer].split("\\\\").map(|part| part.replace("\\\"", " \""));
        Ok(" ".repeat(start + 1) + &Vec::from_iter(inside).join(" \\"))
    }

    fn faults_in(&self, condition: &str) -> Vec<Diagnostic> {
        let tokens = scan(condition, &[Span::new(0, condition.len())]).tokens;
        if tokens.iter().all(|token| token.kind == Kind::End) {
            let finding =
                Diagnostic::new(self.annotation.prefix_span(), "this gate has no condition");
            return vec![finding.with_help("write it with its condition, above a `source:`")];
        }
        if let Some(quote) =
            tokens.iter().find(|it| matches!(it.kind, Kind::Mark('"' | '\'' | '`')))
        {
            return vec![self.unclosed(quote.span.start())];
        }
        let is_given =
            |pair: &&[Token]| pair[0].kind == Kind::Mark('$') && pair[1].kind == Kind::Word;
        let givens = tokens.windows(2).filter(is_given).map(|pair| pair[1].span);
        givens.filter_map(|span| self.undeclared(span, span.of(condition))).collect()
    }

    fn undeclared(&self, span: Span, name: &str) -> Option<Diagnostic> {
        if !self.context.outline.lacks_given(name) {
            return None;
        }
        // There is no fix, because a wrong guess would let the wrong people in.
        let help = match self.context.nearest(name, Role::Given) {
            Some(near) => did_you_mean(&near),
            None => "declare it with `given:`, or import it".to_owned(),
        };
        let message = format!("the gate needs the given {}, which this file lacks", code(name));
        Some(self.fault(span, &message, &help))
    }
}
