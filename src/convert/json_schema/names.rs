//! Names for types.

use rustc_hash::{FxHashMap, FxHashSet};

use super::case::Kind;
use crate::languages::motly::syntax::literal::is_bare;

/// The built-in types, and the words that mean something else where a type's name stands.
const RESERVED: [&str; 10] =
    ["string", "number", "integer", "boolean", "date", "flag", "tag", "any", "accept", "reject"];
const MAX_LABEL_CHARACTERS: usize = 80;

/// `max-age` becomes `MaxAge`.
pub fn label_for_key(key: &str) -> String {
    let words = key.split(|c: char| !c.is_alphanumeric());
    let capitalised = words.flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    let label: String = capitalised.take(MAX_LABEL_CHARACTERS).collect();
    if label.starts_with(char::is_alphabetic) { label } else { format!("Type{label}") }
}

/// The author's name, if it can stand as it is.
pub fn label_for_definition(name: &str) -> String {
    let is_usable =
        is_bare(name) && name.starts_with(char::is_alphabetic) && !RESERVED.contains(&name);
    if is_usable { name.to_owned() } else { label_for_key(name) }
}

/// The label for a part of a type, such as `HostsItem`.
pub fn label_for_part(whole: &str, part: &str) -> String {
    label_for_key(whole) + part
}

/// The part of a name that tells a member of a union from the others.
pub fn noun_for(kind: Kind) -> &'static str {
    match kind {
        Kind::Null => "Null",
        Kind::Boolean => "Boolean",
        Kind::Number => "Number",
        Kind::String => "String",
        // Only its elements need a name.
        Kind::Array => "",
        Kind::Object => "Object",
    }
}

#[derive(Default)]
pub struct Names {
    taken: FxHashSet<String>,
    /// The last number that each label has been given.
    numbers: FxHashMap<String, usize>,
}

impl Names {
    /// The label, with a number if another type has it.
    pub fn claim(&mut self, label: &str) -> String {
        let number = self.numbers.entry(label.to_owned()).or_insert(1);
        let mut name = label.to_owned();
        while !self.taken.insert(name.clone()) {
            *number += 1;
            name = format!("{label}{number}");
        }
        name
    }
}
