//! The data that a text holds, or that several make together.

use std::cell::RefCell;

use serde::Serialize;

use super::{Answer, Failure, Request};
use crate::diagnostic::Diagnostic;
use crate::engine::{Language, Resolver};
use crate::languages::motly::conformance::{self, Conformance};
use crate::languages::motly::directive::Directive;
use crate::languages::motly::model::{Model, NodeId, Variables};
use crate::languages::motly::output::{Environment, Json, Shape, check_expansion};
use crate::languages::motly::stack::SchemaChoice;
use crate::languages::motly::syntax::{self, Document};
use crate::languages::motly::{Motly, rules};
use crate::limits::Limit;
use crate::report::fits_as_json;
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
    bounded_json(&data.json(data.root())).map_err(|errors| request.refuse(errors))
}

pub fn parse_layers(request: &Request) -> Result<Vec<Document<'_>>, Vec<Diagnostic>> {
    let documents: Vec<Document> = request.layers.iter().map(syntax::parse_source).collect();
    none_of(documents.iter().flat_map(rules::syntax_errors).collect())?;
    Ok(documents)
}

fn motly(request: &Request) -> Result<String, Vec<Diagnostic>> {
    let documents = parse_layers(request)?;
    let mut model = Model::evaluate(&documents);
    none_of(rules::evaluation_errors(&model))?;
    check_expansion(&model, NodeId::ROOT).map_err(|error| vec![*error])?;

    let read: RefCell<Variables> = RefCell::default();
    let look_up = |name: &str| {
        let value = request.environment.as_ref()?.get(name).cloned();
        read.borrow_mut().insert(name.to_owned(), value.clone());
        value
    };
    let environment = request.environment.is_some().then_some(&look_up as Environment);
    let json = Json { model: &model, node: NodeId::ROOT, shape: Shape::Data, environment };
    let text = bounded_json(&json)?;
    model.variables = read.take();
    check_schema(&model, request)?;
    Ok(text)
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

fn bounded_json(value: &impl Serialize) -> Result<String, Vec<Diagnostic>> {
    let text = fits_as_json(value).then(|| serde_json::to_string(value).ok());
    text.flatten().ok_or_else(|| vec![Limit::JsonSize.at(Span::default())])
}
