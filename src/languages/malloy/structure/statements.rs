//! The statements of a model, a source or a query, and the objects that they define.

use std::ops::Range;

use super::expressions::truncation;
use super::queries::{Block, Table};
use super::scopes::{Origin, ScopeId};
use super::{Base, Object, ObjectId, Output, Parser, Role, Stray, StrayFault, Type};
use crate::languages::malloy::cuts::{Cut, MAX_OUTPUT_FIELDS};
use crate::languages::malloy::token::{Keyword, Kind};
use crate::text::starts_line;

/// They start the statements that have no colon.
const PLAIN_STATEMENTS: [&str; 2] = ["import", "export"];

impl<'s> Parser<'s, '_> {
    pub fn model(&mut self) {
        let scope = self.scopes.open(Origin::Unknown);
        while !self.cursor.is_done() {
            self.block(Block::Model, scope);
            self.cursor.advance();
        }
    }

    /// Counts the output's fields, and notes the limits that they meet.
    pub fn can_afford(&mut self, output: &Output) -> bool {
        if output.is_cut {
            self.outline.cuts.note(Cut::Fields, self.cursor.last_span());
        }
        self.output_fields += output.fields.len();
        if self.output_fields > MAX_OUTPUT_FIELDS {
            self.outline.cuts.note(Cut::OutputFields, self.cursor.last_span());
            return false;
        }
        true
    }

    pub fn add(&mut self, mut object: Object<'s>) -> ObjectId {
        if object.output.as_ref().is_some_and(|output| !self.can_afford(output)) {
            object.output = Some(Output::unknown());
        }
        self.outline.objects.push(object);
        self.outline.objects.len() - 1
    }

    pub fn stray(&mut self, notes: Range<usize>, compiles: bool) {
        if !notes.is_empty() {
            let fault = StrayFault::Before { next: self.cursor.span(), compiles };
            self.outline.strays.push(Stray { notes, fault });
        }
    }

    /// Reads up to the closing brace, and gives the fields that its statements output.
    pub fn block(&mut self, block: Block, scope: ScopeId) -> Output {
        let mut output = Output::default();
        loop {
            let notes = self.cursor.notes();
            let start = self.cursor.span().start();
            self.cursor.at += usize::from(self.cursor.is_at_access_label());
            let kind = self.cursor.kind();
            let takes_none = match kind {
                Kind::Keyword(Keyword::Clause | Keyword::Extend | Keyword::Index) => true,
                Kind::Keyword(_) | Kind::QuotedName | Kind::Text => false,
                Kind::Word => self.cursor.has_word(0, &PLAIN_STATEMENTS),
                // Among the fields of an `include`, it takes tags.
                Kind::Mark('*') => block != Block::Source,
                Kind::Mark(_) | Kind::Arrow | Kind::Annotation(_) | Kind::End => true,
            };
            if takes_none {
                self.stray(notes.clone(), block == Block::Source);
            }
            match kind {
                Kind::End | Kind::Mark('}') => return output,
                Kind::Keyword(keyword) => {
                    self.cursor.advance();
                    let objects = self.statement(keyword, scope, &mut output);
                    for &id in &objects {
                        let object = &mut self.outline.objects[id];
                        object.shared_notes = notes.clone();
                        object.statement = (objects.len() == 1).then_some(start);
                    }
                }
                Kind::Annotation(index) => {
                    let stray = Stray { notes: index..index + 1, fault: StrayFault::NotAtTop };
                    self.outline.strays.extend((block != Block::Model).then_some(stray));
                    self.cursor.advance();
                }
                _ => {
                    output.is_open |= !matches!(kind, Kind::Mark(';' | ','));
                    self.cursor.skip();
                }
            }
        }
    }

    fn statement(
        &mut self,
        keyword: Keyword,
        scope: ScopeId,
        output: &mut Output,
    ) -> Vec<ObjectId> {
        match keyword {
            Keyword::Run => return vec![self.run()],
            Keyword::Extend => drop(self.inside('{', |parser| parser.block(Block::Source, scope))),
            Keyword::Index | Keyword::Other | Keyword::Clause => {
                output.is_open |= keyword == Keyword::Index;
                self.cursor.skip_statement();
            }
            _ => return self.items(keyword, scope, output),
        }
        Vec::new()
    }

    fn run(&mut self) -> ObjectId {
        let head = self.cursor.last_span();
        let notes = self.cursor.notes().collect();
        let start = self.cursor.span();
        let table = self.table();
        let extent = start.to(self.cursor.last_span());
        let query = Object { head, extent, notes, ..Object::default() };
        let query = self.defined_as(query, Role::Query, table);
        self.add(query)
    }

    fn items(&mut self, keyword: Keyword, scope: ScopeId, output: &mut Output) -> Vec<ObjectId> {
        let is_output = matches!(
            keyword,
            Keyword::GroupBy | Keyword::Select | Keyword::Aggregate | Keyword::Nest
        );
        let mut items = Vec::new();
        loop {
            while self.cursor.eat(Kind::Mark(',')) {}
            let before = self.cursor.at;
            let notes = self.cursor.notes();
            if is_output && self.cursor.kind() == Kind::Mark('*') {
                self.stray(notes, false);
                self.wildcard(Some(scope), output);
                continue;
            }
            let is_item = !self.cursor.is_at_access_label()
                && !self.cursor.has_word(0, &PLAIN_STATEMENTS)
                && (is_output || self.is_at_item(keyword));
            let Some(name) = self.cursor.name_ahead(0).filter(|_| is_item) else {
                self.cursor.at = before;
                return items;
            };
            let head = self.cursor.span();
            let named = Object { name, head, notes: notes.collect(), ..Object::default() };
            let object = self.item(named, keyword, scope, output);
            if is_output && self.cursor.eat(Kind::Mark('.')) {
                self.wildcard(None, output);
                continue;
            }
            let id = self.add(Object { extent: head.to(self.cursor.last_span()), ..object });
            if is_output {
                output.add(id)
            } else {
                self.scopes.define(scope, name, id)
            }
            items.push(id);
        }
    }

    fn is_at_item(&self, keyword: Keyword) -> bool {
        self.cursor.is_at_definition()
            || match keyword {
                Keyword::Join => true,
                Keyword::Source => self.cursor.ahead(1).kind == Kind::Mark('('),
                Keyword::Given => self.cursor.ahead(1).kind == Kind::Mark(':'),
                _ => false,
            }
    }

    /// What `*` stands for is known only after a stage of this file, and with no `except`.
    fn wildcard(&mut self, scope: Option<ScopeId>, output: &mut Output) {
        let head = self.cursor.span();
        let has_options = self.cursor.eat(Kind::Mark('*')) && self.cursor.kind() == Kind::Mark('{');
        if has_options {
            self.cursor.skip();
        }
        let stage = scope.filter(|_| !has_options).and_then(|it| self.stage_before(it));
        let Some(stage) = stage.filter(|it| self.can_afford(it)) else {
            return output.is_open = true;
        };
        output.is_open |= stage.is_open;
        for &id in &stage.fields {
            let Object { name, role, value, output: ref inner, .. } = self.outline.objects[id];
            let role = if role == Role::Nest { role } else { Role::Dimension };
            let field =
                Object { name, role, value, head, output: inner.clone(), ..Object::default() };
            output.add(self.add(Object { base: Base::Object(id), ..field }));
        }
    }

    /// Takes `name is`, with the annotations on both sides of the `is`.
    fn definition_head(&mut self, object: &mut Object) -> bool {
        if !self.cursor.is_at_definition() {
            return false;
        }
        self.cursor.advance();
        object.notes.extend(self.cursor.notes());
        self.cursor.advance();
        object.notes.extend(self.cursor.notes());
        true
    }

    fn item(
        &mut self,
        mut object: Object<'s>,
        keyword: Keyword,
        scope: ScopeId,
        output: &mut Output,
    ) -> Object<'s> {
        let is_defined = self.definition_head(&mut object);
        match keyword {
            Keyword::Given => self.given(object),
            Keyword::Source | Keyword::Query | Keyword::Join => {
                self.table_item(object, keyword, is_defined, scope)
            }
            Keyword::View | Keyword::Nest => {
                let view = self.view(scope);
                let role = if keyword == Keyword::View { Role::View } else { Role::Nest };
                self.defined_as(object, role, view)
            }
            Keyword::Rename => {
                self.cursor.path();
                Object { base: Base::Unknown, ..object }
            }
            _ => {
                let is_measure = matches!(keyword, Keyword::Measure | Keyword::Aggregate);
                object.role = if is_measure { Role::Measure } else { Role::Dimension };
                if is_defined {
                    let value = self.expression(scope);
                    output.is_open |= value.is_none();
                    object.value = value.unwrap_or_default();
                } else {
                    self.field_reference(&mut object, keyword, scope);
                }
                if is_measure && object.value == Type::Unknown {
                    object.value = Type::Scalar;
                }
                object
            }
        }
    }

    fn given(&mut self, object: Object<'s>) -> Object<'s> {
        let cursor = &mut self.cursor;
        cursor.advance();
        loop {
            let is_next_given = cursor.ahead(1).kind == Kind::Mark(':')
                && starts_line(cursor.text, cursor.span().start());
            if is_next_given
                || cursor.is_at_statement_end()
                || cursor.has_word(0, &PLAIN_STATEMENTS)
            {
                break;
            }
            cursor.skip();
        }
        Object { role: Role::Given, ..object }
    }

    fn table_item(
        &mut self,
        mut object: Object<'s>,
        keyword: Keyword,
        is_defined: bool,
        scope: ScopeId,
    ) -> Object<'s> {
        if keyword == Keyword::Source && !is_defined {
            // Its name and its parameters.
            self.cursor.advance();
            self.cursor.skip();
            object.notes.extend(self.cursor.notes());
            self.cursor.eat_word(&["is"]);
            object.notes.extend(self.cursor.notes());
        }
        let table = self.table();
        let role = match keyword {
            Keyword::Query => return self.defined_as(object, Role::Query, table),
            Keyword::Source => Role::Source,
            _ => Role::Join,
        };
        self.cursor.eat_word(&["left", "right", "inner", "full"]);
        if self.cursor.eat_word(&["on", "with"]) {
            self.expression(scope);
        }
        Object { role, scope: Some(self.fields_of(&table)), ..object }
    }

    fn defined_as(&mut self, object: Object<'s>, role: Role, table: Table) -> Object<'s> {
        let base = if table.output.is_some() { table.base } else { Base::Unknown };
        let scope = Some(table.scope).filter(|_| role == Role::Query);
        Object {
            role,
            base,
            scope,
            output: Some(table.output.unwrap_or_else(Output::unknown)),
            ..object
        }
    }

    /// Only a plain reference takes on the field's tags: `day.month` and `price.sum()` do not.
    fn field_reference(&mut self, object: &mut Object<'s>, keyword: Keyword, scope: ScopeId) {
        let start = self.cursor.at;
        let mut path = self.cursor.path();
        if self.cursor.kind() == Kind::Mark('(') || truncation(&path).is_some() {
            self.cursor.at = start;
            object.value = self.operand(scope).unwrap_or_default();
            path.pop();
        } else {
            (object.base, object.value) = self.resolve(scope, &path);
        }
        object.name = path.last().copied().unwrap_or(object.name);
        match object.base {
            Base::Object(id) if self.outline.objects[id].role == Role::Nest => {
                object.role = Role::Nest;
                object.output = self.outline.objects[id].output.clone();
            }
            Base::Object(_) => {}
            // A column that is selected may well be a nested table.
            _ if keyword == Keyword::Select && object.value == Type::Scalar => {
                object.value = Type::Unknown;
            }
            _ => {}
        }
    }
}
