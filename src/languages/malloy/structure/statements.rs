//! The statements of a model, a source or a query, and the objects that they define.

use std::ops::Range;
use std::sync::Arc;

use super::expressions::truncation;
use super::objects::{Base, Object, Output, Role, Stray, StrayFault, Type};
use super::queries::{Block, Table};
use super::{MODEL, ObjectId, Parser, ScopeId};
use crate::languages::malloy::token::{Keyword, Kind};

const INDEX_FIELDS: [(&str, Type); 5] = [
    ("fieldName", Type::Text),
    ("fieldPath", Type::Text),
    ("fieldValue", Type::Text),
    ("fieldType", Type::Text),
    ("weight", Type::Number),
];

impl Parser<'_, '_> {
    pub fn model(&mut self) {
        while !self.cursor.is_done() {
            self.block(Block::Model, MODEL);
            self.cursor.advance();
        }
    }

    pub fn can_afford(&mut self, output: &Output) -> bool {
        self.outline.can_afford(output, self.cursor.last_span())
    }

    pub fn add(&mut self, object: Object) -> ObjectId {
        self.outline.add(object, self.cursor.last_span())
    }

    pub fn model_note_inside_braces(&mut self, index: usize) {
        self.outline.strays.push(Stray { notes: index..index + 1, fault: StrayFault::NotAtTop });
        self.cursor.advance();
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
            let has_label = self.cursor.is_at_access_label();
            let is_restricted = has_label && !self.cursor.has_word(0, &["public"]);
            self.cursor.at += usize::from(has_label);
            if self.takes_no_annotation() {
                self.stray(notes.clone(), block == Block::Source);
            }
            match self.cursor.kind() {
                Kind::End | Kind::Mark('}') => break,
                Kind::Keyword(keyword) => {
                    self.cursor.advance();
                    let objects = self.statement(keyword, scope, &mut output);
                    for &id in &objects {
                        let object = &mut self.outline.objects[id];
                        object.shared_notes = notes.clone();
                        object.statement = (objects.len() == 1).then_some(start);
                        object.is_restricted = is_restricted;
                        // A join's annotations take the place of its source's.
                        if keyword == Keyword::Join && object.annotations().next().is_some() {
                            object.base = Base::Nothing;
                        }
                    }
                }
                Kind::Annotation(index) if block != Block::Model => {
                    self.model_note_inside_braces(index);
                }
                Kind::Annotation(_) | Kind::Mark(';' | ',') => self.cursor.advance(),
                _ if block == Block::Model && self.cursor.eat_word(&["import"]) => self.import(),
                _ if block == Block::Model && self.cursor.eat_word(&["export"]) => self.export(),
                _ => {
                    output.is_open = true;
                    self.cursor.skip();
                }
            }
        }
        self.outline.scopes[scope].is_open |= output.is_open && block != Block::Query;
        output
    }

    fn takes_no_annotation(&self) -> bool {
        use Keyword::{Accept, Clause, Except, Extend, Index};
        match self.cursor.kind() {
            Kind::Keyword(keyword) => matches!(keyword, Accept | Except | Clause | Extend | Index),
            Kind::QuotedName | Kind::Text => false,
            Kind::Word => self.cursor.is_at_import_or_export(),
            Kind::Mark(_) | Kind::Arrow | Kind::Annotation(_) | Kind::End => true,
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
            Keyword::Accept | Keyword::Except => {
                self.accept_or_except(scope, keyword == Keyword::Accept);
            }
            Keyword::Index | Keyword::Other | Keyword::Clause => {
                if keyword == Keyword::Index && output.fields.is_empty() {
                    self.index_fields(output);
                }
                let start = self.cursor.at;
                self.cursor.skip_statement();
                self.note_givens_since(start);
            }
            _ => return self.items(keyword, scope, output),
        }
        Vec::new()
    }

    /// An index has the same fields, whatever it is made of.
    fn index_fields(&mut self, output: &mut Output) {
        let head = self.cursor.last_span();
        for (name, value) in INDEX_FIELDS {
            let field = Object {
                role: Role::Dimension,
                name: name.into(),
                value,
                head,
                ..Object::default()
            };
            output.add(self.add(field));
        }
    }

    fn run(&mut self) -> ObjectId {
        let head = self.cursor.last_span();
        let notes = self.cursor.notes().collect();
        let start = self.cursor.span();
        let earlier_givens = self.used_givens.len();
        let table = self.table();
        let extent = start.to(self.cursor.last_span());
        let givens = self.take_givens_after(earlier_givens);
        let query = Object { head, extent, notes, givens, ..Object::default() };
        let query = self.defined_as(query, Role::Query, table);
        self.add(query)
    }

    fn items(&mut self, keyword: Keyword, scope: ScopeId, output: &mut Output) -> Vec<ObjectId> {
        let is_output = matches!(
            keyword,
            Keyword::GroupBy | Keyword::Select | Keyword::Aggregate | Keyword::Nest
        );
        let (mut items, first_token) = (Vec::new(), self.cursor.at);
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
                && !self.cursor.is_at_import_or_export()
                && (is_output || self.is_at_item(keyword));
            let Some(name) = self.cursor.name_ahead(0).filter(|_| is_item) else {
                self.cursor.at = before;
                // A statement with nothing in it is half typed.
                output.is_open |= before == first_token;
                return items;
            };
            let head = self.cursor.span();
            let (name, notes) = (name.into(), notes.collect());
            let earlier_givens = self.used_givens.len();
            let named = Object { name, head, notes, ..Object::default() };
            let mut object = self.item(named, keyword, scope, output);
            object.givens.extend(self.take_givens_after(earlier_givens));
            if is_output && self.cursor.eat(Kind::Mark('.')) {
                self.wildcard(None, output);
                continue;
            }
            let id = self.add(Object { extent: head.to(self.cursor.last_span()), ..object });
            if is_output {
                output.add(id);
                self.note_givens_of(id);
            } else {
                let name = Arc::clone(&self.outline.objects[id].name);
                self.outline.scopes[scope].names.insert(name, id);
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
            let Object { ref name, role, value, output: ref inner, .. } = self.outline.objects[id];
            let name = Arc::clone(name);
            let role = if role == Role::Nest { role } else { Role::Dimension };
            let field =
                Object { name, role, value, head, output: inner.clone(), ..Object::default() };
            output.add(self.add(Object { base: Base::Object(id), ..field }));
        }
    }

    /// Takes `name is`, with the annotations on both sides of the `is`.
    pub fn definition_head(&mut self, object: &mut Object) -> bool {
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
        mut object: Object,
        keyword: Keyword,
        scope: ScopeId,
        output: &mut Output,
    ) -> Object {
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
            Keyword::Rename => self.renamed(object, scope),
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

    fn table_item(
        &mut self,
        mut object: Object,
        keyword: Keyword,
        is_defined: bool,
        scope: ScopeId,
    ) -> Object {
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
        Object { role, base: table.base_as_source(), scope: Some(self.fields_of(&table)), ..object }
    }

    fn defined_as(&mut self, object: Object, role: Role, table: Table) -> Object {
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
    fn field_reference(&mut self, object: &mut Object, keyword: Keyword, scope: ScopeId) {
        let start = self.cursor.at;
        let mut path = self.cursor.path();
        if self.cursor.kind() == Kind::Mark('(') || truncation(&path).is_some() {
            self.cursor.at = start;
            object.value = self.operand(scope).unwrap_or_default();
            path.pop();
        } else {
            (object.base, object.value) = self.resolve(scope, &path);
            if let Base::Object(id) = object.base {
                self.note_givens_of(id);
            }
        }
        if let [_, .., last] = path[..] {
            object.name = last.into();
        }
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
