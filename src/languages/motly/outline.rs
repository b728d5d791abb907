//! The paths that a document's text spells out, by which one layer's statements match another's.

use rustc_hash::FxHashMap;

use super::syntax::{Document, Statement};
use crate::text::Span;

/// The names that lead to the offset. They end at an array, which no other layer can add to.
pub fn path_at<'a>(document: &'a Document<'a>, offset: usize) -> Vec<&'a str> {
    let (mut path, mut statements) = (Vec::new(), &*document.statements);
    loop {
        let ended = statements.partition_point(|statement| statement.span.end() <= offset);
        let Some(statement) = statements.get(ended).filter(|it| it.span.contains(offset)) else {
            return path;
        };
        let names = statement.path.iter().take_while(|name| name.span.start() <= offset);
        path.extend(names.map(|name| name.text()));
        statements = statement.properties();
    }
}

/// Where each path is first named.
pub struct Outline<'a> {
    /// By the number of the holder's path, and a name: the number of that path, and its place.
    paths: FxHashMap<(usize, &'a str), (usize, Span)>,
    start: Span,
}

const ROOT: usize = 0;

impl<'a> Outline<'a> {
    pub fn of(document: &'a Document<'a>) -> Self {
        let start = document.hashbang_line().unwrap_or_default();
        let mut outline = Self { paths: FxHashMap::default(), start };
        outline.add(&document.statements, ROOT);
        outline
    }

    fn add(&mut self, statements: &'a [Statement<'a>], holder: usize) {
        for statement in statements {
            let mut path = holder;
            for name in statement.path.iter() {
                let new = (self.paths.len() + 1, name.span);
                (path, _) = *self.paths.entry((path, name.text())).or_insert(new);
            }
            self.add(statement.properties(), path);
        }
    }

    /// The name that ends the longest known start of `path`, or else the start of the document.
    pub fn nearest(&self, path: &[&'a str]) -> Span {
        let (mut holder, mut span) = (ROOT, self.start);
        for name in path {
            let Some(&known) = self.paths.get(&(holder, *name)) else { break };
            (holder, span) = known;
        }
        span
    }
}
