//! Explains the key under the cursor: its history in MOTLY, or its meaning as a Malloy tag.

use serde_json::{Value, json};

use super::{Answer, Failure, Request, findings, utf16};
use crate::engine::Language;
use crate::languages::malloy::{self, Malloy};
use crate::languages::motly::editing::hover::subject_at;
use crate::languages::motly::model::{Model, show_path};
use crate::languages::motly::output::{history, parse_layers};
use crate::languages::motly::{Motly, rules};
use crate::text::code;
use crate::workers::Workers;

pub fn run(request: &Request) -> Answer {
    let layer = layer_with_cursor(request)?;
    let offset = utf16::byte_offset(&request.layers[layer].text, request.offset);
    let explanation = match request.language.name() {
        name if name == Motly.name() => of_key(request, layer, offset)?,
        name if name == Malloy.name() => of_tag(request, offset),
        _ => return Err(Failure::Misuse("`why` is for MOTLY and Malloy".to_owned())),
    };
    Ok(explanation.unwrap_or_default().to_string())
}

/// The top one, unless the `path` option names another.
fn layer_with_cursor(request: &Request) -> Result<usize, Failure> {
    let top = request.layers.len() - 1;
    match &request.path {
        Some(path) if top > 0 => {
            let named = request.layers.iter().rposition(|layer| layer.name == *path);
            named.ok_or_else(|| Failure::Misuse(format!("no layer has the path {}", code(path))))
        }
        _ => Ok(top),
    }
}

fn of_key(request: &Request, layer: usize, offset: usize) -> Result<Option<Value>, Failure> {
    let documents = parse_layers(Workers::default(), &request.layers)
        .map_err(|errors| request.refuse(errors))?;
    let model = Model::evaluate_with_history(&documents);
    if model.facts.limit.is_some() {
        return Err(request.refuse(rules::evaluation_errors(&model)));
    }
    // A cursor that has just passed a word still belongs to it.
    let before = || subject_at(&documents[layer], offset.checked_sub(1)?);
    let Some((_, path)) = subject_at(&documents[layer], offset).or_else(before) else {
        return Ok(None);
    };
    let notes = findings::of(&request.report_of(history::explain(&model, &path)));
    let step = |note: &Value| json!({ "path": note["path"], "message": note["message"], "start": note["start"], "end": note["end"] });
    let steps: Value = notes.as_array().into_iter().flatten().map(step).collect();
    let summary = [history::conclusion(&model, &path)];
    Ok(Some(json!({ "key": show_path(&path), "steps": steps, "summary": summary })))
}

fn of_tag(request: &Request, offset: usize) -> Option<Value> {
    let hover = malloy::editing::hover(request.text(), offset, &request.context())?;
    Some(json!({ "key": hover.headline, "steps": [], "summary": hover.details }))
}
