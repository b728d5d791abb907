//! The front that the JavaScript library calls: a request in JSON, and an answer in JSON.

mod dates;
mod diff;
mod evaluate;
mod files;
mod findings;
mod highlight;
mod lint;
mod request;
mod settings_text;
mod utf16;
mod why;

use std::sync::Arc;

use serde::Serialize;
use serde_json::{Value, json};

use crate::diagnostic::Diagnostic;
use crate::engine::fix::fix;
use crate::engine::rewrite::{Alone, Draft};
use crate::report::FileReport;
use crate::text::{Source, Span};
pub use highlight::{Capture, Highlighter};
use request::Request;

/// Why a call gives no result.
enum Failure {
    /// The caller's mistake, such as an unknown option.
    Misuse(String),
    /// The findings that say what is wrong with the text.
    Refusal(Value),
}

/// A result, as JSON.
type Answer = Result<String, Failure>;

/// Gives an object with `value` and `warnings`, or else with `refusal` or `misuse`.
pub fn answer(request: &str, highlighter: Highlighter) -> String {
    let outcome = Request::read(request)
        .and_then(|request| Ok((dispatch(&request, highlighter)?, request.warnings.take())));
    match outcome {
        Ok((value, warnings)) => format!("{{\"value\":{value},\"warnings\":{}}}", json!(warnings)),
        Err(Failure::Refusal(findings)) => json!({ "refusal": findings }).to_string(),
        Err(Failure::Misuse(message)) => json!({ "misuse": message }).to_string(),
    }
}

fn dispatch(request: &Request, highlighter: Highlighter) -> Answer {
    if ["lint", "fix", "evaluate"].contains(&request.call.as_str()) {
        warn_of_idle_schema(request);
    }
    match request.call.as_str() {
        "format" => format(request),
        "lint" => lint::run(request),
        "fix" => apply_fixes(request),
        "evaluate" => evaluate::run(request),
        "diff" => diff::run(request),
        "why" => why::run(request),
        "highlight" => Ok(highlight::run(request, highlighter).to_string()),
        other => Err(Failure::Misuse(format!("there is no call `{other}`"))),
    }
}

fn warn_of_idle_schema(request: &Request) {
    let name = request.language.name();
    if request.schema.is_some() && !["motly", "lacl"].contains(&name) {
        request.warn(format!(
            "the `schema` option was not used: it is for motly and lacl, and this is {name}"
        ));
    }
}

fn format(request: &Request) -> Answer {
    match request.language.format(request.text(), &request.format) {
        Ok(text) => Ok(json!(text).to_string()),
        Err(errors) => Err(request.refuse(errors)),
    }
}

fn compact(value: &impl Serialize) -> Result<String, Vec<Diagnostic>> {
    serde_json::to_string(value)
        .map_err(|error| vec![Diagnostic::internal_error(Span::default(), &error.to_string())])
}

fn apply_fixes(request: &Request) -> Answer {
    let (language, text, context) = (request.language, request.text(), request.context());
    let mut drafts = [Draft::of(text, language.lint(text, &context))];
    fix(&Alone { language, context }, &mut drafts, request.unsafe_fixes);
    let [Draft { text, applied, verdict, failure, .. }] = drafts;
    if let Some(failure) = failure {
        return Err(request.refuse(vec![failure]));
    }
    let source = Arc::new(Source::new(&request.layers[0].name, text));
    let findings =
        findings::of(&FileReport { source: Arc::clone(&source), diagnostics: verdict.findings });
    Ok(json!({ "text": source.text, "applied": applied, "findings": findings }).to_string())
}
