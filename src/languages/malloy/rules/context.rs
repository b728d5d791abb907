//! What a rule may look at.

use crate::diagnostic::Diagnostic;
use crate::engine::Capped;
use crate::languages::malloy::groups::ParsedGroup;
use crate::languages::malloy::reading::{Reading, relocate};
use crate::languages::malloy::route::Route;
use crate::languages::malloy::scanner::Scan;
use crate::languages::malloy::structure::{Object, ObjectId, Outline};
use crate::languages::malloy::tags::{Declared, Flaw, Gathered, Tag, Tagged};
use crate::languages::motly::syntax::Document;
use crate::options::MalloyOptions;
use crate::text::Speller;

pub struct Context<'c> {
    pub text: &'c str,
    pub scan: &'c Scan<'c>,
    pub readings: &'c [Reading<'c>],
    /// Those of the annotations that hold sound tags.
    pub groups: &'c [ParsedGroup<'c>],
    pub outline: &'c Outline<'c>,
    /// In an excerpt, these are on no object of the outline.
    pub tags: &'c Gathered<'c>,
    pub flaws: Vec<Flaw<'c>>,
    pub options: &'c MalloyOptions,
    pub declared: &'c Declared,
    pub speller: &'c Speller,
    /// Whether the model asks for the older renderer, of which little is known.
    pub is_legacy: bool,
    pub is_excerpt: bool,
}

impl<'c> Context<'c> {
    /// The findings that `check` makes of each group, moved to their places in the file.
    pub fn each_group(
        &self,
        check: impl Fn(Route, &Document) -> Vec<Diagnostic>,
    ) -> Vec<Diagnostic> {
        let findings = self.groups.iter().flat_map(|group| {
            let found = check(group.route, &group.parsed.document).into_iter();
            found.map(|finding| relocate(self.text, group.fragment, finding))
        });
        findings.capped()
    }

    pub fn each_flaw(&self, word: impl Fn(&Flaw) -> Option<Diagnostic>) -> Vec<Diagnostic> {
        self.flaws.iter().filter_map(word).capped()
    }

    pub fn object(&self, id: ObjectId) -> &'c Object<'c> {
        &self.outline.objects[id]
    }

    /// The object with the tags that the renderer gets, if they could be worked out.
    pub fn tagged(&self, id: ObjectId) -> Option<Tagged<'c>> {
        Some(Tagged { object: self.object(id), tags: self.tags.rendered[id]? })
    }

    /// Each object that has tags for today's renderer.
    pub fn rendered(&self) -> impl Iterator<Item = Tagged<'c>> {
        let all = (0..self.outline.objects.len()).filter_map(|id| self.tagged(id));
        all.filter(|it| !self.is_legacy && !it.tags.fragment.text.is_empty())
    }

    /// The tag of that name, unless the project has declared it as its own.
    pub fn renderer_tag(&self, tagged: Tagged<'c>, name: &str) -> Option<Tag<'c>> {
        tagged.tags.get(name).filter(|_| !self.declared.has(name))
    }
}
