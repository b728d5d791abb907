//! Plans a whole schema: its root, and the definitions that the root does not lead to.

use super::case::{ANYTHING, Case, Choice, Demand, DemandId, Kind};
use super::names::label_for_key;
use super::planner::Planner;
use super::reader::Reader;
use super::references::DEFINITIONS;
use super::types::{Block, Body, Field, Plan, TypeId, Use};
use crate::convert::writer::ROOT_KEY;

pub fn plan<'d>(reader: &mut Reader<'d>) -> Plan<'d> {
    let mut planner = Planner::new(reader);
    let root = planner.root();
    planner.fill_bodies();
    let spare = planner.spare_definitions();
    planner.fill_bodies();
    Plan { types: planner.types, root, spare }
}

impl<'d> Planner<'_, 'd> {
    /// A file is always a map, and holds other data under a key.
    fn root(&mut self) -> Use<'d> {
        let demand = self.reader.demand_of(self.reader.document.data.root());
        let notes = self.reader.notes(demand);
        let choices = self.possible_choices(demand);
        let (objects, others): (Vec<Choice>, Vec<Choice>) =
            choices.iter().partition(|&&choice| self.reader.algebra.kind(choice) == Kind::Object);
        if others.is_empty() {
            return Use { target: self.type_of_demand(demand, "Root"), notes };
        }
        let are_others_refined =
            others.iter().any(|&it| it.case != self.reader.algebra.kind(it).whole());
        let mut members = self.members(&objects, "Root");
        if objects.iter().any(|&object| self.takes_any_root_value(object)) {
            if are_others_refined {
                let message = format!(
                    "data that is not an object goes under the key `{ROOT_KEY}`, which an object may have too, so such data is not checked unless `type` rules out objects"
                );
                self.reader.document.lose(self.reader.place_of(demand), message);
            }
        } else {
            let value = if objects.is_empty() {
                demand
            } else if !are_others_refined && self.reader.has_every_kind(&choices) {
                ANYTHING
            } else {
                self.reader.algebra.add_demand(Demand::Among(others.into()))
            };
            members.push(self.holder_of_value(value));
            let message = format!(
                "a MOTLY file holds keys, so data that is not an object goes under the key `{ROOT_KEY}`, unless `type` rules it out"
            );
            self.reader.document.lose(self.reader.place_of(demand), message);
        }
        let target = match members[..] {
            [only] => only,
            _ => self.add("Root", Body::Union(members)),
        };
        Use { target, notes }
    }

    fn takes_any_root_value(&self, choice: Choice) -> bool {
        let Case::Object(object) = &*self.reader.algebra.case(choice.case) else { return false };
        let lists_it = object.properties.iter().any(|property| property.name == ROOT_KEY);
        object.may_be_empty() && object.additional == ANYTHING && !lists_it
    }

    fn holder_of_value(&mut self, demand: DemandId) -> TypeId {
        let field = Field {
            name: ROOT_KEY,
            is_required: true,
            definition: self.use_of(demand, "Value"),
            exclusive_groups: Vec::new(),
            requires: Vec::new(),
        };
        self.add("NotAnObject", Body::Block(Block { fields: vec![field], additional: None }))
    }

    fn spare_definitions(&mut self) -> Vec<TypeId> {
        let document = &self.reader.document;
        let lists = DEFINITIONS.iter().filter_map(|it| document.keyword(document.data.root(), it));
        let definitions: Vec<_> =
            lists.filter_map(|it| document.members(it.node)).flatten().collect();
        let mut spare = Vec::new();
        for (name, member) in definitions {
            if !self.reader.has_read(member.node) {
                let demand = self.reader.demand_of(member.node);
                spare.push((name, demand));
            }
        }
        spare.into_iter().map(|(name, it)| self.use_of(it, &label_for_key(name)).target).collect()
    }
}
