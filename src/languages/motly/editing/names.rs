//! Every mention of a key, and which mentions mean the same one.
//!
//! A link or clone shares its keys with its target. So the two get one table of keys, by
//! unification, and renaming a key in one renames it in the other.

use rustc_hash::FxHashMap;

use super::declarations::type_uses;
use super::{node_at, start_of, walk};
use crate::languages::motly::model::{Key, Model};
use crate::languages::motly::syntax::{Document, Segment, literal};
use crate::text::{Edit, Span, code};

/// A set in a union-find forest. A key and its table of keys each have one.
pub type Class = usize;

pub struct Mention {
    /// The index of its document.
    pub file: usize,
    pub span: Span,
    /// Whether it is part of a reference, rather than of a statement's name.
    pub is_reference: bool,
    /// A key as it is written, before any unification.
    key: usize,
}

pub struct Names<'a> {
    /// In the order of the documents, and of their text.
    mentions: Vec<Mention>,
    /// Each distinct path as it is written: its parent and its last key. The root comes first.
    keys: Vec<(usize, Key<'a>)>,
    tables: Vec<FxHashMap<Key<'a>, usize>>,
    same_key: Vec<Class>,
    same_table: Vec<Class>,
}

fn find(classes: &[Class], mut member: Class) -> Class {
    while classes[member] != member {
        member = classes[member];
    }
    member
}

impl<'a> Names<'a> {
    /// The documents are layers, which have their keys in common.
    pub fn of(documents: impl IntoIterator<Item = &'a Document<'a>>) -> Self {
        let mut names = Names {
            mentions: Vec::new(),
            keys: vec![(0, Key::Name(""))],
            tables: vec![FxHashMap::default()],
            same_key: Vec::new(),
            same_table: Vec::new(),
        };
        let mut aliases = Vec::new();
        for (file, document) in documents.into_iter().enumerate() {
            walk(&document.statements, &mut Vec::new(), &mut |statement, path| {
                let holder = names.enter_all(&path[..path.len() - statement.path.len()]);
                let node = statement.path.iter().fold(holder, |parent, name| {
                    names.mention(parent, Key::Name(name.text()), (file, name.span), false)
                });
                if let Some(reference) = statement.reference() {
                    let start = names.enter_all(start_of(path, reference.ups));
                    let target =
                        reference.segments.iter().fold(start, |parent, segment| match segment {
                            Segment::Name(name) => {
                                names.mention(parent, Key::of(segment), (file, name.span), true)
                            }
                            Segment::Index(_) => names.enter(parent, Key::of(segment)),
                        });
                    aliases.push((node, target));
                }
            });
        }
        names.mentions.sort_by_key(|mention| (mention.file, mention.span));
        names.unify(aliases);
        names
    }

    fn enter(&mut self, parent: usize, key: Key<'a>) -> usize {
        let next = self.keys.len();
        let child = *self.tables[parent].entry(key).or_insert(next);
        if child == next {
            self.keys.push((parent, key));
            self.tables.push(FxHashMap::default());
        }
        child
    }

    fn enter_all(&mut self, path: &[Key<'a>]) -> usize {
        path.iter().fold(0, |parent, &key| self.enter(parent, key))
    }

    fn mention(
        &mut self,
        parent: usize,
        key: Key<'a>,
        (file, span): (usize, Span),
        is_reference: bool,
    ) -> usize {
        let key = self.enter(parent, key);
        self.mentions.push(Mention { file, span, is_reference, key });
        key
    }

    fn unify(&mut self, mut aliases: Vec<(usize, usize)>) {
        self.same_key = (0..self.keys.len()).collect();
        self.same_table = self.same_key.clone();
        // Joining the smaller set to the larger keeps every search short.
        let (mut key_sizes, mut table_sizes) =
            (vec![1_usize; self.keys.len()], vec![1_usize; self.keys.len()]);
        let join = |classes: &mut [Class], sizes: &mut [usize], a: Class, b: Class| {
            let (a, b) = (find(classes, a), find(classes, b));
            let (small, large) = if sizes[a] < sizes[b] { (a, b) } else { (b, a) };
            (a != b).then(|| {
                classes[small] = large;
                sizes[large] += sizes[small];
                (small, large)
            })
        };
        while let Some((a, b)) = aliases.pop() {
            let Some((small, large)) = join(&mut self.same_table, &mut table_sizes, a, b) else {
                continue;
            };
            for (key, child) in std::mem::take(&mut self.tables[small]) {
                let other = *self.tables[large].entry(key).or_insert(child);
                join(&mut self.same_key, &mut key_sizes, child, other);
                aliases.push((child, other));
            }
        }
    }

    /// The mention that the cursor is in or just after.
    pub fn at(&self, file: usize, offset: usize) -> Option<&Mention> {
        let started =
            self.mentions.partition_point(|it| (it.file, it.span.start()) <= (file, offset));
        self.mentions[..started].last().filter(|it| it.file == file && offset <= it.span.end())
    }

    pub fn path(&self, mention: &Mention) -> Vec<Key<'a>> {
        let lineage = std::iter::successors(Some(mention.key), |&key| Some(self.keys[key].0))
            .take_while(|&key| key != 0);
        let mut path: Vec<Key> = lineage.map(|key| self.keys[key].1).collect();
        path.reverse();
        path
    }

    /// The mention at the cursor, or else the declaration of the schema's type that is named there.
    pub fn at_or_declaring(
        &self,
        file: usize,
        document: &Document,
        offset: usize,
    ) -> Option<&Mention> {
        self.at(file, offset).or_else(|| {
            let uses = type_uses(document);
            let used = uses.iter().find(|it| it.span.touches(offset))?;
            let types = *self.tables[find(&self.same_table, 0)].get(&Key::Name("TYPES"))?;
            let key = *self.tables[find(&self.same_table, types)].get(&Key::Name(&used.name))?;
            let class = find(&self.same_key, key);
            self.mentions.iter().find(|it| !it.is_reference && self.class_of(it) == class)
        })
    }

    /// Equal for the mentions that are renamed together.
    pub fn class_of(&self, mention: &Mention) -> Class {
        find(&self.same_key, mention.key)
    }

    pub fn name_of(&self, mention: &Mention) -> &'a str {
        self.keys[mention.key].1.name()
    }

    pub fn all_like(&self, mention: &Mention) -> impl Iterator<Item = &Mention> {
        let class = self.class_of(mention);
        self.mentions.iter().filter(move |other| self.class_of(other) == class)
    }

    /// For a reference, the statement that gave the value. For a key, where it was first written.
    /// The file is one of the model's. `None` if the key does not exist in the end.
    pub fn definition(&self, model: &Model, mention: &Mention) -> Option<(u16, Span)> {
        let node = &model.tree[node_at(model, &self.path(mention))?];
        let site = node.value.filter(|_| mention.is_reference).map(|slot| slot.site());
        let writer = site.and_then(|site| Some((site.file, site.statement.path.last()?)));
        let writer = writer.filter(|(_, name)| Key::Name(name.text()) == node.key);
        Some(writer.map_or((node.origin_file, node.origin), |(file, name)| (file, name.span)))
    }

    /// The edits, each with the index of its document.
    pub fn rename(&self, mention: &Mention, name: &str) -> Result<Vec<(usize, Edit)>, String> {
        let (parent, old_key) = self.keys[mention.key];
        if name.is_empty() {
            return Err("a key needs a name".to_owned());
        }
        if old_key != Key::Name(name)
            && self.tables[find(&self.same_table, parent)].keys().any(|&key| key == Key::Name(name))
        {
            return Err(format!("{} is already a key there, so the two would merge", code(name)));
        }
        Ok(self
            .all_like(mention)
            .map(|other| (other.file, Edit::replace(other.span, literal::spell_name(name))))
            .collect())
    }
}

/// A key as the user has typed it, with or without backticks.
pub fn typed_name(typed: &str) -> std::borrow::Cow<'_, str> {
    let inner = typed.strip_prefix('`').and_then(|inner| inner.strip_suffix('`'));
    inner.map_or(typed.into(), |inner| literal::unescape(inner, false))
}
