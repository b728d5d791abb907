//! The MOTLY type for a case of objects.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::{ANYTHING, Object, Property};
use super::names::{label_for_key, label_for_part};
use super::planner::Planner;
use super::types::{Block, Body, Field};

impl<'d> Planner<'_, 'd> {
    pub fn body_of_object(&mut self, object: &Object<'d>, label: &str) -> Body<'d> {
        let is_closed = self.reader.choices(object.additional).is_empty();
        let fields = self.fields(object, is_closed);
        match (fields.is_empty(), is_closed) {
            (true, true) => Body::Flag,
            (true, false) if object.additional == ANYTHING => Body::Open("tag"),
            (_, true) => Body::Block(Block { fields, additional: None }),
            (_, false) => {
                let additional = self.use_of(object.additional, &label_for_part(label, "Entry"));
                Body::Block(Block { fields, additional: Some(additional) })
            }
        }
    }

    fn fields(&mut self, object: &Object<'d>, is_closed: bool) -> Vec<Field<'d>> {
        let mut groups: FxHashMap<&str, Vec<String>> = FxHashMap::default();
        for (index, group) in object.exclusive_groups.iter().enumerate() {
            for name in group {
                groups.entry(name).or_default().push(format!("choice{}", index + 1));
            }
        }
        let listed: FxHashSet<&str> = object.properties.iter().map(|it| it.name).collect();
        let mut refused: FxHashSet<&str> = FxHashSet::default();
        for property in object.properties.iter().filter(|it| is_closed && !it.is_required) {
            if self.reader.choices(property.demand).is_empty() {
                refused.insert(property.name);
            }
        }
        // A closed block must list each key that another one requires, even if it refuses it.
        let mut properties = object.properties.clone();
        let mut added = FxHashSet::default();
        for &sibling in object.properties.iter().flat_map(|it| &it.requires) {
            refused.remove(sibling);
            if is_closed && !listed.contains(sibling) && added.insert(sibling) {
                properties.push(Property::optional(sibling, object.additional));
            }
        }
        properties.retain(|property| !refused.contains(property.name));
        let fields = properties.into_iter().map(|property| Field {
            name: property.name,
            is_required: property.is_required,
            definition: self.use_of(property.demand, &label_for_key(property.name)),
            exclusive_groups: groups.remove(property.name).unwrap_or_default(),
            requires: property.requires,
        });
        fields.collect()
    }
}
