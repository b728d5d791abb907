//! Finds the field that a reference names, or else why there is none.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::faults::Miss;
use super::outline::{Member, Outline, ROOT, WILDCARD};
use crate::text::Speller;

pub const ROOT_NAME: &str = "root";
/// Looking at every field of one name, for every broken reference, would take quadratic time.
const MAX_CANDIDATES: usize = 100;

pub fn is_name(name: &str) -> bool {
    name != WILDCARD
        && !name.starts_with(|c: char| c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

pub struct References<'o> {
    text: &'o str,
    outline: &'o Outline<'o>,
    fields_by_name: OnceCell<FxHashMap<&'o str, Vec<usize>>>,
}

impl<'o> References<'o> {
    pub fn new(text: &'o str, outline: &'o Outline) -> Self {
        Self { text, outline, fields_by_name: OnceCell::new() }
    }

    /// What `path` leads to from each section around the field `from`, nearest first.
    pub fn in_scope(&self, path: &str, from: usize) -> impl Iterator<Item = Option<Member>> {
        let (path, start) = match path.split_once('.') {
            Some((ROOT_NAME, rest)) => (rest, ROOT),
            _ => (path, self.outline.fields[from].section),
        };
        self.outline.outwards(start).map(move |scope| {
            path.split('.').try_fold(Member::Section(scope), |member, name| match member {
                Member::Section(section) => {
                    self.outline.sections[section].members.get(name).copied()
                }
                Member::Field(_) => None,
            })
        })
    }

    /// Why `path` names no field above `from`.
    pub fn miss(&self, path: &str, from: usize, speller: &Speller) -> Miss {
        match self.in_scope(path, from).flatten().next() {
            Some(Member::Field(field)) if field == from => return Miss::OwnField,
            Some(field @ Member::Field(_)) => return Miss::Below(self.outline.name_of(field)),
            Some(section) => return Miss::Section(self.outline.name_of(section)),
            None => {}
        }
        let mut fitting = self.ending_in(path, from).map(|field| self.full_path(field));
        match (fitting.next(), fitting.next()) {
            (Some(one), Some(other)) => Miss::Ambiguous([one, other]),
            (meant, _) => {
                let meant = meant.or_else(|| self.respelt(path, from, speller));
                Miss::Unknown(meant.filter(|path| path.split('.').all(is_name)))
            }
        }
    }

    /// The fields above `from`, in any section, whose full paths end in `path`.
    fn ending_in(&self, path: &str, from: usize) -> impl Iterator<Item = usize> {
        let by_name = self.fields_by_name.get_or_init(|| {
            let mut by_name: FxHashMap<&str, Vec<usize>> = FxHashMap::default();
            for (index, field) in self.outline.fields.iter().enumerate() {
                by_name.entry(field.written.name.of(self.text)).or_default().push(index);
            }
            by_name
        });
        let fields = path.rsplit('.').next().and_then(|name| by_name.get(name));
        fields.into_iter().flatten().copied().take(MAX_CANDIDATES).filter(move |&field| {
            let mut names = self.names_outwards(field);
            field < from && path.rsplit('.').all(|part| names.next() == Some(part))
        })
    }

    fn names_outwards(&self, field: usize) -> impl Iterator<Item = &'o str> {
        let (outline, text) = (self.outline, self.text);
        let sections = outline.outwards(outline.fields[field].section).filter(|&it| it != ROOT);
        std::iter::once(outline.fields[field].written.name)
            .chain(sections.map(|section| outline.sections[section].name))
            .map(move |name| name.of(text))
    }

    /// Cut short if it is too long to be of any help.
    fn full_path(&self, field: usize) -> String {
        let mut names: Vec<_> =
            self.names_outwards(field).take(8).map(|name| crate::text::clip(name, 80)).collect();
        names.reverse();
        names.join(".")
    }

    /// `path` with its last name corrected, if that makes it name a field above.
    fn respelt(&self, path: &str, from: usize, speller: &Speller) -> Option<String> {
        let (sections, name) =
            path.rsplit_once('.').map_or((None, path), |(head, name)| (Some(head), name));
        let own = self.outline.fields[from].section;
        let scopes: Vec<usize> = match sections {
            None => self.outline.outwards(own).collect(),
            Some(ROOT_NAME) => vec![ROOT],
            Some(head) => self
                .in_scope(head, from)
                .filter_map(|member| match member? {
                    Member::Section(section) => Some(section),
                    Member::Field(_) => None,
                })
                .collect(),
        };
        let members = scopes.iter().flat_map(|&scope| &self.outline.sections[scope].members);
        let above = members
            .take(MAX_CANDIDATES)
            .filter(|(_, member)| matches!(member, Member::Field(field) if *field < from));
        let near = speller.nearest(name, above.map(|(&name, _)| name))?;
        Some(format!("{}{near}", &path[..path.len() - name.len()]))
    }
}
