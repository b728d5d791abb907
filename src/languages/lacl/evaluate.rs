//! Gives each field its typed value, in reading order.

use super::faults::{Fault, Faults};
use super::outline::{Member, Outline};
use super::references::References;
use super::schema::Expectations;
use super::syntax::{Content, Document, Term, TermKind};
use super::value::{self, Scalar, Type};
use crate::engine::data::{self, Built, Comment, Data, Members, NodeId, Value, weight};
use crate::limits::{Limit, MAX_NODES};
use crate::text::Span;

/// Fails only at a limit. A field with a fault, which is noted, is left out.
pub fn evaluate(
    document: &Document,
    outline: &Outline,
    expected: &Expectations,
    faults: &mut Faults,
) -> Built<Data> {
    let text = document.text;
    let references = References::new(text, outline);
    let (data, results) = Default::default();
    let mut evaluator =
        Evaluator { text, outline, expected, references, faults, data, results, work: 0 };
    for field in 0..outline.fields.len() {
        let result = evaluator.field(field)?;
        evaluator.results.push(result);
    }
    evaluator.add_sections()?;
    let mut data = evaluator.data;
    let comments = document.lines.iter().filter_map(|line| line.comment);
    data.comments = comments.map(|comment| Comment::after_marker(comment, "//")).collect();
    for template in &document.templates {
        let loss = "MOTLY has no templates, so this is written out wherever it is inserted";
        data.losses.push((template.name, loss));
    }
    Ok(data)
}

struct Evaluated {
    kind: Type,
    /// `None` for a list.
    scalar: Option<Scalar>,
    node: NodeId,
}

struct Evaluator<'e> {
    text: &'e str,
    outline: &'e Outline<'e>,
    expected: &'e Expectations,
    references: References<'e>,
    faults: &'e mut Faults,
    data: Data,
    /// One for each field so far.
    results: Vec<Option<Evaluated>>,
    /// Copies of strings and searches through scopes, in nodes.
    work: usize,
}

impl Evaluator<'_> {
    fn spend(&mut self, nodes: usize, span: Span) -> Built<()> {
        self.work += nodes;
        if self.work > MAX_NODES { Err(Limit::Nodes.at(span).into()) } else { Ok(()) }
    }

    fn field(&mut self, field: usize) -> Built<Option<Evaluated>> {
        let written = self.outline.fields[field].written;
        let declared = self.expected.declaration(field);
        let annotated = match written.annotation.map(|name| (name, Type::named(name.of(self.text))))
        {
            None => None,
            Some((_, None)) => return Ok(None),
            Some((name, Some(kind))) => {
                if let Some(declared) = declared.filter(|declared| declared.kind != kind) {
                    let (wanted, schema) = (declared.kind, Some(declared.place.clone()));
                    self.faults.note(name, Fault::Mismatch { found: kind, wanted, schema });
                    return Ok(None);
                }
                Some(kind)
            }
        };
        let wanted = annotated.or(declared.map(|declared| declared.kind));
        let kind = wanted.unwrap_or(Type::String);
        let result = match &written.content {
            Content::Text(span) => {
                self.plain(*span, kind).map(|it| self.add(*span, it)).transpose()?
            }
            Content::List(items) => self.list(written.name, items, kind)?,
            Content::Expression { span, terms } => self.expression(field, *span, terms)?,
        };
        let Some(result) = result else { return Ok(None) };
        let span = written.value_span();
        if wanted.is_some_and(|wanted| wanted != result.kind) {
            let schema = declared.map(|declared| declared.place.clone());
            self.faults.note(span, Fault::Mismatch { found: result.kind, wanted: kind, schema });
            return Ok(None);
        }
        if let Some(list) = declared.filter(|it| it.is_list && result.scalar.is_some()) {
            self.faults.note(span, Fault::NotAList(list.place.clone()));
        }
        Ok(Some(result))
    }

    fn add(&mut self, span: Span, scalar: Scalar) -> Built<Evaluated> {
        let (value, loss) = scalar.to_data();
        let node = self.data.add(span, value)?;
        self.data.mark_loss(node, loss);
        Ok(Evaluated { kind: scalar.kind(), scalar: Some(scalar), node })
    }

    fn plain(&mut self, span: Span, kind: Type) -> Option<Scalar> {
        self.noted(span, Some(kind), value::parse(span.of(self.text), kind))
    }

    fn noted(
        &mut self,
        span: Span,
        kind: Option<Type>,
        result: Result<Scalar, value::Fault>,
    ) -> Option<Scalar> {
        result.map_err(|fault| self.faults.note(span, Fault::Value(fault, kind))).ok()
    }

    fn list(&mut self, name: Span, items: &[Span], kind: Type) -> Built<Option<Evaluated>> {
        let mut nodes = Vec::with_capacity(items.len());
        for &item in items {
            if let Some(scalar) = self.plain(item, kind) {
                nodes.push(self.add(item, scalar)?.node);
            }
        }
        Ok(Some(Evaluated { kind, scalar: None, node: self.data.add(name, Value::List(nodes))? }))
    }

    fn expression(&mut self, field: usize, span: Span, terms: &[Term]) -> Built<Option<Evaluated>> {
        if let [Term { span: reference, kind: TermKind::Reference }] = *terms
            && let Some(target) = self.resolve(reference, field)?
        {
            let Some(Evaluated { kind, scalar, node }) = &self.results[target] else {
                return Ok(None);
            };
            let node = self.data.add(span, Value::Link(*node))?;
            return Ok(Some(Evaluated { kind: *kind, scalar: scalar.clone(), node }));
        }
        // `None` stands for a fault that has been noted.
        let mut stack: Vec<Option<Scalar>> = Vec::new();
        for &Term { span, kind } in terms {
            let written = span.of(self.text);
            let scalar = match kind {
                TermKind::String => self.noted(span, None, value::parse_quoted(written)),
                TermKind::Number => self.noted(span, None, value::parse_number(written)),
                TermKind::Version => self.plain(span, Type::Version),
                TermKind::Reference => self.operand(span, field)?,
                TermKind::Operator => match (stack.pop().flatten(), stack.pop().flatten()) {
                    (Some(right), Some(left)) => {
                        self.spend(right.weight(), span)?;
                        self.noted(span, None, value::apply(left, written, right))
                    }
                    _ => None,
                },
            };
            stack.push(scalar);
        }
        if terms.len() > 1 {
            self.data
                .losses
                .push((span, "MOTLY has no expressions, so this is written as its result"));
        }
        stack.pop().flatten().map(|scalar| self.add(span, scalar)).transpose()
    }

    fn operand(&mut self, reference: Span, from: usize) -> Built<Option<Scalar>> {
        let Some(target) = self.resolve(reference, from)? else {
            // `v2` is a name first, and a version only if nothing has that name.
            let written = reference.of(self.text);
            let is_name = self.references.in_scope(written, from).any(|member| member.is_some());
            let version = value::parse(written, Type::Version).ok().filter(|_| !is_name);
            if version.is_none() && !self.faults.has_miss(reference) {
                let miss = self.references.miss(written, from, &self.faults.speller);
                self.faults.note(reference, Fault::Reference(miss));
            }
            return Ok(version);
        };
        let Some(result) = &self.results[target] else { return Ok(None) };
        if result.scalar.is_none() {
            self.faults.note(reference, Fault::ListOperand);
        }
        Ok(result.scalar.clone())
    }

    /// The nearest field above `from` that the reference names. Pays for a copy of its value.
    fn resolve(&mut self, reference: Span, from: usize) -> Built<Option<usize>> {
        let (path, mut scopes) = (reference.of(self.text), 0);
        let target =
            self.references.in_scope(path, from).inspect(|_| scopes += 1).find_map(|member| {
                match member {
                    Some(Member::Field(field)) if field < from => Some(field),
                    _ => None,
                }
            });
        let scalar = target.and_then(|field| self.results[field].as_ref()?.scalar.as_ref());
        self.spend(scopes * (1 + weight(path)) / 8 + scalar.map_or(0, Scalar::weight), reference)?;
        Ok(target)
    }

    /// From the last section to the root, so that each finds its subsections done.
    fn add_sections(&mut self) -> Built<()> {
        let mut nodes = vec![None; self.outline.sections.len()];
        for (index, section) in self.outline.sections.iter().enumerate().rev() {
            let mut members = Members::with_capacity(section.members.len());
            for (&name, &member) in &section.members {
                let key = self.outline.name_of(member);
                let node = match member {
                    Member::Field(field) => self.results[field].as_ref().map(|result| result.node),
                    Member::Section(section) => nodes[section],
                };
                if self.expected.ignores(member) {
                    self.data
                        .losses
                        .push((key, "the schema does not have this, so it is left out"));
                } else if let Some(node) = node {
                    members.insert(name.to_owned(), data::Member { key, node });
                }
            }
            nodes[index] = Some(self.data.add(section.name, Value::map(members))?);
        }
        Ok(())
    }
}
