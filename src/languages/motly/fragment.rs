//! MOTLY text gathered from pieces of a host file, and the way back to the host's positions.

use super::frontend::Motly;
use super::syntax::Document;
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::fix::fix;
use crate::engine::{Language, LintContext, Resolver, SchemaLookup, SchemaRequest};
use crate::engine::{Parsed, Verdict, frontend};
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
        self.pieces.push((self.text.len(), span));
        self.text += span.of(host);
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

    pub fn parse(&self) -> Parsed<Document<'_>> {
        super::frontend::parsed(super::syntax::parse(&self.text))
    }

    /// Lints the parsed text. Guesses at syntax errors are kept only if together they make it parse.
    pub fn lint(&self, parsed: &Parsed<Document>, context: &LintContext) -> Verdict {
        let mut verdict = frontend::lint::<Motly>(&self.text, parsed, context);
        if verdict.broken_parts > 0
            && !matches!(fix(&Motly, &self.text, &verdict, context, true), Ok(Some(_)))
        {
            verdict.findings.iter_mut().for_each(|finding| finding.fix = None);
        }
        verdict
    }
}

/// Keeps the schemas that are meant for whole files away from a fragment.
pub struct FragmentResolver<'r> {
    pub host: &'r dyn Resolver,
    /// The path of the fragment's own schema.
    pub schema: Option<&'r str>,
}

impl Resolver for FragmentResolver<'_> {
    fn schema(&self, request: SchemaRequest) -> Option<SchemaLookup> {
        match request {
            SchemaRequest::Imposed => self.host.schema(SchemaRequest::Url(self.schema?)),
            SchemaRequest::ByPath => None,
            SchemaRequest::Url(_) | SchemaRequest::Code(_) => self.host.schema(request),
        }
    }

    fn has_configuration(&self) -> bool {
        self.host.has_configuration()
    }
}

/// Whether the fragments have the same values, pair by pair.
pub fn mean_the_same(before: &[Fragment], after: &[Fragment], context: &LintContext) -> bool {
    before.len() == after.len()
        && before.iter().zip(after).all(|(before, after)| {
            before.text == after.text || Motly.means_the_same(&before.text, &after.text, context)
        })
}
