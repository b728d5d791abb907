//! The data that a text holds, or that several make together.

use serde::Serialize;

use super::{Answer, Failure, Request};
use crate::diagnostic::{self, Diagnostic};
use crate::engine::{Findings, Language};
use crate::languages::motly::model::{Model, NodeId};
use crate::languages::motly::output::{Environment, Json, Shape, check_expansion};
use crate::languages::motly::syntax::{self, Document};
use crate::languages::motly::{Motly, rules, schema_file};
use crate::limits::Limit;
use crate::report::fits_as_json;
use crate::text::Span;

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
    let model = Model::evaluate(&documents);
    none_of(rules::evaluation_errors(&model))?;
    if request.schema.is_some() {
        none_of(schema_errors(&model, request))?;
    }
    check_expansion(&model, NodeId::ROOT).map_err(|error| vec![*error])?;
    let look_up = |name: &str| request.environment.as_ref()?.get(name).cloned();
    let environment = request.environment.is_some().then_some(&look_up as Environment);
    let json = Json { model: &model, node: NodeId::ROOT, shape: Shape::Data, environment };
    bounded_json(&json)
}

fn schema_errors(model: &Model, request: &Request) -> Vec<Diagnostic> {
    let mut findings = Findings::for_lint(&request.lint);
    schema_file::check(model, None, &request.context(), &mut findings);
    let mut errors = findings.into_all();
    errors.retain(Diagnostic::is_error);
    diagnostic::sort(&mut errors);
    errors
}

fn none_of(errors: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn bounded_json(value: &impl Serialize) -> Result<String, Vec<Diagnostic>> {
    let text = fits_as_json(value).then(|| serde_json::to_string(value).ok());
    text.flatten().ok_or_else(|| vec![Limit::JsonSize.at(Span::default())])
}
