use std::cell::OnceCell;

use crate::diagnostic::Diagnostic;
use crate::engine::Capped;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::loader_schedule;
use crate::languages::motly::model::{Evaluator, Model, NodeId, Site};
use crate::languages::motly::schema::{Form, Schema};
use crate::languages::motly::syntax::{Document, Name, Segment, Statement, Value, ValueKind, runs};
use crate::options::LintOptions;
use crate::text::{Span, Speller};

/// What a rule may look at. It stands for the [`Surface`] of the layer that is being checked.
pub struct Context<'c, 'a> {
    pub options: &'c LintOptions,
    pub speller: Speller,
    pub model: &'c Model<'a>,
    /// One for each of the model's documents. A rule about text gets one, and need not get a model.
    pub layers: &'c [&'c Surface<'a>],
    /// That of the stack.
    pub schema: Option<&'c Schema>,
    replay: OnceCell<Model<'a>>,
}

/// What one document's text holds. The tree is walked once, here, for all rules and stacks.
pub struct Surface<'a> {
    pub document: &'a Document<'a>,
    pub text: &'a str,
    pub directive: Option<Directive>,
    with_values: Vec<&'a Statement<'a>>,
    /// Every statement that others run on from, together with them.
    pub runs: Vec<&'a [Statement<'a>]>,
    /// The names in backticks, in keys, references and `@env` values.
    pub backtick_names: Vec<&'a Name<'a>>,
}

impl<'c, 'a> Context<'c, 'a> {
    pub fn new(
        model: &'c Model<'a>,
        layers: &'c [&'c Surface<'a>],
        options: &'c LintOptions,
    ) -> Self {
        Self {
            options,
            speller: Speller::default(),
            model,
            layers,
            schema: None,
            replay: OnceCell::new(),
        }
    }

    /// Whether the schema lists the key, or else refuses all that it does not list.
    pub fn is_judged_by_schema(&self, node: NodeId) -> bool {
        let (tree, name) = (&self.model.tree, self.model.tree[node].key.name());
        let forms = self.schema.iter().flat_map(|it| it.forms_at(&tree.path(tree[node].parent)));
        forms.into_iter().any(|form| {
            matches!(form, Form::Node(rule) if rule.additional.is_none() || rule.properties.contains_key(name))
        })
    }

    pub fn layer_of(&self, site: Site) -> &'c Surface<'a> {
        self.layers[usize::from(site.file)]
    }

    /// The model that the statements give in the loader's order.
    pub fn replay(&self) -> &Model<'a> {
        self.replay.get_or_init(|| {
            Evaluator::scheduled(loader_schedule::steps_in_order).run(self.model.documents.clone())
        })
    }
}

impl<'a> std::ops::Deref for Context<'_, 'a> {
    type Target = Surface<'a>;

    fn deref(&self) -> &Surface<'a> {
        self.layers[0]
    }
}

impl<'a> Surface<'a> {
    pub fn of(document: &'a Document<'a>) -> Self {
        let (text, directive) = (document.text, Directive::of(document));
        let (with_values, runs, backtick_names) = Default::default();
        let mut surface = Self { document, text, directive, with_values, runs, backtick_names };
        let has_backticks = text.contains('`');
        surface.add_runs(&document.statements);
        for statement in document.all_statements() {
            if statement.value().is_some() {
                surface.with_values.push(statement);
            }
            if has_backticks {
                let is_in_backticks = |name: &&Name| name.span.of(text).starts_with('`');
                surface.backtick_names.extend(names_in(statement).filter(is_in_backticks));
            }
            surface.add_runs(statement.elements());
            surface.add_runs(statement.properties());
        }
        surface.runs.sort_by_key(|run| run[0].span.end());
        surface
    }

    fn add_runs(&mut self, list: &'a [Statement<'a>]) {
        self.runs.extend(runs(list).filter(|run| run.len() > 1));
    }

    /// Every statement and array element that has a value, together with it.
    pub fn values(&self) -> impl Iterator<Item = (&'a Statement<'a>, Value<'a>)> {
        self.with_values.iter().filter_map(|&statement| Some((statement, statement.value()?)))
    }

    /// The findings that `check` makes of each value.
    pub fn check_values(
        &self,
        check: impl Fn(&'a Statement<'a>, Value<'a>) -> Option<Diagnostic>,
    ) -> Vec<Diagnostic> {
        self.values().filter_map(|(statement, value)| check(statement, value)).capped()
    }

    /// The strings and names in which a backslash escapes, each with its number of quotes.
    pub fn escaped_texts(&self) -> impl Iterator<Item = (Span, usize)> {
        let strings = self.values().filter_map(|(_, value)| match value.kind {
            ValueKind::Escaped(quotes) => Some((value.span, quotes.into())),
            _ => None,
        });
        strings
            .chain(self.backtick_names.iter().map(|name| (name.span, 1)))
            .filter(|(span, _)| span.of(self.text).contains('\\'))
    }

    /// Whether a value or statement is only the first word of what the author meant, which has its own finding.
    pub fn is_cut_short(&self, span: Span) -> bool {
        self.runs.binary_search_by_key(&span.end(), |run| run[0].span.end()).is_ok()
    }
}

fn names_in<'a>(statement: &'a Statement<'a>) -> impl Iterator<Item = &'a Name<'a>> {
    let segments = statement.reference().into_iter().flat_map(|reference| &reference.segments);
    let referenced = segments.filter_map(|segment| match segment {
        Segment::Name(name) => Some(name),
        Segment::Index(..) => None,
    });
    let variable = statement.value().and_then(|value| match value.kind {
        ValueKind::Env(name) => Some(name),
        _ => None,
    });
    statement.path.iter().chain(referenced).chain(variable)
}
