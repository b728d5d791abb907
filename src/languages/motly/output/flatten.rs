//! The model as one MOTLY document: each key once, clones expanded, links kept.

use super::Environment;
use crate::diagnostic::Diagnostic;
use crate::engine::Language;
use crate::languages::motly::frontend::Motly;
use crate::languages::motly::model::{Key, Model, NodeId, Slot, show_path};
use crate::languages::motly::syntax::{ValueKind, literal};
use crate::options::{FormatOptions, LineEnding};

pub fn flatten(
    model: &Model,
    node: NodeId,
    environment: Option<Environment>,
) -> Result<String, Vec<Diagnostic>> {
    let mut writer = Writer { model, environment, text: String::new() };
    if model.tree[node].value.is_none()
        && (node == NodeId::ROOT || model.tree.has_live_properties(node))
    {
        writer.properties(node);
    } else {
        writer.statement(node);
    }
    let options = FormatOptions { line_ending: LineEnding::Lf, ..FormatOptions::default() };
    Motly.format(&writer.text, &options).map_err(|errors| {
        let file = model.documents[0].file.as_ref();
        errors.iter().map(|error| error.unseen("once flattened").in_file(file)).collect()
    })
}

struct Writer<'m, 'a> {
    model: &'m Model<'a>,
    environment: Option<Environment<'m>>,
    text: String,
}

impl Writer<'_, '_> {
    /// A deletion still matters under a link, where it hides a property of the target.
    fn shown_properties(&self, node: NodeId) -> Vec<NodeId> {
        let tree = &self.model.tree;
        tree.properties(node)
            .iter()
            .copied()
            .filter(|&child| !tree[child].is_deleted || tree[node].link().is_some())
            .collect()
    }

    fn properties(&mut self, node: NodeId) {
        for child in self.shown_properties(node) {
            self.statement(child);
            self.text.push('\n');
        }
    }

    fn statement(&mut self, node: NodeId) {
        let tree = &self.model.tree;
        let name =
            tree.lineage(node).map(|node| tree[node].key).find(|key| matches!(key, Key::Name(_)));
        if tree[node].is_deleted {
            self.text.push('-');
        }
        self.text += &show_path(name.as_slice());
        if let Some(slot) = &tree[node].value {
            self.text += " = ";
            self.value(slot);
        }
        self.block(node);
    }

    fn block(&mut self, node: NodeId) {
        if !self.shown_properties(node).is_empty() {
            self.text += " {\n";
            self.properties(node);
            self.text.push('}');
        }
    }

    fn value(&mut self, slot: &Slot) {
        match (&slot.value.kind, self.environment) {
            (ValueKind::Array(_), _) => self.array(slot),
            (ValueKind::Env(name), Some(environment)) => {
                self.text += &environment(&name.text)
                    .map_or_else(|| "@none".to_owned(), |text| literal::quote(&text));
            }
            (ValueKind::Reference(reference), _) => {
                let keys: Vec<Key> = reference.segments.iter().map(Key::of).collect();
                let dot = if reference.ups > 0 && !keys.is_empty() { "." } else { "" };
                self.text += &format!("${}{dot}{}", "^".repeat(reference.ups), show_path(&keys));
            }
            (ValueKind::Heredoc, _) => self.text.extend([slot.value.raw, "\n"]),
            _ => self.text += slot.value.raw,
        }
    }

    fn array(&mut self, slot: &Slot) {
        self.text.push('[');
        for element in slot.elements() {
            match &self.model.tree[element].value {
                Some(slot) => self.value(slot),
                None if self.shown_properties(element).is_empty() => self.text += "{}",
                None => {}
            }
            self.block(element);
            self.text.push(',');
        }
        self.text.push(']');
    }
}
