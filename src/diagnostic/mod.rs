//! Findings, their fixes, and the comments that suppress them. Knows no language.

pub mod general;
mod rule;

use std::sync::Arc;

pub(crate) use rule::rule_info;
pub use rule::{RuleInfo, Scope};

use crate::text::{Edit, Source, Span, code, did_you_mean};

/// How serious a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Likely a mistake.
    Warning,
    /// The file is invalid, or does not mean what it says.
    Error,
}

impl Severity {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
        }
    }
}

/// Where a finding points.
#[derive(Clone, Debug)]
pub struct Place {
    /// The bytes that it covers.
    pub span: Span,
    /// Set when the span lies in another text than the one being checked.
    pub(crate) file: Option<Arc<Source>>,
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { span, file: None }
    }
}

/// A second place that explains a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Related {
    /// The place.
    pub place: Place,
    /// What it has to do with the finding.
    pub message: String,
}

/// Edits that remove a finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fix {
    /// What the edits do.
    pub message: String,
    /// Whether they keep the file's meaning. Other fixes guess the author's intent.
    pub is_safe: bool,
    /// The edits, in order and without overlap.
    pub edits: Vec<Edit>,
}

/// One finding.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The rule's name, such as `duplicate-key`.
    pub rule: &'static str,
    /// How serious it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where it is wrong.
    pub place: Place,
    /// Other places that take part.
    pub related: Vec<Related>,
    /// What to type instead.
    pub help: Option<String>,
    /// Edits that remove the finding.
    pub fix: Option<Fix>,
    /// A few words to show under the place.
    pub(crate) label: String,
    /// The rule that `rule` names.
    pub(crate) info: &'static RuleInfo,
    /// The file works all the same, so this is a warning even where its rule is an error.
    pub(crate) is_mild: bool,
    /// The names of the stacks in which it holds, if it depends on other layers.
    pub(crate) stacks: Vec<Arc<str>>,
    /// In a summary, the spans of the findings that it stands for, in order.
    pub(crate) left_out: Vec<Span>,
}

/// Stands in until whoever runs a rule's check names its findings.
static UNNAMED: RuleInfo =
    RuleInfo { name: "", summary: "", explanation: "", ..general::INTERNAL_ERROR };

impl Diagnostic {
    pub(crate) fn new(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self {
            rule: UNNAMED.name,
            severity: Severity::Error,
            message: message.into(),
            place: place.into(),
            related: Vec::new(),
            help: None,
            fix: None,
            label: String::new(),
            info: &UNNAMED,
            is_mild: false,
            stacks: Vec::new(),
            left_out: Vec::new(),
        }
    }

    pub(crate) fn of_rule(self, info: &'static RuleInfo) -> Self {
        Self { rule: info.name, info, ..self }.with_severity(info.severity)
    }

    pub(crate) fn with_severity(self, severity: Severity) -> Self {
        Self { severity: if self.is_mild { Severity::Warning } else { severity }, ..self }
    }

    pub(crate) fn mild_if(self, is_mild: bool) -> Self {
        Self { is_mild, ..self }
    }

    pub(crate) fn syntax_error(span: Span, message: impl Into<String>) -> Self {
        Self::new(span, message).of_rule(&general::SYNTAX_ERROR)
    }

    fn places(&mut self) -> impl Iterator<Item = &mut Place> {
        self.related.iter_mut().map(|related| &mut related.place).chain([&mut self.place])
    }

    /// The same finding, where each place that names no file lies in this one.
    pub(crate) fn in_file(mut self, file: Option<&Arc<Source>>) -> Self {
        self.places().filter(|it| it.file.is_none()).for_each(|it| it.file = file.cloned());
        self
    }

    /// The same finding, where this file is the one being checked.
    pub(crate) fn seen_from(mut self, file: &Arc<Source>) -> Self {
        self.places().for_each(|place| drop(place.file.take_if(|it| Arc::ptr_eq(it, file))));
        self
    }

    pub(crate) fn labelled(self, label: impl Into<String>) -> Self {
        Self { label: label.into(), ..self }
    }

    pub(crate) fn with_help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn with_related(
        mut self,
        place: impl Into<Place>,
        message: impl Into<String>,
    ) -> Self {
        self.related.push(Related { place: place.into(), message: message.into() });
        self
    }

    pub(crate) fn with_safe_fix(self, message: &str, edits: impl Into<Vec<Edit>>) -> Self {
        self.with_fix(message, true, edits.into())
    }

    pub(crate) fn with_unsafe_fix(self, message: &str, edits: impl Into<Vec<Edit>>) -> Self {
        self.with_fix(message, false, edits.into())
    }

    fn with_fix(self, message: &str, is_safe: bool, edits: Vec<Edit>) -> Self {
        Self { fix: Some(Fix { message: message.to_owned(), is_safe, edits }), ..self }
    }

    /// Advises `replacement` for the finding's own span, and offers it as a guess.
    pub(crate) fn suggesting(self, action: &str, replacement: &str) -> Self {
        let edit = Edit::replace(self.span(), replacement);
        self.with_help(format!("{action}: {}", code(replacement))).with_unsafe_fix(action, [edit])
    }

    /// Like [`Self::suggesting`], where the replacement needs no explanation.
    pub(crate) fn correcting_to(self, replacement: &str) -> Self {
        let (advice, edit) =
            (format!("write {}", code(replacement)), Edit::replace(self.span(), replacement));
        self.with_unsafe_fix(&advice, [edit]).with_help(advice)
    }

    /// If there is a `near` name, offers it for the finding's own span, in place of any other help.
    pub(crate) fn did_you_mean(self, near: Option<impl AsRef<str>>) -> Self {
        let typed = self.span();
        self.did_you_mean_at(Some(typed), near)
    }

    /// Like [`Self::did_you_mean`]. Without `typed`, no edit would be right, so there is no fix.
    pub(crate) fn did_you_mean_at(
        self,
        typed: Option<Span>,
        near: Option<impl AsRef<str>>,
    ) -> Self {
        let Some(near) = near.as_ref().map(AsRef::as_ref) else { return self };
        let finding = self.with_help(did_you_mean(near));
        match typed {
            Some(span) => finding
                .with_unsafe_fix(&format!("write {}", code(near)), [Edit::replace(span, near)]),
            None => finding,
        }
    }

    /// For an error in text that motly made and nobody will see. `when` names that text.
    pub(crate) fn unseen(&self, when: &str) -> Self {
        Self::new(Span::default(), format!("{when}, {}", self.message)).of_rule(self.info)
    }

    /// A fault of ours, caught before it could damage a file.
    pub(crate) fn internal_error(span: Span, what: &str) -> Self {
        Self::new(span, format!("internal error: {what}; the file was left as it is"))
            .of_rule(&general::INTERNAL_ERROR)
            .with_help("this is a bug in motly: please report it with this file")
    }

    /// The message with its label, for wherever no excerpt is shown.
    pub(crate) fn summary(&self) -> String {
        // With a second place, the label only tells the two apart.
        let summary = if self.label.is_empty() || !self.related.is_empty() {
            self.message.clone()
        } else {
            format!("{}: {}", self.message, self.label)
        };
        self.stack_note().iter().fold(summary, |summary, note| format!("{summary} ({note})"))
    }

    pub(crate) fn stack_note(&self) -> Option<String> {
        const MAX_NAMED: usize = 5;
        let names = self.stacks.iter().take(MAX_NAMED).map(|name| code(name));
        let names = names.collect::<Vec<String>>().join(", ");
        match self.stacks.len() {
            0 => None,
            1 => Some(format!("in the stack {names}")),
            2..=MAX_NAMED => Some(format!("in the stacks {names}")),
            count => Some(format!("in the stacks {names} and {} more", count - MAX_NAMED)),
        }
    }

    pub(crate) fn span(&self) -> Span {
        self.place.span
    }

    /// Whether it stands for the findings of its rule that are past the limit.
    pub(crate) fn is_summary(&self) -> bool {
        !self.left_out.is_empty()
    }

    /// Its own span, or those of the findings that it stands for.
    pub(crate) fn spans(&self) -> &[Span] {
        if self.is_summary() { &self.left_out } else { std::slice::from_ref(&self.place.span) }
    }

    /// How many findings it counts as.
    pub(crate) fn count(&self) -> usize {
        self.spans().len()
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Puts findings in reading order, those of the checked file first.
pub fn sort(diagnostics: &mut [Diagnostic]) {
    fn key(diagnostic: &Diagnostic) -> (Option<&str>, usize, &str) {
        let file = diagnostic.place.file.as_ref().map(|file| file.name.as_str());
        (file, diagnostic.span().start(), diagnostic.rule)
    }
    diagnostics.sort_by(|a, b| key(a).cmp(&key(b)));
}

impl AsRef<Diagnostic> for Diagnostic {
    fn as_ref(&self) -> &Diagnostic {
        self
    }
}
