//! Checks the data of `eval` against its schema. Unlike lint, this can see the variables.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::console::Console;
use super::layers::Layers;
use super::setup::{open_workspace, report_config_error, show_warnings};
use super::status::Status;
use crate::convert::Format;
use crate::diagnostic::{Diagnostic, Severity};
use crate::engine::{LintContext, NoFiles, Resolver, SchemaRequest};
use crate::languages;
use crate::languages::motly::conformance::{self, Conformance};
use crate::languages::motly::model::{Model, Variables};
use crate::languages::motly::stack::{SchemaChoice, joint_options};
use crate::options::LintOptions;
use crate::text::code;
use crate::workspace::config::Stack;
use crate::workspace::stacks::Project;
use crate::workspace::{Encoding, Input, Overrides, Surroundings, Workspace};

/// For `--check`. No rule setting and no comment lets wrong data through.
pub fn require_schema(
    layers: &Layers,
    model: &Model,
    schema: Option<PathBuf>,
    console: &Console,
) -> Result<(), Status> {
    warn_of_unset(&model.variables, console);
    let overrides = Overrides { config: layers.config.clone(), schema, ..Overrides::default() };
    let workspace = open_workspace(overrides, console)?;
    for path in &layers.paths {
        workspace.settings(path).map_err(|error| report_config_error(console, &error))?;
    }
    let project = project_of(&workspace, layers);
    let target = joint_options(project.files.iter().map(|file| &file.options)).target;
    let options = LintOptions { target, ..LintOptions::default() };
    let context = languages::context(&options, &NoFiles);
    let outcome =
        project.with_schema(0, |choice| Some(conformance::check(model, choice?, &context)));
    show_warnings(&workspace, console);
    match outcome.ok_or_else(|| no_schema(console))? {
        Conformance::Checked(findings) => {
            let has_errors = findings.iter().any(Diagnostic::is_error);
            console.findings_aside(&layers.report_of(findings));
            if has_errors { Err(Status::Findings) } else { Ok(()) }
        }
        Conformance::Unchecked(causes) => {
            console.findings_aside(&layers.report_of(causes));
            Err(console.fail("the schema could not be applied, so nothing is printed"))
        }
    }
}

pub fn no_schema(console: &Console) -> Status {
    console.fail(
        "`--check` needs a schema, and this data has none; pass `--schema`, or the `--stack` that has one",
    )
}

/// Whether a file in a sibling language has a schema, which its evaluation then applies.
pub fn is_typed(file: &Path, format: Format, workspace: &Workspace) -> bool {
    let takes_schema =
        matches!(format, Format::Language(language) if language.profile().takes_schema);
    let resolver = Surroundings::of(workspace, file);
    let mut requests = [SchemaRequest::Imposed, SchemaRequest::ByPath].into_iter();
    takes_schema && requests.any(|request| resolver.schema(request).is_some())
}

fn warn_of_unset(variables: &Variables, console: &Console) {
    for (name, _) in variables.iter().filter(|(_, value)| value.is_none()) {
        let name = code(name);
        console.warn(&format!("the environment variable {name} is not set, so it gives no value"));
    }
}

/// Without `--check`, no breach of the schema stops `eval`.
pub fn warn_of_variables(
    layers: &Layers,
    model: &mut Model,
    console: &Console,
) -> Result<(), Status> {
    let variables = std::mem::take(&mut model.variables);
    if variables.is_empty() {
        return Ok(());
    }
    warn_of_unset(&variables, console);
    let warn_unchecked = |cause: &str| {
        console.warn(&format!("the `@env` values were not checked against a schema: {cause}"));
    };
    let overrides = Overrides { config: layers.config.clone(), ..Overrides::default() };
    let workspace = open_workspace(overrides, console)?;
    if let Some(error) = layers.paths.iter().find_map(|path| workspace.settings(path).err()) {
        warn_unchecked(&format!("{} cannot be used", error.name()));
        return Ok(());
    }
    let project = project_of(&workspace, layers);
    let options = joint_options(project.files.iter().map(|file| &file.options));
    let context = languages::context(&options, &NoFiles);
    let outcome =
        project.with_schema(0, |choice| Some(caused_by(variables, model, choice?, &context)));
    show_warnings(&workspace, console);
    match outcome {
        Some(Conformance::Checked(findings)) if !findings.is_empty() => {
            let as_warning = |finding| Diagnostic { severity: Severity::Warning, ..finding };
            console
                .findings_aside(&layers.report_of(findings.into_iter().map(as_warning).collect()));
        }
        Some(Conformance::Unchecked(causes)) if !causes.is_empty() => {
            warn_unchecked(&causes[0].message)
        }
        _ => {}
    }
    Ok(())
}

/// The layers as one stack, with the texts that have been read already.
fn project_of<'w>(workspace: &'w Workspace, layers: &Layers) -> Project<'w> {
    let paths: Vec<Arc<Path>> =
        layers.paths.iter().map(|it| workspace.disk.real_path(it).into()).collect();
    let schema = layers.stack.as_ref().and_then(|stack| stack.schema.clone());
    let stack = Stack { layers: paths.clone(), schema, ..Stack::default() };
    Project::load(workspace, vec![Arc::new(stack)], |path| {
        let source = Arc::clone(&layers.sources[paths.iter().position(|it| **it == *path)?]);
        Some((source.name.clone(), Ok(Input { source, encoding: Encoding::Utf8 })))
    })
}

/// Leaves out the findings that hold whatever the variables are. Those are lint's, and may be suppressed.
fn caused_by(
    variables: Variables,
    model: &mut Model,
    choice: &SchemaChoice,
    context: &LintContext,
) -> Conformance {
    let identity = |it: &Diagnostic| (it.place.file.as_ref().map(Arc::as_ptr), it.span(), it.rule);
    let known: FxHashSet<_> = match conformance::check(model, choice, context) {
        Conformance::Checked(findings) => findings.iter().map(identity).collect(),
        unchecked => return unchecked,
    };
    model.variables = variables;
    let mut outcome = conformance::check(model, choice, context);
    if let Conformance::Checked(findings) = &mut outcome {
        findings.retain(|finding| !known.contains(&identity(finding)));
    }
    outcome
}
