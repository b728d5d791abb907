//! The data that a text holds, or that several make together.

use serde::Serialize;

use super::{Answer, Failure, Request};
use crate::diagnostic::Diagnostic;
use crate::engine::{Language, Resolver, check_json_size};
use crate::languages::motly::Motly;
use crate::languages::motly::conformance::{self, Conformance};
use crate::languages::motly::directive::Directive;
use crate::languages::motly::model::{Environment, Model};
use crate::languages::motly::output::{self, Value, Wanted};
use crate::languages::motly::stack::SchemaChoice;
use crate::text::{Source, Span};

pub fn run(request: &Request) -> Answer {
    let name = request.language.name();
    if name == Motly.name() {
        return motly(request).map_err(|errors| request.refuse(errors));
    }
    if request.layers.len() > 1 {
        return Err(Failure::Misuse("only MOTLY texts can be layered".to_owned()));
    }
    let data = request.language.evaluate(request.text(), &request.context());
    let data = data.map_err(|errors| request.refuse(errors))?;
    let data = data.ok_or_else(|| Failure::Misuse(format!("{name} holds no data to evaluate")))?;
    let json = data.json(data.root());
    check_json_size(&json, Span::default()).map_err(|error| request.refuse(vec![*error]))?;
    compact(&json).map_err(|errors| request.refuse(errors))
}

fn motly(request: &Request) -> Result<String, Vec<Diagnostic>> {
    let look_up = |name: &str| request.environment.as_ref()?.get(name).cloned();
    let environment = request.environment.as_ref().and(Some(&look_up as Environment));
    let wanted = Wanted { environment, ..Wanted::default() };
    let write = |value: Value| compact(&value.into_json()?);
    let checked = output::evaluate(&request.layers, &wanted, write, |data, model| {
        check_schema(model, request).map(|()| data.output)
    });
    checked.map_err(|refusal| refusal.errors)?
}

fn check_schema(model: &Model, request: &Request) -> Result<(), Vec<Diagnostic>> {
    if request.schema.is_none() {
        warn_of_broken_directives(model, request);
    }
    let layers = Vec::from_iter(request.layers.iter().map(|it| (&**it, request as &dyn Resolver)));
    let Some(choice) = SchemaChoice::of(&layers) else { return Ok(()) };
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

fn compact(value: &impl Serialize) -> Result<String, Vec<Diagnostic>> {
    serde_json::to_string(value)
        .map_err(|error| vec![Diagnostic::internal_error(Span::default(), &error.to_string())])
}
