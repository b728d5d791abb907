//! What the fronts ask of any language.

use super::catalogue::Catalogue;
use super::data::Data;
use super::resolver::Resolver;
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::options::{FormatOptions, LintOptions, Target};
use crate::text::Span;

/// A language does no I/O and prints nothing: text and settings in, text or findings out.
///
/// One with a grammar gets all of this from its [`Frontend`](super::Frontend). Only a host, which
/// holds pieces of another language, writes it out.
pub trait Language: Sync {
    fn profile(&self) -> &'static Profile;

    fn rules(&self) -> Vec<&'static RuleInfo>;

    /// Formats `text`, and checks that the result holds the same tokens, values and comments.
    /// A host skips its broken pieces, and gives their errors too.
    fn format_sound_parts(
        &self,
        text: &str,
        options: &FormatOptions,
    ) -> Result<Formatted, Vec<Diagnostic>>;

    /// Like [`Self::format_sound_parts`], but any error refuses the whole text.
    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        let Formatted { new_text, errors } = self.format_sound_parts(text, options)?;
        if !errors.is_empty() {
            return Err(errors);
        }
        Ok(new_text.unwrap_or_else(|| text.to_owned()))
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict;

    /// Whether two texts have the same value and as many comments. Guards the safe fixes.
    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool;

    /// What an added comment must neither split nor change. `None` if the text does not parse.
    fn code(&self, _: &str, _: &LintContext) -> Option<Code> {
        None
    }

    /// The plain data in `text`, if the profile says that the language holds any.
    fn evaluate(&self, _: &str, _: &LintContext) -> Result<Option<Data>, Vec<Diagnostic>> {
        Ok(None)
    }

    fn name(&self) -> &'static str {
        self.profile().name
    }
}

/// A text's tokens in order, each with the marker of a comment that stands near it.
pub type Code = Vec<(Span, &'static str)>;

#[derive(Default)]
pub struct Formatted {
    /// `None` if the text stays as it is.
    pub new_text: Option<String>,
    /// Those of the pieces that were left as they are. Their places are in the original text.
    pub errors: Vec<Diagnostic>,
}

pub struct Profile {
    /// The name that `--language` takes.
    pub name: &'static str,
    /// The endings of its files' names, in lower case.
    pub endings: &'static [(&'static str, Claim)],
    /// What starts a comment that can suppress a finding.
    pub comment_marker: &'static str,
    /// Whether a comment is still one after blanks.
    pub indents_comments: bool,
    /// Whether its files hold pieces of another language, each of which stands alone.
    pub is_host: bool,
    pub is_formatted: bool,
    /// Whether its files reach one another as a [`SharedFile`](super::SharedFile).
    pub is_imported: bool,
    /// Whether `eval` and `convert` read it as plain data. MOTLY has a model instead.
    pub holds_data: bool,
    /// Whether `--schema`, or a pattern in the configuration, can give its files a schema.
    pub takes_schema: bool,
    /// The reader that its files always have, whatever the settings say.
    pub target: Option<Target>,
}

impl Profile {
    pub const fn new(
        name: &'static str,
        comment_marker: &'static str,
        endings: &'static [(&'static str, Claim)],
    ) -> Self {
        Self {
            name,
            endings,
            comment_marker,
            indents_comments: true,
            is_host: false,
            is_formatted: true,
            is_imported: false,
            holds_data: false,
            takes_schema: false,
            target: None,
        }
    }
}

/// How firmly a file's name says that it is in a language.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    /// Only if the user names the file: a walk passes over it.
    WhenNamed,
    Always,
}

#[derive(Clone, Copy)]
pub struct LintContext<'a> {
    pub options: &'a LintOptions,
    pub resolver: &'a dyn Resolver,
    /// The rules of all languages, since a comment can name any of them.
    pub rules: &'a Catalogue,
}

#[derive(Clone, Debug, Default)]
pub struct Verdict {
    /// Those that are not suppressed, in reading order.
    pub findings: Vec<Diagnostic>,
    /// How many pieces do not parse. For a language that is no host, 0 or 1.
    pub broken_parts: usize,
}

impl Verdict {
    pub fn drop_fixes(&mut self) {
        for finding in &mut self.findings {
            finding.fix = None;
        }
    }
}
