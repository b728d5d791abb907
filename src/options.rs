//! The settings that languages receive.

use std::collections::BTreeMap;

use crate::diagnostic::{RuleInfo, Scope, Severity};
use crate::workers::Workers;

/// One level of indentation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Indent {
    /// This many spaces.
    Spaces(u8),
    /// A tab, which counts as four columns.
    Tab,
}

/// What ends a line of formatted text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LineEnding {
    /// Whatever the file uses first.
    #[default]
    Auto,
    /// `\n`.
    Lf,
    /// `\r\n`.
    CrLf,
}

impl LineEnding {
    /// The line break to write. `own` finds the one that the file uses.
    pub(crate) fn line_break(self, own: impl FnOnce() -> &'static str) -> &'static str {
        match self {
            LineEnding::Auto => own(),
            LineEnding::Lf => "\n",
            LineEnding::CrLf => "\r\n",
        }
    }
}

/// The settings that a parser receives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Parsing {
    /// Whether a Motion program may leave out its outermost parentheses.
    pub parenthesisless: bool,
    /// For fixing, which would otherwise read the text again after each hundred syntax errors.
    pub lists_all_errors: bool,
    pub workers: Workers,
}

/// How [`format`](crate::format) lays text out. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FormatOptions {
    /// The display columns that a block or array must fit in to stay on one line. Default: 80.
    pub line_width: usize,
    /// Default: two spaces.
    pub indent: Indent,
    /// Whether the last element of a multi-line array gets a comma. Default: no.
    pub trailing_comma: bool,
    /// Default: keep the file's own.
    pub line_ending: LineEnding,
    pub(crate) parsing: Parsing,
}

impl Default for FormatOptions {
    fn default() -> Self {
        Self {
            line_width: 80,
            indent: Indent::Spaces(2),
            trailing_comma: false,
            line_ending: LineEnding::Auto,
            parsing: Parsing::default(),
        }
    }
}

/// Who will read the file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// A reader that follows the specification.
    #[default]
    Spec,
    /// Version 0.9 of the published loader. Whatever it reads differently is an error.
    Loader09,
}

impl Target {
    pub(crate) fn name(self) -> &'static str {
        if self == Target::Loader09 { "0.9" } else { "spec" }
    }

    /// For files that are read together.
    pub(crate) fn stricter(self, other: Self) -> Self {
        if self == Target::Spec { other } else { self }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "spec" => Some(Target::Spec),
            "0.9" => Some(Target::Loader09),
            _ => None,
        }
    }
}

/// Which rules [`lint`](crate::lint) runs. Start from the default and set fields.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LintOptions {
    /// Who will read the file.
    pub target: Target,
    /// Severities by rule name, in place of the defaults. `None` turns a rule off.
    pub rules: BTreeMap<String, Option<Severity>>,
    pub(crate) parsing: Parsing,
    pub(crate) malloy: MalloyOptions,
    pub(crate) schema_mode: SchemaMode,
}

/// How closely a LACL file must follow its schema.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum SchemaMode {
    #[default]
    Strict,
    Tolerant,
    Lax,
}

/// Who reads a project's Malloy annotations, besides Malloy and its renderer.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct MalloyOptions {
    /// The further routes that hold MOTLY, each with the path of its schema.
    pub routes: BTreeMap<String, Option<String>>,
    /// The names of the project's own tags.
    pub tags: Vec<String>,
    /// The path of a schema that lists them.
    pub tag_schema: Option<String>,
    pub apps: Apps,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Apps {
    pub publisher: bool,
    pub malloyyo: bool,
    pub dagster: bool,
}

impl Apps {
    /// Whether dashboards must suit Publisher. Malloyyo takes more, so its projects need not.
    pub fn follows_publisher(self) -> bool {
        self.publisher && !self.malloyyo
    }

    pub fn serves_dashboards(self) -> bool {
        self.publisher || self.malloyyo
    }
}

impl LintOptions {
    /// The severity of the rule's findings, or `None` if it does not run.
    pub(crate) fn severity_of(&self, rule: &RuleInfo) -> Option<Severity> {
        match rule.scope {
            Scope::Fatal => Some(rule.severity),
            Scope::Command => None,
            Scope::Style => self.rules.get(rule.name).copied().flatten(),
            Scope::Loader if self.target != Target::Loader09 => None,
            _ => self.rules.get(rule.name).copied().unwrap_or(Some(rule.severity)),
        }
    }
}
