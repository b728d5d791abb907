//! The list of languages. A new one is a folder here, and an entry in `LANGUAGES`.

mod lacl;
pub mod malloy;
mod markdown;
mod meld;
mod moon;
mod motion;
pub mod motly;
#[cfg(test)]
mod verify_tests;

use std::path::Path;
use std::sync::LazyLock;

use crate::engine::{Catalogue, Claim, Language, LintContext, Resolver};
use crate::options::LintOptions;

pub static LANGUAGES: [&dyn Language; 7] = [
    &motly::Motly,
    &lacl::Lacl,
    &moon::Moon,
    &motion::Motion,
    &meld::Meld,
    &malloy::Malloy,
    &markdown::Markdown,
];

pub static RULES: LazyLock<Catalogue> = LazyLock::new(|| {
    Catalogue::new(
        LANGUAGES
            .iter()
            .flat_map(|language| language.rules().into_iter().map(|rule| (rule, language.name()))),
    )
});

pub fn named(name: &str) -> Option<&'static dyn Language> {
    LANGUAGES.iter().copied().find(|language| language.name() == name)
}

/// The first language that claims the file at least this firmly.
pub fn of_path(path: &Path, firmness: Claim) -> Option<&'static dyn Language> {
    let file_name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let fits = |&(ending, claim): &(&str, Claim)| claim >= firmness && file_name.ends_with(ending);
    LANGUAGES.iter().copied().find(|language| language.profile().endings.iter().any(fits))
}

pub fn context<'a>(options: &'a LintOptions, resolver: &'a dyn Resolver) -> LintContext<'a> {
    LintContext { options, resolver, rules: &RULES }
}
