use std::collections::BTreeMap;

use crate::diagnostic::Severity;
use crate::options::{FormatOptions, Indent, LineEnding, Parsing, Target};

pub type Severities = BTreeMap<String, Option<Severity>>;

/// Settings from one place. What it leaves unset comes from the layer below.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    pub target: Option<Target>,
    pub line_width: Option<usize>,
    pub indent: Option<Indent>,
    pub trailing_comma: Option<bool>,
    pub line_ending: Option<LineEnding>,
    pub parenthesisless: Option<bool>,
    pub rules: Severities,
    /// Where each setting is written, by its name. Applying a layer leaves these out.
    pub origins: BTreeMap<String, String>,
}

impl Layer {
    /// The settings besides `rules`, in the order of [`Self::values`].
    pub const NAMES: [&str; 6] = [
        "target",
        "format.line_width",
        "format.indent",
        "format.trailing_comma",
        "format.line_ending",
        "motion.parenthesisless",
    ];

    /// Those that it sets, as a configuration would spell them.
    pub fn values(&self) -> [Option<String>; 6] {
        let line_ending = |ending: LineEnding| match ending {
            LineEnding::Auto => "auto",
            LineEnding::Lf => "lf",
            LineEnding::CrLf => "crlf",
        };
        [
            self.target.map(|target| target.name().to_owned()),
            self.line_width
                .map(|it| if it == usize::MAX { "off".to_owned() } else { it.to_string() }),
            self.indent.map(|indent| match indent {
                Indent::Spaces(count) => count.to_string(),
                Indent::Tab => "tab".to_owned(),
            }),
            self.trailing_comma.map(|it| format!("@{it}")),
            self.line_ending.map(|it| line_ending(it).to_owned()),
            self.parenthesisless.map(|it| format!("@{it}")),
        ]
    }

    pub fn apply(&mut self, upper: &Layer) {
        self.target = upper.target.or(self.target);
        self.line_width = upper.line_width.or(self.line_width);
        self.indent = upper.indent.or(self.indent);
        self.trailing_comma = upper.trailing_comma.or(self.trailing_comma);
        self.line_ending = upper.line_ending.or(self.line_ending);
        self.parenthesisless = upper.parenthesisless.or(self.parenthesisless);
        self.rules.extend(upper.rules.clone());
    }

    pub fn format_options(&self) -> FormatOptions {
        let default = FormatOptions::default();
        FormatOptions {
            line_width: self.line_width.unwrap_or(default.line_width),
            indent: self.indent.unwrap_or(default.indent),
            trailing_comma: self.trailing_comma.unwrap_or(default.trailing_comma),
            line_ending: self.line_ending.unwrap_or(default.line_ending),
            parsing: Parsing {
                parenthesisless: self.parenthesisless.unwrap_or_default(),
                ..Parsing::default()
            },
        }
    }
}
