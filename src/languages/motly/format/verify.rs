//! The check that stands between the formatter and the user's file.

use crate::diagnostic::Diagnostic;
use crate::languages::motly::syntax::{self, Document, Statement, Value, ValueKind};
use crate::text::{BLANKS, Span};

/// Parses `formatted` and requires the same tokens, values and comments, in the same order.
pub fn check(original: &Document, formatted: &str) -> Result<(), Box<Diagnostic>> {
    let result = syntax::parse(formatted);
    if let Some(error) = crate::languages::motly::rules::syntax_errors(&result).first() {
        return Err(match error.rule {
            name if name == crate::diagnostic::general::LIMIT_EXCEEDED.name => {
                Diagnostic::new(Span::default(), format!("once formatted, {}", error.message))
                    .of_rule(error.info)
            }
            _ => {
                Diagnostic::internal_error(Span::default(), "formatting would leave a syntax error")
            }
        }
        .into());
    }
    let mut comparison = Comparison { before: original, after: &result, comments_passed: 0 };
    comparison
        .documents()
        .map_err(|span| Diagnostic::internal_error(span, "formatting would change this").into())
}

/// The error is the first place in the original that differs.
type Same = Result<(), Span>;

fn require(holds: bool, span: Span) -> Same {
    if holds { Ok(()) } else { Err(span) }
}

struct Comparison<'d, 's> {
    before: &'d Document<'s>,
    after: &'d Document<'s>,
    comments_passed: usize,
}

impl Comparison<'_, '_> {
    fn documents(&mut self) -> Same {
        let (before, after) = (self.before, self.after);
        require(
            before.hashbang_line().is_some() == after.hashbang_line().is_some(),
            Span::default(),
        )?;
        self.lists(&before.statements, &after.statements, Span::default())?;
        self.comments_up_to(before.text.len(), after.text.len())
    }

    /// Requires the same comments before the two offsets.
    fn comments_up_to(&mut self, before: usize, after: usize) -> Same {
        let next = |document: &Document, index: usize, limit: usize| {
            document.comments.get(index).copied().filter(|comment| comment.start() < limit)
        };
        loop {
            match (
                next(self.before, self.comments_passed, before),
                next(self.after, self.comments_passed, after),
            ) {
                (None, None) => return Ok(()),
                (Some(old), Some(new))
                    if old.of(self.before.text).trim_end_matches(BLANKS)
                        == new.of(self.after.text).trim_end_matches(BLANKS) =>
                {
                    self.comments_passed += 1;
                }
                (old, _) => return Err(old.unwrap_or(Span::empty(before))),
            }
        }
    }

    fn tokens(&mut self, before: Span, after: Span) -> Same {
        self.comments_up_to(before.start(), after.start())?;
        require(before.of(self.before.text) == after.of(self.after.text), before)
    }

    fn lists(&mut self, before: &[Statement], after: &[Statement], owner: Span) -> Same {
        before.iter().zip(after).try_for_each(|(before, after)| self.statements(before, after))?;
        require(before.len() == after.len(), owner)
    }

    fn bracketed(&mut self, before: (Span, &[Statement]), after: (Span, &[Statement])) -> Same {
        self.comments_up_to(before.0.start(), after.0.start())?;
        self.lists(before.1, after.1, before.0)?;
        self.comments_up_to(before.0.end(), after.0.end())
    }

    fn statements(&mut self, before: &Statement, after: &Statement) -> Same {
        let shape = |statement: &Statement| {
            (statement.kind, statement.run_on, statement.value.is_some(), statement.block.is_some())
        };
        require(shape(before) == shape(after), before.span)?;
        self.comments_up_to(before.span.start(), after.span.start())?;
        if !before.path.is_empty() {
            self.tokens(before.name_span(), after.name_span())?;
            if let Some((before, after)) = before.punctuation.zip(after.punctuation) {
                self.tokens(before, after)?;
            }
        }
        if let Some((before, after)) = before.value.as_ref().zip(after.value.as_ref()) {
            self.values(before, after)?;
        }
        match before.block.as_ref().zip(after.block.as_ref()) {
            Some((before, after)) => {
                self.bracketed((before.span, &before.statements), (after.span, &after.statements))
            }
            None => Ok(()),
        }
    }

    fn values(&mut self, before: &Value, after: &Value) -> Same {
        match (&before.kind, &after.kind) {
            (ValueKind::Array(old), ValueKind::Array(new)) => {
                self.bracketed((before.span, old), (after.span, new))
            }
            (ValueKind::Heredoc, ValueKind::Heredoc) => {
                self.comments_up_to(before.span.start(), after.span.start())?;
                require(before.string() == after.string(), before.span)
            }
            _ => self.tokens(before.span, after.span),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refuses_every_kind_of_damage() {
        let original =
            "# top\na.b = [1, 'x'] {  # why\n  c := $d\n}\nh = <<<\n  t\n>>>\nl = Total Sales\n";
        let document = syntax::parse(original);
        assert!(check(&document, &original.replace("  ", "    ")).is_ok());
        for (from, to) in [
            ("# top\n", ""),
            ("# top", "#! top"),
            ("# why", "# what"),
            ("{  # why\n  c := $d", "{ c := $d  # why"),
            ("a.b", "a.`b`"),
            ("1,", "1.0,"),
            ("'x'", "\"x\""),
            (", 'x'", ""),
            (":=", "="),
            ("  t\n", "  t\n\n"),
            ("Total Sales", "Total\nSales"),
            ("Sales\n", "Sales\nextra\n"),
            ("Sales\n", "Sales\n# extra\n"),
            ("}", ""),
        ] {
            let error = check(&document, &original.replace(from, to)).expect_err(from);
            assert_eq!(error.rule, "internal-error");
        }
    }
}
