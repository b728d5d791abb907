//! What a rule may look at.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::name_lists::{NameLists, Names};
use crate::diagnostic::Diagnostic;
use crate::engine::{Capped, Resolver};
use crate::languages::malloy::cuts::MAX_CHAIN;
use crate::languages::malloy::dashboards::{Artifact, Package, page_of};
use crate::languages::malloy::groups::ParsedGroup;
use crate::languages::malloy::reading::{Reading, relocate};
use crate::languages::malloy::route::Route;
use crate::languages::malloy::scanner::Scan;
use crate::languages::malloy::structure::{Object, ObjectId, Outline, Role};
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
    pub outline: &'c Outline,
    /// In an excerpt, these are on no object of the outline.
    pub tags: &'c Gathered<'c>,
    /// Those in this file's own annotations.
    pub flaws: Vec<Flaw<'c>>,
    /// The annotations whose unknown tags are a remark.
    pub short_prose: FxHashSet<usize>,
    pub options: &'c MalloyOptions,
    pub declared: &'c Declared,
    pub speller: &'c Speller,
    /// Whether the model asks for the older renderer, of which little is known.
    pub is_legacy: bool,
    /// Whether the model may inherit `##` annotations that we cannot see.
    pub has_unseen_import: bool,
    pub is_excerpt: bool,
    pub names: NameLists,
    pub resolver: &'c dyn Resolver,
    /// Looked for only if a rule asks, since that makes the verdict depend on more files.
    pub package: OnceCell<Option<Package<'c>>>,
    pub artifacts: Vec<Artifact<'c>>,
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

    /// Unset for a finding in an annotation that is inherited from another file.
    pub fn is_in_place(&self, finding: &Diagnostic) -> bool {
        finding.place.file.is_some() || self.outline.is_own(finding.span())
    }

    /// The findings in this file, once each, however many objects inherit the tag.
    pub fn distinct(&self, findings: impl Iterator<Item = Diagnostic>) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        findings.filter(|it| self.is_in_place(it) && seen.insert(it.span())).capped()
    }

    pub fn each_flaw(&self, word: impl Fn(&Flaw) -> Option<Diagnostic>) -> Vec<Diagnostic> {
        self.distinct(self.flaws.iter().filter_map(word))
    }

    /// The findings that `check` makes of each object with tags for today's renderer.
    ///
    /// A tag gets one, and one more for each further object of the statement that it stands above.
    /// An imported object has its findings in its own file, so they only keep its heirs silent.
    pub fn each_rendered<Found: IntoIterator<Item = Diagnostic>>(
        &self,
        check: impl Fn(Tagged<'c>) -> Found,
    ) -> Vec<Diagnostic> {
        let mut seen = FxHashSet::default();
        let found = self.rendered().flat_map(|on| check(on).into_iter().map(move |it| (on, it)));
        let news = found.filter(|(on, finding)| {
            let note = self.scan.annotation_at(finding.span().start());
            let is_shared = note.is_some_and(|it| on.object.shared_notes.contains(&it));
            let names_its_object = finding.related.iter().any(|it| it.place.span == on.object.head);
            let is_new = seen.insert(finding.span()) || (is_shared && names_its_object);
            is_new && !on.object.is_imported
        });
        news.map(|(on, finding)| self.across_files(finding, on.object)).capped()
    }

    /// Shows the imported definition. If the tag is imported too, the finding moves to its use.
    fn across_files(&self, mut finding: Diagnostic, object: &Object) -> Diagnostic {
        if !self.is_in_place(&finding) {
            let tag = std::mem::replace(&mut finding.place, object.head.into());
            finding.related.retain(|it| it.place.span != object.head);
            return finding.with_related(tag, "it inherits this tag");
        }
        match self.outline.lineage(object).take(MAX_CHAIN).find(|it| it.is_imported) {
            Some(definition) => finding.with_related(definition.head, "it is defined here"),
            None => finding,
        }
    }

    pub fn package(&self) -> Option<&Package<'c>> {
        self.package.get_or_init(|| Package::around(self.resolver, self.options.apps)).as_ref()
    }

    /// The `artifact` that makes this file a page. One on a query may be meant for an importer.
    pub fn page(&self) -> Option<Artifact<'c>> {
        let page = page_of(&self.artifacts)?;
        let is_read = page.role() == Role::Model && self.options.apps.serves_dashboards();
        (is_read || self.is_among_dashboards()).then_some(page)
    }

    pub fn is_among_dashboards(&self) -> bool {
        self.package().is_some_and(|package| package.own_file_name().is_some())
    }

    /// The names that the file's sources, queries or givens have here.
    pub fn names_of(&self, role: Role) -> Names {
        self.names.of(self.outline, None, role)
    }

    /// The one of those that the name is most likely a mistake for.
    pub fn nearest(&self, name: &str, role: Role) -> Option<String> {
        self.speller.nearest(name, self.names_of(role).iter()).map(str::to_owned)
    }

    pub fn object(&self, id: ObjectId) -> &'c Object {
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
