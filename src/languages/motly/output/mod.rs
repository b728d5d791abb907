//! The value of a model, in the shapes that `motly eval` prints.

mod draft;
mod flatten;
pub mod history;
pub mod infer;
mod measure;

pub use super::model::{Environment, Json, Shape};
pub use draft::Draft;
pub use flatten::flatten;
pub use measure::check_expansion;

use super::model::{Key, Model, NodeId, show_path};
use super::rules::evaluation_errors;
use super::syntax::{self, Segment};
use crate::diagnostic::Diagnostic;
use crate::engine::data::json_within;
use crate::text::{Span, clip, code, did_you_mean, nearest};

/// The data that `text` holds, with links followed and clones expanded.
pub fn data(text: &str) -> Result<serde_json::Value, Vec<Diagnostic>> {
    let documents = [syntax::parse(text)];
    let model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    if !errors.is_empty() {
        return Err(errors);
    }
    check_expansion(&model, NodeId::ROOT).map_err(|error| vec![*error])?;
    let json = Json { model: &model, node: NodeId::ROOT, shape: Shape::Data, environment: None };
    serde_json::to_value(json)
        .map_err(|error| vec![Diagnostic::internal_error(Span::default(), &error.to_string())])
}

/// The first characters of the node's data as JSON, if it has any that can be printed.
pub fn preview(model: &Model, node: NodeId, characters: usize) -> Option<String> {
    check_expansion(model, node).ok()?;
    let json = Json { model, node, shape: Shape::Data, environment: None };
    // A character takes at most four bytes, and one more shows that the text goes on.
    let (Ok(text) | Err(text)) = json_within(&json, 4 * (characters + 1));
    Some(clip(&text, characters).into_owned())
}

/// A path that the user typed, such as `users[0].name`.
pub struct Query(Vec<Step>);

enum Step {
    Name(String),
    Index(u64),
}

impl Query {
    /// Reads `path` as the grammar reads a reference, but allows `[0][1]` and a leading `$`.
    pub fn parse(path: &str) -> Result<Self, String> {
        const FILLER: &str = "\u{1}";
        let spelt = path.strip_prefix('$').unwrap_or(path);
        let inner_indexes = if spelt.contains('`') {
            spelt.to_owned()
        } else {
            spelt.replace("][", &format!("].`{FILLER}`["))
        };
        let text = format!("_ = ${inner_indexes}");
        let document = syntax::parse(&text);
        let whole = document
            .statements
            .first()
            .filter(|statement| statement.span.end() == text.len() && statement.block().is_none());
        let reference = whole.and_then(|statement| statement.reference()).filter(|reference| reference.ups == 0).ok_or_else(|| {
            format!("{} is not a path: write `a.b[0].c`, with backticks around a key that needs them", code(path))
        })?;
        let steps = reference.segments.iter().filter_map(|segment| match segment {
            Segment::Name(name) => {
                (name.text() != FILLER).then(|| Step::Name(name.text().to_string()))
            }
            Segment::Index(index) => Some(Step::Index(*index)),
        });
        Ok(Self(steps.collect()))
    }

    pub fn keys(&self) -> Vec<Key<'_>> {
        let keys = self.0.iter().map(|step| match step {
            Step::Name(name) => Key::Name(name),
            Step::Index(index) => Key::Index(*index),
        });
        keys.collect()
    }

    /// The node at this path, with links followed on the way.
    pub fn find(&self, model: &Model) -> Result<NodeId, String> {
        let keys = self.keys();
        keys.iter().enumerate().try_fold(NodeId::ROOT, |node, (index, &key)| {
            model.child(node, key).ok_or_else(|| {
                let siblings =
                    model.properties(node).into_iter().map(|child| model.tree[child].key.name());
                let hint =
                    nearest(key.name(), siblings).map(|near| format!("; {}", did_you_mean(near)));
                format!(
                    "there is no {}{}",
                    code(&show_path(&keys[..=index])),
                    hint.unwrap_or_default()
                )
            })
        })
    }
}
