//! Writes the statements that pin links and clones, which come first in a layer.

use super::patch::{Effect, Patch};
use super::pins::{Pin, Pins};
use crate::convert::scalar;
use crate::convert::writer::{MAX_INLINE_KEYS, References};
use crate::engine::data::Built;
use crate::languages::motly::model::{Key, NodeId as LowerId, Slot, show_path};
use crate::languages::motly::output::Draft;
use crate::languages::motly::syntax::ValueKind;
use crate::languages::motly::syntax::literal::spell_name;
use crate::limits::{Limit, MAX_NESTING};

const HEADING: &str =
    "# Pinned, since these now differ from what they refer to in a lower layer.\n";

pub fn write(patch: &Patch, pins: &Pins, references: References) -> Built<Draft> {
    let lower = patch.lower;
    let mut writer = PinWriter { patch, references, draft: Draft::default(), depth: 0 };
    if pins.is_empty() {
        return Ok(writer.draft);
    }
    writer.draft.text += HEADING;
    // A copy leaves keys out, so no clone may come after one.
    let (copies, clones): (Vec<_>, Vec<_>) = pins.iter().partition(|(_, pin)| **pin == Pin::Copy);
    for (&node, &pin) in clones.into_iter().chain(copies) {
        writer.pin(node, pin).map_err(|limit| limit.at(lower.origin(node)))?;
    }
    writer.draft.text.push('\n');
    Ok(writer.draft)
}

struct PinWriter<'w> {
    patch: &'w Patch<'w>,
    references: References,
    draft: Draft,
    /// In brackets.
    depth: usize,
}

impl PinWriter<'_> {
    fn pin(&mut self, node: LowerId, pin: Pin) -> Result<(), Limit> {
        let lower = self.patch.lower;
        let path = lower.tree.path(node);
        self.draft.text.extend([&show_path(&path), " := "]);
        if let Pin::Clone(source) = pin {
            self.draft.text.extend(["$", &show_path(&lower.tree.path(source))]);
        } else {
            match lower.value(node) {
                Some(slot) => self.value(slot)?,
                None => self.draft.text += "@none",
            }
            self.block(node, self.patch.effect_at(&path), false)?;
        }
        self.draft.text.push('\n');
        self.draft.check_size()
    }

    /// A property, after its name, or an element.
    fn child(&mut self, node: LowerId, effect: Effect, equals: &str) -> Result<(), Limit> {
        self.draft.check_size()?;
        if let Some(target) = self.sound_target(node, effect) {
            self.draft.text.extend([equals, "$", &show_path(&target)]);
            return Ok(());
        }
        let value = self.patch.lower.value(node);
        if let Some(slot) = value {
            self.draft.text += equals;
            self.value(slot)?;
        }
        self.block(node, effect, value.is_none())
    }

    /// The target of a link that can stay one.
    fn sound_target(&self, node: LowerId, effect: Effect) -> Option<Vec<Key<'_>>> {
        let patch = self.patch;
        let target = patch.target_of(node)?;
        let can_be_named = !target.is_empty() && target.iter().all(|it| matches!(it, Key::Name(_)));
        let is_sound = self.references != References::LinksOutsideLists
            && can_be_named
            && matches!(effect, Effect::Untouched)
            && patch.lower.tree.properties(node).is_empty()
            && !patch.changes(patch.effect_at(&target));
        is_sound.then_some(target)
    }

    fn block(&mut self, node: LowerId, effect: Effect, is_needed: bool) -> Result<(), Limit> {
        let lower = self.patch.lower;
        let mut kept = Vec::new();
        for child in lower.properties(node) {
            match self.patch.step(effect, lower.tree[child].key) {
                Effect::Replaced(..) => {}
                inner => kept.push((child, inner)),
            }
        }
        if kept.is_empty() && !is_needed {
            return Ok(());
        }
        self.open(" {")?;
        let is_flat = |&(child, _): &(LowerId, Effect)| !lower.tree.has_live_properties(child);
        if kept.len() > MAX_INLINE_KEYS || !kept.iter().all(is_flat) {
            self.draft.text.push('\n');
        }
        for (child, inner) in kept {
            self.draft.count_line(self.depth);
            self.draft.text += &spell_name(lower.tree[child].key.name());
            self.child(child, inner, " = ")?;
            self.draft.text.push('\n');
        }
        self.close('}');
        Ok(())
    }

    fn value(&mut self, slot: &Slot) -> Result<(), Limit> {
        let value = slot.value();
        if !matches!(value.kind, ValueKind::Array(_)) {
            // A heredoc would bring its indentation along.
            match value.string() {
                Some(text) => self.draft.text += &scalar::string(&text),
                None => self.draft.text += value.raw,
            }
            return Ok(());
        }
        self.open("[")?;
        for (index, element) in slot.elements().enumerate() {
            self.draft.text += if index > 0 { ", " } else { "" };
            self.draft.count_element(self.depth);
            self.child(element, Effect::Untouched, "")?;
        }
        self.close(']');
        Ok(())
    }

    fn open(&mut self, bracket: &str) -> Result<(), Limit> {
        self.depth += 1;
        self.draft.text += bracket;
        if self.depth > MAX_NESTING { Err(Limit::Nesting) } else { Ok(()) }
    }

    fn close(&mut self, bracket: char) {
        self.depth -= 1;
        self.draft.text.push(bracket);
    }
}
