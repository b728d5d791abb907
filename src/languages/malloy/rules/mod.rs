//! The rules that only annotations have. A rule is one file, and its entry in `RULES`.

pub mod annotation_as_comment;
mod annotation_link;
mod malformed_route;
mod misspelt_tag;
mod prose_value;

use super::reading::{Reading, relocate};
use super::route::Route;
use crate::diagnostic::Diagnostic;
use crate::engine::{self, Parsed, rule};
use crate::languages::motly::fragment::Fragment;
use crate::languages::motly::syntax::Document;
use crate::text::{Edit, Span, code};

type Rule = engine::Rule<fn(&Context) -> Vec<Diagnostic>>;

pub static RULES: &[&Rule] = &[
    &annotation_as_comment::RULE,
    &annotation_link::RULE,
    &malformed_route::RULE,
    &misspelt_tag::RULE,
    &prose_value::RULE,
];

pub struct Context<'c> {
    pub text: &'c str,
    pub readings: &'c [Reading<'c>],
    pub groups: &'c [Group<'c>],
}

/// The sound annotations on one object that have one route.
pub struct Group<'c> {
    pub route: Route<'c>,
    pub fragment: &'c Fragment,
    pub parsed: Parsed<Document<'c>>,
}

impl Context<'_> {
    /// The findings that `check` makes of each group, moved to their places in the file.
    fn each_group(&self, check: impl Fn(Route, &Document) -> Vec<Diagnostic>) -> Vec<Diagnostic> {
        let findings = self.groups.iter().flat_map(|group| {
            let found = check(group.route, &group.parsed.document).into_iter();
            found.map(|finding| relocate(self.text, group.fragment, finding))
        });
        findings.collect()
    }
}
