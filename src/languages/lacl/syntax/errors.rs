//! Says what is wrong with a line that the grammar refused, and what to type.

use crate::diagnostic::Diagnostic;
use crate::text::{BLANKS, Span, code, nearest, skip_blanks};

const DIRECTIVES: [&str; 4] = ["@schema", "@template", "@end", "@insert"];

pub fn error(span: Span, message: &str, help: &str) -> Diagnostic {
    Diagnostic::syntax_error(span, message).with_help(help)
}

pub fn explain(text: &str, line: Span) -> Diagnostic {
    let start = skip_blanks(text, line.start());
    let written = text[start..line.end()].trim_end_matches(BLANKS);
    let whole = Span::sized(start, written.len());
    let head = written.split(['=', ':']).next().unwrap_or_default();
    let rest = &written[head.len()..];
    match written.chars().next() {
        Some('#') => {
            error(whole, "this section has no name", "write `# name`; comments start with `//`")
        }
        Some('@') => directive(written, whole),
        Some('[') => error(whole, "LACL has no sections in brackets", "write `# name`"),
        Some(';' | '/') => error(whole, "this line is no comment", "comments start with `//`"),
        Some('=' | ':') => error(whole, "this field has no name", "write `name = value`"),
        _ if rest.is_empty() || head.contains("//") => error(
            whole,
            "this line is not a field, a section or a list item",
            "write `name = value`, `# name` or `- item`; a value cannot span lines",
        ),
        _ if head.contains(['[', ']']) && !(rest.starts_with(":=") && is_annotated(head)) => {
            let help = "write `name [type] = value`";
            error(Span::sized(start, head.trim_end().len()), "this is not a name and a type", help)
        }
        _ if rest.starts_with(":=") && !head.contains('/') => {
            expression(text, Span::new(start + head.len() + 2, whole.end()))
        }
        _ => error(
            Span::sized(start, head.len()),
            &format!("{} is not a name", code(head.trim_end_matches(BLANKS))),
            "a name holds ASCII letters, digits and `_`",
        ),
    }
}

fn is_annotated(head: &str) -> bool {
    let annotation = head.trim_end().strip_suffix(']').and_then(|head| head.split_once('['));
    annotation.is_some_and(|(_, name)| name.split_whitespace().count() == 1)
}

fn directive(written: &str, whole: Span) -> Diagnostic {
    let word = written.split([' ', '\t', '[', '/']).next().unwrap_or_default();
    match word {
        "@schema" | "@end" => {
            error(whole, &format!("`{word}` takes nothing"), "leave it alone on its line")
        }
        "@insert" if written.contains('[') => error(
            whole,
            "this is not a repeat count and a name",
            "write `@insert[2] name`, or a range such as `[1:3]`, `[1:]` or `[:]`",
        ),
        "@template" | "@insert" => {
            error(whole, &format!("`{word}` needs a name"), &format!("write `{word} name`"))
        }
        _ => {
            let help = format!("the directives are `{}`", DIRECTIVES.join("`, `"));
            error(whole, &format!("{} is no directive", code(word)), &help).did_you_mean_at(
                Some(Span::sized(whole.start(), word.len())),
                nearest(word, DIRECTIVES),
            )
        }
    }
}

/// Looks for the first sign of a mistake. The grammar has already said that there is one.
fn expression(text: &str, span: Span) -> Diagnostic {
    const AS_TEXT: &str = "put text in double quotes, or write `=` in place of `:=`";
    let is_word = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let (mut open, mut wants_operand) = (Vec::new(), true);
    let mut last = Span::new(span.start() - 2, span.start());
    loop {
        let at = skip_blanks(text, last.end()).min(span.end());
        let rest = &text[at..span.end()];
        let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) else { break };
        last = Span::sized(at, first.len_utf8());
        let is_signed =
            wants_operand && first == '-' && rest[1..].starts_with(|c: char| c.is_ascii_digit());
        match first {
            _ if !wants_operand && (is_word(first) || matches!(first, '"' | '(')) => {
                return error(last, "an operator is missing before this", AS_TEXT);
            }
            '"' => {
                let mut is_escaped = false;
                let closes = |c: char| {
                    !std::mem::take(&mut is_escaped) && {
                        is_escaped = c == '\\';
                        c == '"'
                    }
                };
                let Some(length) = rest[1..].find(closes) else {
                    return error(
                        Span::new(at, span.end()),
                        "this string is never closed",
                        "add `\"`",
                    );
                };
                (last, wants_operand) = (Span::sized(at, length + 2), false);
            }
            _ if is_signed || is_word(first) => {
                last = Span::new(at, span.end() - rest[1..].trim_start_matches(is_word).len());
                wants_operand = false;
            }
            '(' => open.push(last),
            '-' if wants_operand => {
                return error(last, "only a number can have a sign", "write `-1 * value`");
            }
            '+' | '*' | '/' | ')' if wants_operand => {
                return error(last, "a value is missing before this", AS_TEXT);
            }
            '+' | '-' | '*' | '/' => wants_operand = true,
            ')' if open.pop().is_some() => {}
            ')' => return error(last, "this `)` closes nothing", "remove it"),
            _ => {
                return error(
                    last,
                    &format!("{} cannot stand in an expression", code(last.of(text))),
                    AS_TEXT,
                );
            }
        }
    }
    match open.pop() {
        _ if wants_operand => {
            error(last, "a value is missing after this", "write a value or a reference")
        }
        Some(opener) => error(opener, "this `(` is never closed", "add `)`"),
        None => error(
            span,
            "this is not an expression",
            "a reference is names joined by `.`, and a float has digits on both sides of its point",
        ),
    }
}
