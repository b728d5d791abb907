//! The parts of a Malloy text that an editor can colour without a grammar for Malloy.

use super::cells;
use super::route::Route;
use super::scanner::scan;
use crate::engine::Fragment;
use crate::options::MalloyOptions;
use crate::text::Span;

#[derive(Default)]
pub struct Parts {
    /// Line comments, and the annotations that hold no MOTLY.
    pub comments: Vec<Span>,
    /// The marker and route of each annotation that holds MOTLY.
    pub markers: Vec<Span>,
    pub tags: Vec<Fragment>,
}

pub fn of(text: &str, options: &MalloyOptions) -> Parts {
    let scan = scan(text, &cells::of(text).code);
    let mut parts = Parts { comments: scan.comments, ..Parts::default() };
    for annotation in scan.annotations {
        if Route::of(&annotation, options).holds_motly() {
            parts.markers.push(annotation.prefix_span());
            parts.tags.push(annotation.content);
        } else {
            parts.comments.push(annotation.span);
        }
    }
    parts
}
