//! Finds the parts of a text that a grammar can colour, and puts their captures in place.

use std::ops::Range;

use serde_json::{Value, json};

use super::Request;
use super::utf16::Utf16Offsets;
use crate::engine::{Fragment, Language, fences};
use crate::languages::malloy::{self, Malloy};
use crate::languages::motly::Motly;
use crate::text::Span;

/// A range of bytes, and the name that a highlight query gives it.
pub type Capture = (Range<usize>, &'static str);

/// Runs the highlight query of the language with this name on a text. Of two captures of one
/// range, the first counts.
pub type Highlighter = fn(language: &str, text: &str) -> Vec<Capture>;

type Captures = Vec<(Span, &'static str)>;

pub fn run(request: &Request, highlighter: Highlighter) -> Value {
    let mut captures = captures(request.language.name(), request.text(), request, highlighter);
    // What lies inside another comes after it.
    captures.sort_by_key(|(span, _)| (span.start(), std::cmp::Reverse(span.end())));
    captures.dedup_by_key(|(span, _)| *span);
    let offsets = Utf16Offsets::of(request.text());
    let entry = |(span, name): (Span, &str)| json!({ "start": offsets.at(span.start()), "end": offsets.at(span.end()), "name": name });
    captures.into_iter().filter(|(span, _)| !span.range().is_empty()).map(entry).collect()
}

fn captures(language: &str, text: &str, request: &Request, highlighter: Highlighter) -> Captures {
    let of_guest = |language: &str, guest: &Fragment| -> Captures {
        let own = captures(language, &guest.text, request, highlighter);
        own.into_iter().map(|(span, name)| (guest.host_span(span), name)).collect()
    };
    if language == Malloy.name() {
        let parts = malloy::parts::of(text, &request.lint.malloy);
        let tags = parts.tags.iter().flat_map(|tags| of_guest(Motly.name(), tags));
        let comments = parts.comments.iter().map(|&span| (span, "comment"));
        let markers = parts.markers.iter().map(|&span| (span, "keyword.directive"));
        tags.chain(comments).chain(markers).collect()
    } else if crate::languages::named(language).is_some_and(|it| it.profile().is_host) {
        let guests = [Motly.name(), Malloy.name()];
        let (blocks, _) = fences::read(text, Span::new(0, text.len()), &guests);
        blocks.iter().flat_map(|block| of_guest(block.language, &block.code)).collect()
    } else {
        let own = highlighter(language, text).into_iter();
        own.map(|(range, name)| (Span::new(range.start, range.end), name)).collect()
    }
}
