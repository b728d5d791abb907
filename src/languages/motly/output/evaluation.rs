//! From the texts of some layers to data that is safe to hand out. Every front goes this way.

use std::cell::RefCell;
use std::sync::Arc;

use super::measure::check_expansion;
use super::query::Query;
use crate::diagnostic::Diagnostic;
use crate::engine::check_json_size;
use crate::engine::data::Built;
use crate::languages::motly::model::{Environment, Json, Model, NodeId, Shape, Variables};
use crate::languages::motly::rules::{evaluation_errors, syntax_errors};
use crate::languages::motly::syntax::{self, Document};
use crate::text::Source;
use crate::workers::Workers;

#[derive(Default)]
pub struct Wanted<'w> {
    pub shape: Shape,
    /// The node to give, in place of the root.
    pub query: Option<&'w Query>,
    /// Gives `@env` values their texts.
    pub environment: Option<Environment<'w>>,
    pub workers: Workers,
}

pub struct Refusal {
    pub errors: Vec<Diagnostic>,
    /// Why the query finds nothing, if that is so.
    pub missing_node: Option<String>,
}

impl From<Vec<Diagnostic>> for Refusal {
    fn from(errors: Vec<Diagnostic>) -> Self {
        Self { errors, missing_node: None }
    }
}

pub struct Evaluated<T> {
    pub output: T,
    /// Those that the loader's tree can show, since it leaves links as they are.
    pub errors: Vec<Diagnostic>,
}

/// A document for each layer, unless any has a syntax error.
pub fn parse_layers(
    workers: Workers,
    layers: &[Arc<Source>],
) -> Result<Vec<Document<'_>>, Vec<Diagnostic>> {
    let documents = Vec::from_iter(layers.iter().map(|it| syntax::parse_source(workers, it)));
    let errors = Vec::from_iter(documents.iter().flat_map(syntax_errors));
    if errors.is_empty() { Ok(documents) } else { Err(errors) }
}

/// Has `write` make the output from the value. `then` gets that and the model, which by then knows
/// the variables that were read.
pub fn evaluate<T, R>(
    layers: &[Arc<Source>],
    wanted: &Wanted,
    write: impl FnOnce(Value) -> Result<T, Vec<Diagnostic>>,
    then: impl FnOnce(Evaluated<T>, &mut Model) -> R,
) -> Result<R, Refusal> {
    let documents = parse_layers(wanted.workers, layers)?;
    let mut model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    let can_show_errors = wanted.shape == Shape::Tree && model.facts.limit.is_none();
    if !errors.is_empty() && !can_show_errors {
        return Err(errors.into());
    }
    let node = match wanted.query.map(|query| query.find(&model)) {
        None => NodeId::ROOT,
        Some(Ok(node)) => node,
        Some(Err(cause)) => return Err(Refusal { errors, missing_node: Some(cause) }),
    };

    let variables: RefCell<Variables> = RefCell::default();
    let look_up = |name: &str| {
        let value = wanted.environment?(name);
        variables.borrow_mut().insert(name.to_owned(), value.clone());
        value
    };
    let environment = wanted.environment.and(Some(&look_up as Environment));
    let output = match write(Value(Json { model: &model, node, shape: wanted.shape, environment }))
    {
        Ok(output) => output,
        Err(further) => return Err([errors, further].concat().into()),
    };
    model.variables = variables.take();
    Ok(then(Evaluated { output, errors }, &mut model))
}

/// A node's value. It comes out only within the limits on size.
pub struct Value<'m, 'a>(Json<'m, 'a>);

impl<'m, 'a> Value<'m, 'a> {
    pub fn into_json(self) -> Result<Json<'m, 'a>, Vec<Diagnostic>> {
        self.check_size().map_err(|error| vec![*error])?;
        Ok(self.0)
    }

    pub fn into_motly(self) -> Result<String, Vec<Diagnostic>> {
        super::flatten::flatten(self.0.model, self.0.node, self.0.environment)
    }

    fn check_size(&self) -> Built<()> {
        let Json { model, node, shape, .. } = self.0;
        if shape == Shape::Data {
            check_expansion(model, node)?;
        }
        check_json_size(&self.0, model.origin(node))
    }
}
