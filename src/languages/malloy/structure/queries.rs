//! Sources, queries and views: what they inherit from, and what they output.

use std::sync::Arc;

use super::objects::{Base, Object, Output, Role, Type};
use super::scopes::Origin;
use super::{MODEL, Parser, ScopeId};
use crate::languages::malloy::cuts::{Cut, MAX_DEPTH, MAX_FIELDS};
use crate::languages::malloy::token::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Block {
    Model,
    Source,
    Query,
}

/// What a source, query or view expression stands for.
pub struct Table {
    /// The fields of a source. For a query, those that its last stage reads.
    pub scope: ScopeId,
    pub base: Base,
    /// `None` for a source.
    pub output: Option<Arc<Output>>,
}

impl Table {
    /// A source inherits the tags of a source, and not those of a query.
    pub fn base_as_source(&self) -> Base {
        if self.output.is_none() { self.base } else { Base::Nothing }
    }
}

impl Output {
    pub fn unknown() -> Arc<Self> {
        Arc::new(Self { is_open: true, ..Self::default() })
    }

    pub fn add(&mut self, field: usize) {
        if self.fields.len() < MAX_FIELDS {
            self.fields.push(field);
        } else {
            (self.is_open, self.is_cut) = (true, true);
        }
    }
}

impl Parser<'_, '_> {
    /// Reads what follows an opening bracket, unless that lies too deep.
    pub fn inside<T>(&mut self, opener: char, read: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.cursor.kind() != Kind::Mark(opener) {
            return None;
        }
        if self.depth == MAX_DEPTH {
            self.outline.cuts.note(Cut::Depth, self.cursor.span());
            self.cursor.skip();
            return None;
        }
        self.cursor.advance();
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        self.cursor.eat(Kind::Mark(if opener == '(' { ')' } else { '}' }));
        Some(result)
    }

    /// The fields that come out of the table.
    pub fn fields_of(&mut self, table: &Table) -> ScopeId {
        match &table.output {
            Some(output) => self.outline.open(Origin::Output(Arc::clone(output))),
            None => table.scope,
        }
    }

    fn unknown_table(&mut self, origin: Origin) -> Table {
        let base = if matches!(origin, Origin::Table) { Base::Nothing } else { Base::Unknown };
        Table { scope: self.outline.open(origin), base, output: None }
    }

    /// A source or a query.
    pub fn table(&mut self) -> Table {
        let mut table = self.inside('(', Self::table).unwrap_or_else(|| self.named_table());
        loop {
            let has_block = self.cursor.ahead(1).kind == Kind::Mark('{');
            table = match self.cursor.kind() {
                Kind::Arrow => self.next_stage(&table),
                Kind::Mark('+') => self.refined(table),
                Kind::Mark(':') => self.typed_table(),
                _ if has_block && self.cursor.eat_word(&["extend"]) => {
                    self.changed(&table, |parser, scope| drop(parser.block(Block::Source, scope)))
                }
                _ if has_block && self.cursor.eat_word(&["include"]) => {
                    self.changed(&table, Self::include)
                }
                _ => return table,
            };
        }
    }

    /// The source that the block, which `read` takes, makes of the table.
    fn changed(&mut self, table: &Table, read: impl FnOnce(&mut Self, ScopeId)) -> Table {
        let fields = self.fields_of(table);
        let scope = self.outline.open(Origin::Scope(fields));
        if self.inside('{', |parser| read(parser, scope)).is_none() {
            self.outline.scopes[scope].is_open = true;
        }
        Table { scope, base: table.base_as_source(), output: None }
    }

    /// A type, as in `orders::Order`, can hide fields and add to their tags.
    fn typed_table(&mut self) -> Table {
        while self.cursor.eat(Kind::Mark(':')) {}
        if !self.cursor.is_at_statement_end() {
            self.cursor.skip();
        }
        self.unknown_table(Origin::Unknown)
    }

    fn named_table(&mut self) -> Table {
        let path = self.cursor.path();
        if self.cursor.kind() == Kind::Mark('(') {
            self.cursor.skip();
        }
        if let [_, "table" | "sql"] = path[..] {
            return self.unknown_table(Origin::Table);
        }
        if let (base @ Base::Object(id), _) = self.resolve(MODEL, &path)
            && let Some(scope) = self.outline.objects[id].scope
        {
            self.note_givens_of(id);
            return Table { scope, base, output: self.outline.objects[id].output.clone() };
        }
        self.unknown_table(Origin::Unknown)
    }

    /// A pipeline inherits no tags, unless it is just one view of a source.
    fn next_stage(&mut self, table: &Table) -> Table {
        self.cursor.advance();
        let scope = self.fields_of(table);
        let stage = self.segment(scope);
        Table { base: if table.output.is_none() { stage.base } else { Base::Nothing }, ..stage }
    }

    pub fn view(&mut self, scope: ScopeId) -> Table {
        let mut view = self.segment(scope);
        loop {
            view = match self.cursor.kind() {
                Kind::Arrow => self.next_stage(&view),
                Kind::Mark('+') => self.refined(view),
                _ => return view,
            };
        }
    }

    /// Only the left side hands on its tags.
    fn refined(&mut self, left: Table) -> Table {
        self.cursor.advance();
        let right = self.segment(left.scope);
        for base in [left.base, right.base] {
            if let Base::Object(id) = base {
                self.outline.note_refinement_of(id);
            }
        }
        let mut output = Arc::unwrap_or_clone(left.output.unwrap_or_else(Output::unknown));
        let added = right.output.unwrap_or_else(Output::unknown);
        added.fields.iter().for_each(|&field| output.add(field));
        output.is_open |= added.is_open;
        let output = if self.can_afford(&output) { Arc::new(output) } else { Output::unknown() };
        Table { scope: right.scope, base: left.base, output: Some(output) }
    }

    fn segment(&mut self, scope: ScopeId) -> Table {
        let notes = self.cursor.notes();
        self.stray(notes, false);
        if let Some(view) = self.inside('(', |parser| parser.view(scope)) {
            return view;
        }
        let own = self.inside('{', |parser| {
            let scope = parser.outline.open(Origin::Scope(scope));
            let output = Some(Arc::new(parser.block(Block::Query, scope)));
            Table { scope, base: Base::Nothing, output }
        });
        own.unwrap_or_else(|| self.named_view(scope))
    }

    /// A view, or a field that stands for a view of itself alone.
    fn named_view(&mut self, scope: ScopeId) -> Table {
        let start = self.cursor.span();
        let path = self.cursor.path();
        let (base, value) = self.resolve(scope, &path);
        let unknown = || Table { scope, base: Base::Unknown, output: Some(Output::unknown()) };
        let Base::Object(id) = base else { return unknown() };
        let named = &self.outline.objects[id];
        match named.role {
            Role::View => {
                let output = named.output.clone();
                self.note_givens_of(id);
                Table { scope, base, output }
            }
            role @ (Role::Dimension | Role::Measure) => {
                let extent = start.to(self.cursor.last_span());
                let value = if value == Type::Unknown { Type::Scalar } else { value };
                let field = Object {
                    role,
                    name: Arc::clone(&named.name),
                    head: extent,
                    ..Object::default()
                };
                let fields = vec![self.add(Object { extent, base, value, ..field })];
                let output = Some(Arc::new(Output { fields, ..Output::default() }));
                Table { scope, base: Base::Nothing, output }
            }
            _ => unknown(),
        }
    }
}
