//! What Malloy makes of each annotation, and of those on one object together.

use indexmap::IndexMap;

use super::misuse::{self, Misuse};
use super::route::Route;
use super::scanner::Annotation;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::fragment::Fragment;
use crate::languages::motly::syntax;
use crate::options::Routes;
use crate::text::{Edit, Span, line_end};

/// The comma keeps annotations apart, and keeps fixes from treating one as a line of its own.
const JOINT: &str = "\n,";

pub struct Reading<'s> {
    pub annotation: &'s Annotation<'s>,
    pub route: Route<'s>,
    /// Whether it holds MOTLY that parses.
    pub is_sound: bool,
    pub misuse: Option<Misuse<'s>>,
}

impl<'s> Reading<'s> {
    pub fn of(text: &'s str, annotation: &'s Annotation, routes: &Routes) -> Self {
        let route = Route::of(annotation.route, routes);
        let is_sound =
            route.holds_motly() && annotation.is_closed && parses(&annotation.content.text);
        let misuse = misuse::of(annotation, annotation.line(text), route, is_sound);
        Self { annotation, route, is_sound, misuse }
    }

    pub fn has_syntax_errors(&self) -> bool {
        !self.is_sound && (self.route.holds_motly() || !self.annotation.is_closed)
    }
}

pub fn parses(tags: &str) -> bool {
    syntax::parse(tags).slips.is_empty()
}

/// Joins the annotations for each object and route.
pub fn groups<'s>(
    annotations: impl Iterator<Item = (&'s Annotation<'s>, Route<'s>)>,
) -> Vec<(Route<'s>, Fragment)> {
    let mut groups: IndexMap<(usize, bool, Route), Fragment> = IndexMap::new();
    for (annotation, route) in annotations {
        let key = (annotation.object, annotation.marker.starts_with("##"), route);
        let group = groups.entry(key).or_default();
        group.push_filler(JOINT);
        group.append(&annotation.content);
    }
    groups.into_iter().map(|((_, _, route), group)| (route, group)).collect()
}

/// An edit may not reach outside its annotation, or add a line to it.
pub fn relocate(text: &str, fragment: &Fragment, finding: Diagnostic) -> Diagnostic {
    fragment.relocate(finding, |edit, span| {
        let span = Span::new(span.start(), span.end().min(line_end(text, span.start())));
        let removed = edit.span.of(&fragment.text).trim_end_matches('\n');
        let content: Vec<&str> = edit.content.split('\n').collect();
        if span.of(text) != removed {
            return None;
        }
        // Where the first tag goes, the space that ends the route stays, and the comma goes instead.
        let is_first = fragment.text[..edit.span.start()].ends_with(JOINT);
        let rest = &text[span.end()..];
        if is_first && edit.content.is_empty() && rest.starts_with(',') {
            let end = text.len() - rest.trim_start_matches([',', ' ', '\t']).len();
            return Some(Edit::replace(Span::new(span.start(), end), " "));
        }
        Some(Edit::replace(span, content.join("  ")))
    })
}
