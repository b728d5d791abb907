use std::cell::RefCell;

use serde::Serialize;

use super::convert::{DataFile, SchemaArguments, language_of};
use super::layers::{Layers, StackArguments};
use super::{Console, Outcome, Status, variables};
use crate::convert::Format;
use crate::diagnostic::Place;
use crate::engine::Language;
use crate::engine::data::{self, Built, Data, Value};
use crate::languages::LANGUAGES;
use crate::languages::motly::Motly;
use crate::languages::motly::model::{Key, Model, NodeId, Variables, show_path};
use crate::languages::motly::output::{self, Environment, Json, Query, Shape};
use crate::languages::motly::rules::evaluation_errors;
use crate::limits::Limit;
use crate::report::{fits_as_json, json_text};
use crate::text::{code, did_you_mean, nearest};

const FILES_HELP: &str = "MOTLY files in order, or one LACL or Moon file; `-` is standard input";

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
#[command(mut_arg("files", |files| files.help(FILES_HELP)))]
pub struct Arguments {
    #[command(flatten)]
    source: StackArguments,
    /// The form to print
    #[arg(long, value_name = "FORM", default_value = "json")]
    to: Form,
    /// Print only this node, such as `servers[0].host`
    #[arg(long, value_name = "PATH")]
    get: Option<String>,
    /// Read `@env` values from the environment, and warn of those that break the schema
    #[arg(long)]
    env: bool,
    /// Take the files to be in this language, whatever their names
    #[arg(long, value_parser = languages_with_data())]
    language: Option<String>,
    #[command(flatten)]
    schema: SchemaArguments,
}

fn languages_with_data() -> Vec<&'static str> {
    let has_data =
        |language: &&dyn Language| language.profile().holds_data || language.name() == Motly.name();
    LANGUAGES.into_iter().filter(has_data).map(Language::name).collect()
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let query = arguments
        .get
        .as_deref()
        .map(Query::parse)
        .transpose()
        .map_err(|error| console.fail(&error))?;
    let stack = arguments.source.read_stack(console)?;
    if stack.is_none()
        && let Some(file) = read_sibling(arguments, console)?
    {
        return print_data(&file, arguments.to, query, console);
    }
    arguments.schema.refuse(console)?;
    let layers = match (stack, &arguments.language) {
        (Some(layers), _) => layers,
        (None, Some(_)) => Layers::read_as_motly(&arguments.source.layers, console)?,
        (None, None) => Layers::read(&arguments.source.layers, console)?,
    };
    let documents = layers.parse()?;
    let mut model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    let status = if errors.is_empty() { Status::Clean } else { layers.fail(errors) };
    // The tree leaves links as they are, so it can show what went wrong.
    if status != Status::Clean && (arguments.to != Form::Tree || model.facts.limit.is_some()) {
        return Err(status);
    }
    let node = query
        .map_or(Ok(NodeId::ROOT), |query| query.find(&model))
        .map_err(|error| console.fail(&error).min(Status::Findings))?;

    let read: RefCell<Variables> = RefCell::default();
    let look_up = |name: &str| {
        let value = std::env::var_os(name).map(|value| value.to_string_lossy().into_owned());
        read.borrow_mut().insert(name.to_owned(), value.clone());
        value
    };
    let environment = arguments.env.then_some(&look_up as Environment);
    let place = model.origin(node);
    let json =
        |shape: Shape| bounded_json(&Json { model: &model, node, shape, environment }, place);
    let text = match arguments.to {
        Form::Json => output::check_expansion(&model, node)
            .and_then(|()| json(Shape::Data))
            .map_err(|error| vec![*error]),
        Form::Tree => json(Shape::Tree).map_err(|error| vec![*error]),
        Form::Motly => output::flatten(&model, node, environment),
    };
    let text = text.map_err(|errors| layers.fail(errors))?;
    console.document(&text);
    let read = read.take();
    for (name, _) in read.iter().filter(|(_, value)| value.is_none()) {
        console.warn(&format!(
            "the environment variable {} is not set, so it gives no value",
            code(name)
        ));
    }
    variables::check(&layers, &mut model, read, console)?;
    Ok(status)
}

fn bounded_json(value: &impl Serialize, place: impl Into<Place>) -> Built<String> {
    if fits_as_json(value) { Ok(json_text(value)) } else { Err(Limit::JsonSize.at(place).into()) }
}

/// `None` unless the files are LACL or Moon.
fn read_sibling<'c>(
    arguments: &Arguments,
    console: &'c Console,
) -> Result<Option<DataFile<'c>>, Status> {
    let (Arguments { language, schema, .. }, files) = (arguments, &arguments.source.layers.files);
    // MOTLY needs no configuration, so it does not pay for reading one.
    let is_motly = match language {
        Some(language) => language == "motly",
        None => files.iter().all(|file| {
            file.as_os_str() == "-" || file.extension().is_some_and(|it| it == "motly")
        }),
    };
    if is_motly {
        return Ok(None);
    }
    let workspace = schema.open_workspace(console)?;
    let by_name = || files.iter().find_map(|file| language_of(&workspace, file));
    match (language.as_deref().and_then(Format::named).or_else(by_name), &files[..]) {
        (None, _) => Ok(None),
        (Some(format), [file]) => {
            DataFile::read(file, format, schema, &workspace, console).map(Some)
        }
        _ => Err(console.fail("only MOTLY files can be layered; `motly convert` writes one")),
    }
}

fn print_data(file: &DataFile, form: Form, query: Option<Query>, console: &Console) -> Outcome {
    let data = &file.data;
    match (form, query) {
        (Form::Json, query) => {
            let keys = query.as_ref().map(Query::keys).unwrap_or_default();
            let node = find(data, &keys).map_err(|it| console.fail(&it).min(Status::Findings))?;
            let text = bounded_json(&data.json(node), data[node].span);
            file.print(&text.map_err(|error| file.fail(vec![*error]))?, data.warnings.clone())
        }
        (Form::Motly, None) => file.print_motly(),
        (Form::Motly, Some(_)) => Err(console.fail("for LACL and Moon, `--get` prints only JSON")),
        (Form::Tree, _) => Err(console.fail("`--to tree` is for MOTLY files")),
    }
}

fn find(data: &Data, keys: &[Key]) -> Result<data::NodeId, String> {
    keys.iter().enumerate().try_fold(data.root(), |node, (index, &key)| {
        let (found, near) = match (data.value(node), key) {
            (Value::Map(members), Key::Name(name)) => (
                members.get(name).map(|member| member.node),
                nearest(name, members.keys().map(String::as_str)),
            ),
            (Value::List(items), Key::Index(at)) => {
                (usize::try_from(at).ok().and_then(|at| items.get(at).copied()), None)
            }
            _ => (None, None),
        };
        found.ok_or_else(|| {
            let hint = near.map(|near| format!("; {}", did_you_mean(near)));
            format!("there is no {}{}", code(&show_path(&keys[..=index])), hint.unwrap_or_default())
        })
    })
}
