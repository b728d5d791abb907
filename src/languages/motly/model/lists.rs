//! The lists of properties of all nodes, in one arena, so that a block costs no allocation.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::node::{NodeId, PropertyList};

/// Up to this many properties, a scan beats a hash table.
const SCANNED_PROPERTIES: usize = 12;

/// Each list has a run of `ids` whose length is a power of two, and moves when that is full.
#[derive(Debug, Default)]
pub struct PropertyLists {
    ids: Vec<NodeId>,
    /// For the start of each long list, its positions by name.
    positions: FxHashMap<u32, HashTable<u32>>,
}

fn room_for(count: u32) -> u32 {
    count.next_power_of_two().max(2)
}

impl PropertyLists {
    #[inline]
    pub fn get(&self, list: PropertyList) -> &[NodeId] {
        &self.ids[list.range()]
    }

    pub fn get_mut(&mut self, list: PropertyList) -> &mut [NodeId] {
        &mut self.ids[list.range()]
    }

    pub fn position<'a>(
        &self,
        list: PropertyList,
        name: &str,
        name_of: impl Fn(NodeId) -> &'a str,
    ) -> Option<usize> {
        let ids = self.get(list);
        if ids.len() <= SCANNED_PROPERTIES {
            return ids.iter().position(|&id| name_of(id) == name);
        }
        let has_name = |&position: &u32| name_of(ids[position as usize]) == name;
        let found = self.positions.get(&list.start)?.find(FxBuildHasher.hash_one(name), has_name);
        found.map(|&position| position as usize)
    }

    /// The list with `id` at its end, which replaces `list`.
    pub fn push<'a>(
        &mut self,
        mut list: PropertyList,
        id: NodeId,
        name_of: impl Fn(NodeId) -> &'a str,
    ) -> PropertyList {
        if list.count == 0 || list.count == room_for(list.count) {
            list = self.with_more_room(list);
        }
        self.ids[list.range().end] = id;
        list.count += 1;
        if list.count as usize > SCANNED_PROPERTIES {
            let ids = &self.ids[list.range()];
            let hash = |&position: &u32| FxBuildHasher.hash_one(name_of(ids[position as usize]));
            let positions = self.positions.entry(list.start).or_default();
            for position in positions.len() as u32..list.count {
                positions.insert_unique(hash(&position), position, hash);
            }
        }
        list
    }

    fn with_more_room(&mut self, list: PropertyList) -> PropertyList {
        let start = self.ids.len();
        self.ids.extend_from_within(list.range());
        self.ids.resize(start + room_for(list.count + 1) as usize, NodeId::ROOT);
        if list.count as usize > SCANNED_PROPERTIES
            && let Some(positions) = self.positions.remove(&list.start)
        {
            self.positions.insert(start as u32, positions);
        }
        PropertyList { start: start as u32, ..list }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_that_grow_and_go_keep_their_order() {
        let names = Vec::from_iter((0..20_000).map(|number| format!("k{number}")));
        let name_of = |id: NodeId| names[id.index()].as_str();
        let mut random = fastrand::Rng::with_seed(17);
        let mut lists = PropertyLists::default();
        let mut kept = vec![(PropertyList::default(), Vec::new()); 5];
        for id in (0..names.len()).map(NodeId::at) {
            let (list, expected) = &mut kept[random.usize(..5)];
            assert_eq!(lists.position(*list, name_of(id), name_of), None);
            *list = lists.push(*list, id, name_of);
            expected.push(id);
            assert_eq!(lists.get(*list), expected);
            let some = random.usize(..expected.len());
            assert_eq!(lists.position(*list, name_of(expected[some]), name_of), Some(some));
            if random.usize(..30) == 0 {
                *list = PropertyList::default();
                expected.clear();
            }
        }
    }
}
