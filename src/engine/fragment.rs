//! Text gathered from pieces of a host file, and the way back to the host's positions.

use crate::diagnostic::{Diagnostic, Place};
use crate::text::{Edit, Span};

#[derive(Clone, Default)]
pub struct Fragment {
    pub text: String,
    /// Each piece's offset in `text`, and its span in the host.
    pieces: Vec<(usize, Span)>,
}

impl Fragment {
    /// An empty fragment at this place in the host.
    pub fn at(offset: usize) -> Self {
        Self { text: String::new(), pieces: vec![(0, Span::empty(offset))] }
    }

    pub fn push(&mut self, host: &str, span: Span) {
        self.push_as(span.of(host), span);
    }

    /// Adds text that stands for a span of the same length.
    pub fn push_as(&mut self, text: &str, span: Span) {
        self.pieces.push((self.text.len(), span));
        self.text += text;
    }

    /// Adds text that is not in the host.
    pub fn push_filler(&mut self, filler: &str) {
        self.text += filler;
    }

    pub fn append(&mut self, other: &Fragment) {
        let shift = self.text.len();
        self.pieces.extend(other.pieces.iter().map(|&(start, span)| (start + shift, span)));
        self.text += &other.text;
    }

    /// The same, in a host that starts at this offset.
    pub fn shifted(&self, offset: usize) -> Self {
        let pieces = self.pieces.iter().map(|&(start, span)| (start, span.shifted(offset)));
        Self { text: self.text.clone(), pieces: pieces.collect() }
    }

    /// Between two pieces, a start belongs to the later one and an end to the earlier.
    fn host_offset(&self, offset: usize, is_end: bool) -> usize {
        let after = self
            .pieces
            .partition_point(|&(start, _)| start < offset || (start == offset && !is_end));
        let piece = self.pieces.get(after.saturating_sub(1));
        piece.map_or(0, |&(start, span)| {
            (span.start() + offset.saturating_sub(start)).min(span.end())
        })
    }

    /// Where an offset of the host lies in the fragment, if it does.
    pub fn own_offset(&self, host: usize) -> Option<usize> {
        let holds = |(_, span): &&(usize, Span)| span.touches(host);
        self.pieces.iter().find(holds).map(|(start, span)| start + host - span.start())
    }

    pub fn host_span(&self, span: Span) -> Span {
        let start = self.host_offset(span.start(), false);
        Span::new(start, self.host_offset(span.end(), true).max(start))
    }

    /// Moves a finding into the host. `adapt` makes each edit fit there, or refuses it.
    pub fn relocate(
        &self,
        mut finding: Diagnostic,
        adapt: impl Fn(&Edit, Span) -> Option<Edit>,
    ) -> Diagnostic {
        if finding.place.file.is_some() {
            return finding;
        }
        let places = std::iter::once(&mut finding.place)
            .chain(finding.related.iter_mut().map(|related| &mut related.place));
        places
            .filter(|place| place.file.is_none())
            .for_each(|place: &mut Place| place.span = self.host_span(place.span));
        finding.left_out.iter_mut().for_each(|span| *span = self.host_span(*span));
        finding.left_out.sort_unstable();
        finding.fix = finding.fix.and_then(|mut fix| {
            fix.edits = fix
                .edits
                .iter()
                .map(|edit| adapt(edit, self.host_span(edit.span)))
                .collect::<Option<Vec<Edit>>>()?;
            Some(fix)
        });
        finding
    }
}
