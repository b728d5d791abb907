use crate::diagnostic::Diagnostic;
use crate::text::Span;

/// One mistake in a text that the grammar refused.
#[derive(Debug)]
pub struct Slip {
    pub kind: SlipKind,
    pub finding: Diagnostic,
    /// The text that it spoils. What stands around that can be read as it was meant.
    pub damage: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlipKind {
    /// The damage was meant as one string.
    UnquotedValue,
    /// The damage was meant as a key.
    OddKey,
    /// A bracket lacks its closer, which probably belongs before this offset, or else at the end.
    Unclosed {
        closer: char,
        before: Option<usize>,
    },
    /// The damage stands where this closer was due.
    WrongCloser(char),
    MissingComma,
    StatementInArray,
    Other,
}

impl From<Diagnostic> for Slip {
    fn from(finding: Diagnostic) -> Self {
        Self { kind: SlipKind::Other, finding, damage: None }
    }
}

impl AsRef<Diagnostic> for Slip {
    fn as_ref(&self) -> &Diagnostic {
        &self.finding
    }
}
