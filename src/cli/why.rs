use super::console::Console;
use super::layers::{Layers, StackArguments};
use super::malloy::MalloyFile;
use super::status::{Outcome, Status};
use crate::languages::motly::model::Model;
use crate::languages::motly::output::{Query, history};
use crate::languages::motly::rules::evaluation_errors;
use crate::report::text::render_notes;
use crate::text::visible;

const FILES_HELP: &str = "MOTLY files in order, or one Malloy file; `-` is standard input";

#[derive(clap::Args)]
#[command(mut_arg("files", |files| files.help(FILES_HELP)))]
pub struct Arguments {
    #[command(flatten)]
    source: StackArguments,
    /// The node to explain, such as `servers[0].host`, or in Malloy `orders.by_month`
    #[arg(long)]
    path: String,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    if let Some(file) = MalloyFile::among(&arguments.source.layers.files, None, console)? {
        return file.why(&arguments.path);
    }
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
    if notes.is_empty()
        && let Err(error) = query.find(&model)
    {
        return Err(console.fail(&error).min(Status::Findings));
    }
    console.report(&render_notes(&layers.report_of(notes), console.colours_output));
    console.report(&format!("{}\n", visible(&history::conclusion(&model, &query.keys()))));
    Ok(if errors.is_empty() { Status::Clean } else { layers.fail(errors) })
}
