//! What a schema says about a path, whether or not a file has it.

use rustc_hash::FxHashSet;

use super::{ConstraintId, Form, Schema, ValueType};
use crate::languages::motly::model::Key;
use crate::text::Span;

impl Schema {
    /// The constraints that may apply at the path: several, if unions lie on the way.
    pub fn constraints_at(&self, path: &[Key]) -> Vec<ConstraintId> {
        path.iter().fold(vec![self.root], |holders, &key| {
            let children =
                self.forms_of(holders).into_iter().filter_map(|form| match (form, key) {
                    (Form::Node(rule), Key::Name(name)) => rule
                        .properties
                        .get(name)
                        .map(|property| property.constraint)
                        .or(rule.additional),
                    (Form::Node(rule), Key::Index(_)) => match rule.value.as_ref()?.kind {
                        ValueType::Array(element) => Some(element),
                        _ => None,
                    },
                    (Form::Array(element), Key::Index(_)) => Some(*element),
                    _ => None,
                });
            children.collect()
        })
    }

    pub fn forms_at(&self, path: &[Key]) -> Vec<&Form> {
        self.forms_of(self.constraints_at(path))
    }

    /// Where the path's last key is listed, or else where its holder admits unlisted keys.
    pub fn definitions_at(&self, path: &[Key]) -> Vec<Span> {
        let Some((Key::Name(name), holder)) = path.split_last() else { return Vec::new() };
        let place = |form: &Form| {
            let Form::Node(rule) = form else { return None };
            let listed = rule.properties.get(*name).map(|property| property.span);
            listed.or_else(|| self.constraints[rule.additional?].span)
        };
        self.forms_at(holder).into_iter().filter_map(place).collect()
    }

    /// The constraints' forms, with those of the types and union members that they name.
    fn forms_of(&self, mut waiting: Vec<ConstraintId>) -> Vec<&Form> {
        let (mut seen, mut forms) = (FxHashSet::default(), Vec::new());
        waiting.reverse();
        while let Some(id) = waiting.pop() {
            let form = &self.constraints[id].form;
            match form {
                _ if !seen.insert(id) => continue,
                Form::Reference(target, _) => waiting.push(*target),
                Form::Union(members) => waiting.extend(members.iter().rev()),
                _ => {}
            }
            forms.push(form);
        }
        forms
    }
}
