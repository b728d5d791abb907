//! What Malloy makes of each annotation.

use rustc_hash::FxHashSet;

use super::dagster;
use super::groups::JOINT;
use super::misuse::{self, Misuse};
use super::notes::{Note, Sort};
use super::route::Route;
use super::scanner::{Annotation, Scan};
use crate::diagnostic::Diagnostic;
use crate::engine::Fragment;
use crate::languages::motly::syntax;
use crate::options::MalloyOptions;
use crate::text::{Edit, Span, line_end};

pub struct Reading<'s> {
    pub annotation: &'s Annotation<'s>,
    pub route: Route<'s>,
    /// Whether it holds MOTLY that parses.
    pub is_sound: bool,
    pub misuse: Option<Misuse<'s>>,
}

/// One for each annotation. Those that are not `known_sound` are parsed here.
pub fn readings<'s>(
    text: &'s str,
    scan: &'s Scan<'s>,
    options: &MalloyOptions,
    known_sound: &FxHashSet<usize>,
) -> Vec<Reading<'s>> {
    let mut readings = Vec::new();
    for (index, annotation) in scan.annotations.iter().enumerate() {
        let route = Route::of(annotation, options);
        let may_be_sound = route.holds_motly() && annotation.is_closed;
        let is_sound =
            may_be_sound && (known_sound.contains(&index) || parses(&annotation.content.text));
        let misuse = misuse::of(annotation, annotation.line(text), route, is_sound);
        readings.push(Reading { annotation, route, is_sound, misuse });
    }
    if options.apps.dagster {
        for index in dagster::lines_above_queries(text, scan) {
            let reading = &mut readings[index];
            let line = reading.annotation.line(text);
            let is_plain = reading.route == Route::Renderer && reading.annotation.marker == "#";
            if reading.misuse == Some(Misuse::Prose)
                || (is_plain && dagster::is_description(line, reading.is_sound))
            {
                (reading.route, reading.is_sound, reading.misuse) = (Route::Other, false, None);
            }
        }
    }
    readings
}

impl<'s> Reading<'s> {
    pub fn has_syntax_errors(&self) -> bool {
        !self.is_sound && (self.route.holds_motly() || !self.annotation.is_closed)
    }

    /// Whether it parses, and is not prose that happens to.
    pub fn holds_tags(&self) -> bool {
        self.is_sound && self.misuse.is_none()
    }

    pub fn is_broken_tags(&self) -> bool {
        self.has_syntax_errors() && matches!(self.misuse, None | Some(Misuse::Code(_)))
    }

    pub fn note(&self) -> Note {
        let Annotation { span, route, content, .. } = self.annotation;
        let sort = match self.is_sound {
            true if self.holds_tags() => Sort::Tags,
            true => Sort::Accident,
            false if self.is_broken_tags() => Sort::Broken,
            false => Sort::Other,
        };
        let is_read_alone = self.annotation.is_read_alone();
        Note { span: *span, route: (*route).into(), content: content.clone(), sort, is_read_alone }
    }

    /// A manual may leave a gap for the reader to fill: `size=...`, `<name>`, `sm|md`.
    pub fn pass_over_placeholders(&mut self) {
        let content = self.annotation.content.text.replace("<<<", "");
        let has_gap = content.contains("...")
            || content.contains(['…', '|'])
            || content.split_once('<').is_some_and(|(_, rest)| rest.contains('>'));
        if has_gap && self.is_broken_tags() && self.annotation.is_closed {
            self.route = Route::Other;
        }
    }
}

pub fn parses(tags: &str) -> bool {
    syntax::parse(tags).slips.is_empty()
}

/// An edit may not reach outside its annotation, or add a line to it.
pub fn relocate(text: &str, fragment: &Fragment, finding: Diagnostic) -> Diagnostic {
    fragment.relocate(finding, |edit, span| {
        // It may be in an annotation that is inherited from another file.
        text.get(span.range())?;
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
