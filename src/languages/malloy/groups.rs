//! Joins the annotations that stand together and have one route, so that one parse serves them all.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::route::Route;
use super::scanner::Scan;
use crate::engine::{Fragment, Parsed};
use crate::languages::motly::syntax::Document;

/// The comma keeps annotations apart, and keeps fixes from treating one as a line of its own.
pub const JOINT: &str = "\n,";

pub struct Group<'s> {
    pub route: Route<'s>,
    /// Indexes of annotations.
    pub members: Vec<usize>,
    pub fragment: Fragment,
}

pub struct ParsedGroup<'g> {
    pub route: Route<'g>,
    pub members: &'g [usize],
    pub fragment: &'g Fragment,
    pub parsed: Parsed<Document<'g>>,
}

impl<'g> ParsedGroup<'g> {
    pub fn of(Group { route, members, fragment }: &'g Group) -> Self {
        Self { route: *route, members, fragment, parsed: fragment.parse() }
    }
}

/// Groups the closed annotations whose route holds MOTLY. In an excerpt they may be alternatives.
pub fn groups<'s>(
    scan: &Scan<'s>,
    routes: impl Iterator<Item = (usize, Route<'s>)>,
    is_excerpt: bool,
) -> Vec<Group<'s>> {
    let mut groups: IndexMap<_, Group, FxBuildHasher> = IndexMap::default();
    for (index, route) in routes {
        let annotation = &scan.annotations[index];
        if !route.holds_motly() || !annotation.is_closed {
            continue;
        }
        let alone = (is_excerpt || annotation.is_read_alone()).then_some(index);
        let key = (annotation.object, alone, annotation.is_for_model(), route);
        let empty = || Group { route, members: Vec::new(), fragment: Fragment::default() };
        let group = groups.entry(key).or_insert_with(empty);
        group.members.push(index);
        group.fragment.push_filler(JOINT);
        group.fragment.append(&annotation.content);
    }
    groups.into_values().collect()
}

/// Whether a group's document shows that each of its annotations would also parse alone.
pub fn parses_one_by_one(document: &Document) -> bool {
    let mut statements = document.statements.iter();
    document.slips.is_empty() && !statements.any(|it| it.span.of(document.text).contains(JOINT))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::languages::motly::syntax::parse;

    #[test]
    fn a_group_vouches_only_for_annotations_that_parse_alone() {
        let contents = "| a| a=| a {| }| a=[b| c]| ,| a,| =b| a=\"\"\"| \"\"\"| a='''| '''| a=<<<\nb|\
                        \n>>>| # a {| {b}| -| .b| a:| -...| a=\"b";
        let mut vouched = 0;
        for first in contents.split('|') {
            for second in contents.split('|') {
                let is_vouched = parses_one_by_one(&parse(&[JOINT, first, JOINT, second].concat()));
                let parse_alone = parse(first).slips.is_empty() && parse(second).slips.is_empty();
                assert_eq!(is_vouched, parse_alone, "{first:?} and {second:?}");
                vouched += usize::from(is_vouched);
            }
        }
        assert!(vouched >= 25);
    }
}
