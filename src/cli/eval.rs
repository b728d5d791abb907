use std::cell::RefCell;
use std::collections::BTreeSet;

use super::layers::{LayerArguments, Layers};
use super::{Console, Outcome, Status};
use crate::motly::model::{Model, NodeId};
use crate::motly::output::{self, Environment, Json, Query, Shape};
use crate::motly::rules::evaluation_errors;
use crate::report::json_text;
use crate::text::code;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    /// Plain data, with links followed
    Json,
    /// The loader's own tree, with links as they are
    Tree,
    /// One MOTLY document, with clones expanded
    Motly,
}

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    layers: LayerArguments,
    /// The form to print
    #[arg(long, value_name = "FORM", default_value = "json")]
    to: Form,
    /// Print only this node, such as `servers[0].host`
    #[arg(long, value_name = "PATH")]
    get: Option<String>,
    /// Read `@env` values from the environment
    #[arg(long)]
    env: bool,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let query = arguments
        .get
        .as_deref()
        .map(Query::parse)
        .transpose()
        .map_err(|error| console.fail(&error))?;
    let layers = Layers::read(&arguments.layers, console)?;
    let documents = layers.parse()?;
    let model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    let status = if errors.is_empty() { Status::Clean } else { layers.fail(errors) };
    // The tree leaves links as they are, so it can show what went wrong.
    if status != Status::Clean && (arguments.to != Form::Tree || model.facts.limit.is_some()) {
        return Err(status);
    }
    let node = query
        .map_or(Ok(NodeId::ROOT), |query| query.find(&model))
        .map_err(|error| console.fail(&error).min(Status::Findings))?;

    let unset: RefCell<BTreeSet<String>> = RefCell::default();
    let look_up = |name: &str| {
        let value = std::env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        unset.borrow_mut().extend(value.is_none().then(|| name.to_owned()));
        value
    };
    let environment = arguments.env.then_some(&look_up as Environment);
    let json = |shape: Shape| json_text(&Json { model: &model, node, shape, environment });
    let text = match arguments.to {
        Form::Json => output::check_expansion(&model, node)
            .map(|()| json(Shape::Data))
            .map_err(|error| vec![*error]),
        Form::Tree => Ok(json(Shape::Tree)),
        Form::Motly => output::flatten(&model, node, environment),
    };
    console.document(&text.map_err(|errors| layers.fail(errors))?);
    for name in unset.take() {
        console.warn(&format!(
            "the environment variable {} is not set, so it gives no value",
            code(&name)
        ));
    }
    Ok(status)
}
