//! Finds a node by a path that the user typed.

use crate::languages::motly::model::{Key, Model, NodeId, show_path};
use crate::languages::motly::syntax::{self, Segment};
use crate::text::{code, did_you_mean, nearest};

/// Such as `users[0].name`.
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
