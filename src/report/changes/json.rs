//! The changes, for a program.

use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::{Value, json};

use crate::diff::{Cause, Datum, Difference, Entry, Holder, Kind, Mention, Role, Side, Summary};
use crate::languages::motly::model::{Key, VALUE_KEY, show_path};
use crate::report::json::to_text;

pub fn render(summary: &Summary) -> String {
    to_text(&items(summary))
}

pub fn items(summary: &Summary) -> impl Serialize {
    let hides_values = summary.hides_values;
    let changes =
        summary.entries.iter().map(|(it, entry)| Item::of_change(it, entry, hides_values));
    let mut items = Vec::from_iter(changes);
    for (verb, holders) in [("added", &summary.added), ("removed", &summary.removed)] {
        items.extend(holders.iter().map(|holder| Item::of_holder(verb, holder)));
    }
    items
}

/// Its values are kept apart, since a `serde_json::Value` cannot hold every integer.
struct Item<'s> {
    kind: String,
    path: String,
    old: Option<&'s Datum>,
    new: Option<&'s Datum>,
    holders: &'s [Holder],
    old_path: Option<String>,
    causes: Vec<Value>,
}

impl<'s> Item<'s> {
    fn of_change(difference: &'s Difference, entry: &'s Entry, hides_values: bool) -> Self {
        let as_in_eval = |path: &String| {
            if !difference.is_own_value {
                return path.clone();
            }
            format!("{path}.{}", show_path(&[Key::Name(VALUE_KEY)]))
        };
        let kind = match difference.kind {
            Kind::Added => "added",
            Kind::Removed => "removed",
            Kind::Changed => "changed",
            Kind::Moved => "moved",
        };
        Self {
            kind: kind.to_owned(),
            path: as_in_eval(&difference.path),
            old: difference.old.as_ref(),
            new: difference.new.as_ref(),
            holders: &entry.holders,
            old_path: difference.old_path.as_ref().map(as_in_eval),
            causes: entry.causes().map(|it| cause(it, hides_values)).collect(),
        }
    }

    fn of_holder(verb: &str, holder: &'s Holder) -> Self {
        Self {
            kind: format!("{}-{verb}", if holder.is_stack() { "stack" } else { "file" }),
            path: String::new(),
            old: None,
            new: None,
            holders: std::slice::from_ref(holder),
            old_path: None,
            causes: Vec::new(),
        }
    }
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let names = |is_stack: bool| {
            let own = self.holders.iter().filter(|it| it.is_stack() == is_stack);
            Vec::from_iter(own.map(Holder::name))
        };
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", &self.kind)?;
        map.serialize_entry("path", &self.path)?;
        if let Some(old_path) = &self.old_path {
            map.serialize_entry("old_path", old_path)?;
        }
        map.serialize_entry("old", &self.old)?;
        map.serialize_entry("new", &self.new)?;
        map.serialize_entry("stacks", &names(true))?;
        map.serialize_entry("files", &names(false))?;
        map.serialize_entry("causes", &self.causes)?;
        map.end()
    }
}

fn cause(cause: &Cause, hides_values: bool) -> Value {
    let mut entry = mention(&cause.statement, hides_values);
    entry["side"] = json!(if cause.side == Side::Old { "old" } else { "new" });
    entry["via"] = cause.via.iter().map(|it| mention(it, hides_values)).collect();
    entry
}

fn mention(mention: &Mention, hides_values: bool) -> Value {
    let position = mention.source.position(mention.span.start());
    let role = match mention.role {
        Role::Value => "value",
        Role::Removal => "removal",
        Role::Clone => "clone",
        Role::Link => "link",
        Role::Former => "former",
    };
    let statement = if hides_values { None } else { Some(mention.excerpt()) };
    json!({
        "role": role,
        "file": mention.source.name,
        "line": position.line,
        "column": position.column,
        "statement": statement,
    })
}
