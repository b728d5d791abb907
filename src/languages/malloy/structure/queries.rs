//! Sources, queries and views: what they inherit from, and what they output.

use std::rc::Rc;

use super::scopes::{Origin, ScopeId, Scopes};
use super::{Base, Object, Output, Parser, Role, Type};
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
    pub output: Option<Rc<Output>>,
}

impl Output {
    pub fn unknown() -> Rc<Self> {
        Rc::new(Self { is_open: true, ..Self::default() })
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
            Some(output) => self.scopes.open(Origin::Output(Rc::clone(output))),
            None => table.scope,
        }
    }

    fn unknown_table(&mut self, origin: Origin) -> Table {
        Table { scope: self.scopes.open(origin), base: Base::Unknown, output: None }
    }

    /// A source or a query.
    pub fn table(&mut self) -> Table {
        let mut table = self.inside('(', Self::table).unwrap_or_else(|| self.named_table());
        loop {
            let has_block = self.cursor.ahead(1).kind == Kind::Mark('{');
            table = match self.cursor.kind() {
                Kind::Arrow => self.next_stage(&table),
                Kind::Mark('+') => self.refined(table),
                _ if has_block && self.cursor.eat_word(&["extend"]) => {
                    let fields = self.fields_of(&table);
                    let scope = self.scopes.open(Origin::Scope(fields));
                    self.inside('{', |parser| parser.block(Block::Source, scope));
                    Table { scope, base: Base::Nothing, output: None }
                }
                // It can rename fields and add to their tags.
                _ if has_block && self.cursor.eat_word(&["include"]) => {
                    let table = self.unknown_table(Origin::Unknown);
                    self.inside('{', |parser| parser.block(Block::Source, table.scope));
                    table
                }
                _ => return table,
            };
        }
    }

    fn named_table(&mut self) -> Table {
        let path = self.cursor.path();
        if self.cursor.kind() == Kind::Mark('(') {
            self.cursor.skip();
        }
        match (&path[..], self.resolve(Scopes::MODEL, &path).0) {
            ([_, "table" | "sql"], _) => self.unknown_table(Origin::Table),
            (_, Base::Object(id)) => match &self.outline.objects[id] {
                Object { scope: Some(scope), output, .. } => {
                    Table { scope: *scope, base: Base::Object(id), output: output.clone() }
                }
                _ => self.unknown_table(Origin::Unknown),
            },
            _ => self.unknown_table(Origin::Unknown),
        }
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
                self.outline.objects[id].is_refined = true;
            }
        }
        let mut output = Rc::unwrap_or_clone(left.output.unwrap_or_else(Output::unknown));
        let added = right.output.unwrap_or_else(Output::unknown);
        added.fields.iter().for_each(|&field| output.add(field));
        output.is_open |= added.is_open;
        let output = if self.can_afford(&output) { Rc::new(output) } else { Output::unknown() };
        Table { scope: right.scope, base: left.base, output: Some(output) }
    }

    fn segment(&mut self, scope: ScopeId) -> Table {
        let notes = self.cursor.notes();
        self.stray(notes, false);
        if let Some(view) = self.inside('(', |parser| parser.view(scope)) {
            return view;
        }
        let own = self.inside('{', |parser| {
            let scope = parser.scopes.open(Origin::Scope(scope));
            let output = Some(Rc::new(parser.block(Block::Query, scope)));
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
            Role::View => Table { scope, base, output: named.output.clone() },
            role @ (Role::Dimension | Role::Measure) => {
                let extent = start.to(self.cursor.last_span());
                let value = if value == Type::Unknown { Type::Scalar } else { value };
                let field = Object { role, name: named.name, head: extent, ..Object::default() };
                let fields = vec![self.add(Object { extent, base, value, ..field })];
                let output = Some(Rc::new(Output { fields, ..Output::default() }));
                Table { scope, base: Base::Nothing, output }
            }
            _ => unknown(),
        }
    }
}
