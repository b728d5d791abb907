use super::console::Console;
use super::convert::{DataFile, SchemaArguments, language_of};
use super::layers::{Layers, StackArguments};
use super::malloy::MalloyFile;
use super::status::{Outcome, Status};
use super::validation;
use crate::convert::Format;
use crate::engine::data::{self, Data, Value};
use crate::engine::{Language, check_json_size};
use crate::languages::LANGUAGES;
use crate::languages::malloy::Malloy;
use crate::languages::motly::Motly;
use crate::languages::motly::model::{Key, Model, Shape, show_path};
use crate::languages::motly::output::{self, Evaluated, Query, Wanted};
use crate::report::json_text;
use crate::text::{code, did_you_mean, nearest};
use crate::workspace::run::WORKERS;

const FILES_HELP: &str =
    "MOTLY files in order, or one LACL, Moon or Malloy file; `-` is standard input";
const SCHEMA_HELP: &str =
    "The schema for `--check`, or the one that gives a LACL file's fields their types";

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
#[command(mut_arg("schema", |schema| schema.help(SCHEMA_HELP)))]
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
    /// Print nothing unless all the data passes its schema, with the variables if `--env` is given
    #[arg(long)]
    check: bool,
    /// Take the files to be in this language, whatever their names
    #[arg(long, value_parser = languages_with_data())]
    language: Option<String>,
    #[command(flatten)]
    schema: SchemaArguments,
}

fn languages_with_data() -> Vec<&'static str> {
    let has_data = |language: &&dyn Language| {
        language.profile().holds_data || [Motly.name(), Malloy.name()].contains(&language.name())
    };
    LANGUAGES.into_iter().filter(has_data).map(Language::name).collect()
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let (files, language) = (&arguments.source.layers.files, arguments.language.as_deref());
    if !files.is_empty()
        && let Some(file) = MalloyFile::among(files, language, console)?
    {
        arguments.schema.refuse(console)?;
        if arguments.check {
            return Err(
                console.fail("`motly lint` checks a Malloy file's tags; `--check` does not")
            );
        }
        if arguments.to != Form::Json || arguments.env {
            return Err(
                console.fail("a Malloy file's tags are printed as JSON, and without `--env`")
            );
        }
        return file.eval(arguments.get.as_deref());
    }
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
    if !arguments.check {
        arguments.schema.refuse(console)?;
    }
    let layers = match (stack, &arguments.language) {
        (Some(layers), _) => layers,
        (None, Some(_)) => Layers::read_as_motly(&arguments.source.layers, console)?,
        (None, None) => Layers::read(&arguments.source.layers, console)?,
    };
    print_layers(arguments, &layers, query.as_ref(), console)
}

fn print_layers(
    arguments: &Arguments,
    layers: &Layers,
    query: Option<&Query>,
    console: &Console,
) -> Outcome {
    let look_up = |name: &str| std::env::var_os(name).map(|it| it.to_string_lossy().into_owned());
    let wanted = Wanted {
        shape: if arguments.to == Form::Tree { Shape::Tree } else { Shape::Data },
        query,
        environment: arguments.env.then_some(&look_up),
        workers: WORKERS,
    };
    let write = |value: output::Value| match arguments.to {
        Form::Json | Form::Tree => Ok(json_text(&value.into_json()?)),
        Form::Motly => value.into_motly(),
    };
    let print = |Evaluated { output, errors }: Evaluated<String>, model: &mut Model| {
        let status = if errors.is_empty() { Status::Clean } else { layers.fail(errors) };
        if !arguments.check {
            console.document(&output);
            validation::warn_of_variables(layers, model, console)?;
        } else if status == Status::Clean {
            if arguments.env {
                model.read_variables(&look_up);
            }
            validation::require_schema(layers, model, arguments.schema.schema.clone(), console)?;
            console.document(&output);
        }
        Ok(status)
    };
    output::evaluate(&layers.sources, &wanted, write, print).unwrap_or_else(|refusal| {
        layers.fail(refusal.errors);
        if let Some(cause) = refusal.missing_node {
            console.fail(&cause);
        }
        Err(Status::Findings)
    })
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
            if arguments.check && !validation::is_typed(file, format, &workspace) {
                return Err(validation::no_schema(console));
            }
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
            let json = data.json(node);
            check_json_size(&json, data[node].span).map_err(|error| file.fail(vec![*error]))?;
            file.print(&json_text(&json), data.warnings.clone())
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
