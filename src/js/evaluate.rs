//! The data that a text holds, or that several make together.

use super::dates::{DataDates, ModelDates};
use super::{Answer, Failure, Request, compact};
use crate::diagnostic::Diagnostic;
use crate::engine::{Findings, Language, check_json_size};
use crate::languages::motly::Motly;
use crate::languages::motly::conformance::{self, Conformance};
use crate::languages::motly::directive::Directive;
use crate::languages::motly::model::{Environment, Model, NodeId, Shape};
use crate::languages::motly::output::{self, Value, Wanted};
use crate::languages::motly::rules::{self, Surface};
use crate::text::{Source, Span};

/// Gives an object with the `data`, and with the places of its `dates` if those are wanted.
pub fn run(request: &Request) -> Answer {
    let name = request.language.name();
    if name == Motly.name() {
        return motly(request).map_err(|errors| request.refuse(errors));
    }
    if request.shape == Shape::Tree {
        return Err(Failure::Misuse(format!("the `tree` shape is for motly, and this is {name}")));
    }
    let data = request.language.evaluate(request.text(), &request.context());
    let data = data.map_err(|errors| request.refuse(errors))?;
    let data = data.ok_or_else(|| Failure::Misuse(format!("{name} holds no data to evaluate")))?;
    let json = data.json(data.root());
    check_json_size(&json, Span::default()).map_err(|error| request.refuse(vec![*error]))?;
    let dates = request.wants_dates.then_some(DataDates(&data, data.root()));
    let answer = compact(&json).and_then(|json| with_dates(&json, &dates));
    answer.map_err(|errors| request.refuse(errors))
}

fn with_dates(data: &str, dates: &impl serde::Serialize) -> Result<String, Vec<Diagnostic>> {
    Ok(format!("{{\"data\":{data},\"dates\":{}}}", compact(dates)?))
}

fn motly(request: &Request) -> Result<String, Vec<Diagnostic>> {
    let look_up = |name: &str| request.environment.as_ref()?.get(name).cloned();
    let environment = request.environment.as_ref().and(Some(&look_up as Environment));
    let wanted = Wanted { environment, shape: request.shape, ..Wanted::default() };
    let write = |value: Value| compact(&value.into_json()?);
    let checked = output::evaluate(&request.layers, &wanted, write, |data, model| {
        none_of(data.errors)?;
        if request.wants_dates {
            none_of(impossible_dates(model, request))?;
        }
        check_schema(model, request)?;
        // The tree marks its own dates.
        let needs_dates = request.wants_dates && request.shape == Shape::Data;
        with_dates(&data.output, &needs_dates.then_some(ModelDates(model, NodeId::ROOT)))
    });
    checked.map_err(|refusal| refusal.errors)?
}

/// JavaScript would turn February 30 into a day in March.
fn impossible_dates(model: &Model, request: &Request) -> Vec<Diagnostic> {
    let mut errors = Vec::new();
    for document in &model.documents {
        let mut own = Findings::for_lint(&request.lint);
        rules::check_text(&Surface::of(document), &request.lint, &mut own);
        let dates = own.into_errors().into_iter().filter(|it| it.rule == "invalid-date");
        errors.extend(dates.map(|it| it.in_file(document.file.as_ref())));
    }
    errors
}

fn check_schema(model: &Model, request: &Request) -> Result<(), Vec<Diagnostic>> {
    if request.schema.is_none() {
        warn_of_broken_directives(model, request);
    }
    let Some(choice) = request.schema_choice() else { return Ok(()) };
    match conformance::check(model, &choice, &request.context()) {
        Conformance::Checked(findings) => {
            none_of(findings.into_iter().filter(Diagnostic::is_error).collect())
        }
        Conformance::Unchecked(causes) => {
            let (errors, warnings) = causes.into_iter().partition(Diagnostic::is_error);
            none_of(errors)?;
            for cause in &warnings {
                warn_unchecked(request, &request.layers[choice.layer], cause);
            }
            Ok(())
        }
    }
}

/// A `#!` line that cannot be read was probably meant to name a schema.
fn warn_of_broken_directives(model: &Model, request: &Request) {
    for (document, layer) in model.documents.iter().zip(&request.layers) {
        let Some(directive) = Directive::of(document) else { continue };
        if let (None, None, Some(error)) =
            (directive.url, directive.schema, directive.errors.first())
        {
            warn_unchecked(request, layer, error);
        }
    }
}

fn warn_unchecked(request: &Request, layer: &Source, cause: &Diagnostic) {
    request.warn(format!("{}: its schema was not applied: {}", layer.name, cause.message));
}

fn none_of(errors: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}
