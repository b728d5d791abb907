//! A few lower-case words that nothing reads, as in `# sanity checks`, are prose and not tags.

use rustc_hash::FxHashSet;

use super::{Diagnostic, FlawKind, annotation_as_comment, invalid_authorize, unknown_tag};
use crate::engine::Claims;
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::route::Route;
use crate::languages::malloy::tags::Flaw;
use crate::options::LintOptions;

/// The indexes of such annotations. Where `unknown-tag` is off or suppressed, they are someone's tags.
pub fn find(
    readings: &[Reading],
    flaws: &[Flaw],
    options: &LintOptions,
    mut claims: Claims,
) -> FxHashSet<usize> {
    let rules = [unknown_tag::RULE.info, annotation_as_comment::RULE.info];
    if rules.iter().any(|rule| options.severity_of(rule).is_none()) {
        return FxHashSet::default();
    }
    let is_unknown = |flaw: &&Flaw| {
        matches!(flaw.kind, FlawKind::Unknown(_)) && !invalid_authorize::is_gate_as_tag(flaw)
    };
    let unknown = flaws.iter().filter(is_unknown).map(|flaw| flaw.tag.span().start());
    let mut unknown = Vec::from_iter(unknown);
    unknown.sort_unstable();
    unknown.dedup();
    let is_prose = |&&Reading { annotation, route, .. }: &&Reading| {
        let starting_before = |offset: usize| unknown.partition_point(|&start| start < offset);
        let count =
            starting_before(annotation.span.end()) - starting_before(annotation.span.start());
        let words = &annotation.content.text;
        count > 1
            && route == Route::Renderer
            && !annotation.is_block()
            && count == words.split_whitespace().count()
            && words
                .chars()
                .all(|it| it.is_lowercase() || it.is_ascii_digit() || it.is_whitespace())
    };
    let as_unknown = |it: &Reading| Diagnostic::new(it.annotation.span, "").of_rule(rules[0]);
    let mut unclaimed = Vec::from_iter(readings.iter().filter(is_prose).map(as_unknown));
    claims.drop_claimed(&mut unclaimed);
    let index_of =
        |it: Diagnostic| readings.partition_point(|other| other.annotation.span < it.span());
    unclaimed.into_iter().map(index_of).collect()
}
