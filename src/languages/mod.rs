//! What every language offers, and the list of languages and their rules.

pub mod lacl;
mod malloy;
mod markdown;
mod meld;
pub mod moon;
mod motion;
pub mod motly;

use std::path::Path;
use std::sync::LazyLock;

pub use crate::engine::resolver::{
    Anchor, Located, NoFiles, Resolver, SchemaFailure, SchemaFile, SchemaLookup, SchemaRequest,
};

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::catalogue::Catalogue;
use crate::engine::data::Data;
use crate::languages::lacl::Lacl;
use crate::languages::meld::Meld;
use crate::languages::moon::Moon;
use crate::languages::motion::Motion;
use crate::languages::motly::Motly;
use crate::options::{FormatOptions, LintOptions};
use malloy::Malloy;
use markdown::Markdown;

/// A language does no I/O and prints nothing: text and settings in, text or findings out.
pub trait Language: Sync {
    /// The name that `--language` takes.
    fn name(&self) -> &'static str;

    fn claim(&self, file_name: &str) -> Claim;

    /// The rules that are this language's own. It may also report those of MOTLY that are general.
    fn rules(&self) -> Vec<&'static RuleInfo>;

    /// What starts a comment that can suppress a finding.
    fn comment_marker(&self) -> &'static str;

    /// Whether its files hold pieces of another language, each of which stands alone.
    fn is_host(&self) -> bool {
        false
    }

    /// Whether `motly fmt` works on its files.
    fn is_formatted(&self) -> bool {
        true
    }

    /// How many pieces do not parse. For a language that is no host, 0 or 1.
    fn broken_parts(&self, text: &str) -> usize;

    /// Formats `text`, and checks that the result holds the same tokens, values and comments.
    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>>;

    /// The findings that are not suppressed, in reading order.
    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic>;

    /// Whether two texts have the same value and as many comments. Guards the safe fixes.
    fn means_the_same(&self, before: &str, after: &str) -> bool;

    /// The plain data in `text`. `None` for a program or a host, and for MOTLY, which has a model.
    fn evaluate(&self, _: &str, _: &LintContext) -> Option<Result<Data, Vec<Diagnostic>>> {
        None
    }
}

/// Whether a file is in a language, judged by its name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Claim {
    No,
    /// Only if the user names the file: a walk passes over it.
    WhenNamed,
    Always,
}

impl Claim {
    pub fn when(self, name_fits: bool) -> Claim {
        if name_fits { self } else { Claim::No }
    }
}

#[derive(Clone, Copy)]
pub struct LintContext<'a> {
    pub options: &'a LintOptions,
    pub resolver: &'a dyn Resolver,
}

pub static LANGUAGES: [&dyn Language; 7] =
    [&Motly, &Lacl, &Moon, &Motion, &Meld, &Malloy, &Markdown];

pub fn named(name: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.name() == name)
}

/// The first language that claims the file at least this firmly.
pub fn of_path(path: &Path, firmness: Claim) -> Option<&'static dyn Language> {
    let file_name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    LANGUAGES.iter().copied().find(|language| language.claim(&file_name) >= firmness)
}

pub static RULES: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::new(
        LANGUAGES
            .iter()
            .flat_map(|language| language.rules().into_iter().map(|rule| (rule, language.name()))),
    )
});
