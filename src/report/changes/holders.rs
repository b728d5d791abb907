//! Names many stacks and files in a few words.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use crate::diff::Holder;
use crate::text::plural;

const MAX_NAMED: usize = 8;
/// Fewer members of a family are quicker to read by name.
const MIN_FAMILY: usize = 4;
const MAX_EXCEPTIONS: usize = 3;

/// Makes users' text safe for a format.
pub type Quote<'q> = &'q dyn Fn(&str) -> String;

/// The stacks that one `each` makes, such as `tenants/acme`, by the part before the slash.
pub struct Families<'h>(IndexMap<&'h str, Vec<&'h Holder>>);

fn family_of(holder: &Holder) -> Option<&str> {
    let Holder::Stack(name) = holder else { return None };
    Some(name.split_once('/')?.0)
}

impl<'h> Families<'h> {
    pub fn of(holders: &'h [Holder]) -> Self {
        let mut families: IndexMap<&str, Vec<&Holder>> = IndexMap::new();
        for holder in holders {
            if let Some(family) = family_of(holder) {
                families.entry(family).or_default().push(holder);
            }
        }
        Self(families)
    }

    /// Names a family in place of its members, if all or nearly all of them are among the holders.
    pub fn name(&self, holders: &[Holder], quote: Quote) -> String {
        let present = FxHashSet::from_iter(holders);
        let mut whole_families: IndexMap<&str, String> = IndexMap::new();
        for (family, own) in &Families::of(holders).0 {
            let members = self.0.get(family).into_iter().flatten();
            let missing = Vec::from_iter(members.filter(|it| !present.contains(*it)));
            if own.len() >= MIN_FAMILY && missing.len() <= MAX_EXCEPTIONS {
                let mut size = plural(own.len(), "stack");
                if !missing.is_empty() {
                    let names = Vec::from_iter(missing.iter().map(|it| quote(it.name())));
                    size += &format!(", all but {}", names.join(", "));
                }
                whole_families
                    .insert(family, format!("{} ({size})", quote(&format!("{family}/*"))));
            }
        }
        let is_covered =
            |it: &&Holder| family_of(it).is_some_and(|it| whole_families.contains_key(it));
        let others = Vec::from_iter(holders.iter().filter(|it| !is_covered(it)).map(Holder::name));
        let mut parts = Vec::from_iter(whole_families.into_values());
        if !others.is_empty() {
            parts.push(listed(&others, quote));
        }
        parts.join(", ")
    }
}

pub fn listed(names: &[&str], quote: Quote) -> String {
    first_of(names, MAX_NAMED, quote)
}

/// With how many more there are.
pub fn first_of(names: &[&str], count: usize, quote: Quote) -> String {
    let first = Vec::from_iter(names.iter().take(count).map(|name| quote(name))).join(", ");
    match names.len().saturating_sub(count) {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Such as "2 stacks and 1 file".
pub fn counted<'h>(holders: impl Iterator<Item = &'h Holder>) -> String {
    let (stacks, files): (Vec<&Holder>, Vec<&Holder>) = holders.partition(|it| it.is_stack());
    let counts = [(stacks.len(), "stack"), (files.len(), "file")].into_iter();
    let parts = counts.filter(|(count, _)| *count > 0).map(|(count, noun)| plural(count, noun));
    Vec::from_iter(parts).join(" and ")
}
