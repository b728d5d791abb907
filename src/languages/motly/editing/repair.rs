//! Makes a half-typed text parse, so that the editor's features go on working around the damage.

use std::borrow::Cow;

use crate::languages::motly::syntax::{self, Document, Slip, SlipKind};
use crate::text::{LINE_BREAKS, Span, line_end};

const MAX_ROUNDS: usize = 8;

/// A text with its damage blanked or masked and its open brackets closed. No offset moves.
pub struct Repaired<'t> {
    typed: &'t str,
    pub text: Cow<'t, str>,
}

impl<'t> Repaired<'t> {
    pub fn of(typed: &'t str) -> Self {
        let mut text = Cow::Borrowed(typed);
        for _ in 0..MAX_ROUNDS {
            let slips = syntax::parse(&text).slips;
            if slips.is_empty() {
                break;
            }
            // Inner brackets start later, and must close first.
            slips.iter().rev().for_each(|slip| mend(text.to_mut(), slip));
        }
        Self { typed, text }
    }

    /// The document, in which a masked key or value has the text that was typed.
    pub fn parse(&self) -> Document<'_> {
        let mut document = syntax::parse(&self.text);
        if matches!(self.text, Cow::Owned(_)) {
            let typed =
                |span: Span| self.typed.get(span.range()).filter(|it| *it != span.of(&self.text));
            document.statements.iter_mut().for_each(|statement| statement.respell(&typed));
        }
        document
    }
}

fn mend(text: &mut String, slip: &Slip) {
    let start = slip.finding.span().start();
    let Some(before) = text.get(..start) else { return };
    let line =
        || Span::new(before.rfind(LINE_BREAKS).map_or(0, |at| at + 1), line_end(text, start));
    let damage = slip.damage.filter(|damage| !damage.range().is_empty()).unwrap_or_else(line);
    let Some(spoilt) = text.get(damage.range()).map(str::trim_ascii_end) else { return };
    let is_path =
        spoilt.split('.').all(|part| !part.is_empty()) && !spoilt.starts_with(['"', '\'']);
    let masked = |mask: fn(u8) -> u8| spoilt.bytes().map(|byte| char::from(mask(byte))).collect();
    let replacement: String = match slip.kind {
        SlipKind::Unclosed { closer, before: Some(next) } if is_after_gap(text, next) => {
            return text.replace_range(next - 1..next, &closer.to_string());
        }
        // With no room for its closer before an outer one, the opener must go.
        SlipKind::Unclosed { before: Some(next), .. }
            if text.get(next..=next).is_some_and(|it| "]}".contains(it)) =>
        {
            " ".to_owned()
        }
        SlipKind::Unclosed { closer, .. } => return text.extend(['\n', closer]),
        SlipKind::MissingComma if is_after_gap(text, start) => {
            return text.replace_range(start - 1..start, ",");
        }
        SlipKind::WrongCloser(closer) => closer.into(),
        SlipKind::OddKey if is_path => masked(|byte| if byte == b'.' { byte } else { b'_' }),
        SlipKind::OddKey | SlipKind::UnquotedValue => masked(|_| b'_'),
        _ => masked(|byte| if matches!(byte, b'\n' | b'\r') { byte } else { b' ' }),
    };
    if spoilt.len() == replacement.len() {
        text.replace_range(damage.start()..damage.start() + replacement.len(), &replacement);
    }
}

/// Whether white space that no comment hides stands directly before `next`.
fn is_after_gap(text: &str, next: usize) -> bool {
    let before = text.get(..next).and_then(|it| it.strip_suffix([' ', '\t', '\r', '\n']));
    before.is_some_and(|it| !it.rsplit(LINE_BREAKS).next().unwrap_or_default().contains('#'))
}
