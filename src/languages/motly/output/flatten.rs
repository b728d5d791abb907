//! The model as one MOTLY document: each key once, clones expanded, links kept.

use super::Draft;
use crate::diagnostic::Diagnostic;
use crate::engine::Language;
use crate::languages::motly::frontend::Motly;
use crate::languages::motly::model::Environment;
use crate::languages::motly::model::{Key, Model, NodeId, Slot, show_path};
use crate::languages::motly::syntax::{ValueKind, literal};
use crate::limits::Limit;
use crate::options::{FormatOptions, LineEnding};

pub fn flatten(
    model: &Model,
    node: NodeId,
    environment: Option<Environment>,
) -> Result<String, Vec<Diagnostic>> {
    let mut writer = Writer { model, environment, draft: Draft::default(), depth: 0 };
    let written = if model.tree[node].value.is_none()
        && (node == NodeId::ROOT || model.tree.has_live_properties(node))
    {
        writer.properties(node)
    } else {
        writer.statement(node)
    };
    written.map_err(|limit| {
        vec![limit.at(model.place(model.tree[node].origin_file, model.tree[node].origin))]
    })?;
    let options = FormatOptions { line_ending: LineEnding::Lf, ..FormatOptions::default() };
    Motly.format(&writer.draft.text, &options).map_err(|errors| {
        let file = model.documents[0].file.as_ref();
        errors.iter().map(|error| error.unseen("once flattened").in_file(file)).collect()
    })
}

struct Writer<'m, 'a> {
    model: &'m Model<'a>,
    environment: Option<Environment<'m>>,
    draft: Draft,
    depth: usize,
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

    fn properties(&mut self, node: NodeId) -> Result<(), Limit> {
        for child in self.shown_properties(node) {
            self.draft.count_line(self.depth);
            self.statement(child)?;
            self.draft.text.push('\n');
        }
        Ok(())
    }

    fn statement(&mut self, node: NodeId) -> Result<(), Limit> {
        let tree = &self.model.tree;
        let name =
            tree.lineage(node).map(|node| tree[node].key).find(|key| matches!(key, Key::Name(_)));
        if tree[node].is_deleted {
            self.draft.text.push('-');
        }
        self.draft.text += &show_path(name.as_slice());
        if let Some(slot) = &tree[node].value {
            self.draft.text += " = ";
            self.value(slot)?;
        }
        self.block(node)
    }

    fn block(&mut self, node: NodeId) -> Result<(), Limit> {
        if !self.shown_properties(node).is_empty() {
            self.draft.text += " {\n";
            self.depth += 1;
            self.properties(node)?;
            self.depth -= 1;
            self.draft.count_line(self.depth);
            self.draft.text.push('}');
        }
        self.draft.check_size()
    }

    fn value(&mut self, slot: &Slot) -> Result<(), Limit> {
        match (&slot.value().kind, self.environment) {
            (ValueKind::Array(_), _) => self.array(slot)?,
            (ValueKind::Env(name), Some(environment)) => {
                self.draft.text += &environment(name.text())
                    .map_or_else(|| "@none".to_owned(), |text| literal::quote(&text));
            }
            (ValueKind::Reference(reference), _) => {
                let keys: Vec<Key> = reference.segments.iter().map(Key::of).collect();
                let dot = if reference.ups > 0 && !keys.is_empty() { "." } else { "" };
                self.draft.text +=
                    &format!("${}{dot}{}", "^".repeat(reference.ups), show_path(&keys));
            }
            (ValueKind::Heredoc, _) => {
                slot.value().raw.lines().for_each(|_| self.draft.count_line(self.depth));
                self.draft.text.extend([slot.value().raw, "\n"]);
            }
            _ => self.draft.text += slot.value().raw,
        }
        Ok(())
    }

    fn array(&mut self, slot: &Slot) -> Result<(), Limit> {
        self.draft.text.push('[');
        self.depth += 1;
        for element in slot.elements() {
            self.draft.count_element(self.depth);
            match &self.model.tree[element].value {
                Some(slot) => self.value(slot)?,
                None if self.shown_properties(element).is_empty() => self.draft.text += "{}",
                None => {}
            }
            self.block(element)?;
            self.draft.text.push(',');
        }
        self.depth -= 1;
        self.draft.text.push(']');
        Ok(())
    }
}
