use super::layers::{Layers, StackArguments};
use super::{Console, Outcome, Status};
use crate::languages::motly::model::{Model, NodeId, show_path};
use crate::languages::motly::output::{Query, history, preview};
use crate::languages::motly::rules::evaluation_errors;
use crate::report::text::render_notes;
use crate::text::{code, visible};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    source: StackArguments,
    /// The node to explain, such as `servers[0].host`
    #[arg(long)]
    path: String,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let query = Query::parse(&arguments.path).map_err(|error| console.fail(&error))?;
    let stack = arguments.source.read_stack(console)?;
    let layers = stack.map_or_else(|| Layers::read(&arguments.source.layers, console), Ok)?;
    let documents = layers.parse()?;
    let model = Model::evaluate_with_history(&documents);
    let errors = evaluation_errors(&model);
    if model.facts.limit.is_some() {
        return Err(layers.fail(errors));
    }
    let notes = history::explain(&model, &query.keys());
    let result = match query.find(&model) {
        Err(error) if notes.is_empty() => return Err(console.fail(&error).min(Status::Findings)),
        Err(_) => "does not exist".to_owned(),
        Ok(node) => final_state(&model, node),
    };
    console.report(&render_notes(&layers.report_of(notes), console.colours_output));
    console.report(&format!(
        "{}\n",
        visible(&format!("In the end, {} {result}", code(&show_path(&query.keys()))))
    ));
    Ok(if errors.is_empty() { Status::Clean } else { layers.fail(errors) })
}

fn final_state(model: &Model, node: NodeId) -> String {
    match preview(model, node, 200) {
        Some(data) => format!("is {data}"),
        None => "exists, and cannot be shown as plain data".to_owned(),
    }
}
