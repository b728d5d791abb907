//! Lays out statements and their annotations, in the many ways that Malloy allows.

use fastrand::Rng;

use crate::chance::Chance;
use crate::model::Tag;

/// Stands on each line that holds the mistake, until the text is whole.
pub const FAULT_MARK: &str = "\u{1}";

const COMMENTS: &[&str] =
    &["// # bar_chart", "-- it's { open", "/* # hidden\n   nest: x is { */", "// aggregate: total"];
const PROSE: &[&str] = &["#\" What's sold, by month.", "#(doc) Net of tax; see #4."];

/// One item of a statement such as `group_by:`.
pub struct Entry {
    pub keyword: &'static str,
    /// MOTLY statements, in the order in which they must apply.
    pub tags: Vec<String>,
    pub name: Option<String>,
    pub value: String,
}

pub struct Layout {
    pub rng: Rng,
    pub may_use_blocks: bool,
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}

impl Layout {
    /// A tag's keys stay in its braces, or follow it as statements of their own.
    pub fn spell(&mut self, tags: &[Tag]) -> Vec<String> {
        let mut statements = Vec::new();
        for Tag { head, keys, faulty_keys } in tags {
            let mark = |is_faulty: bool| if is_faulty { FAULT_MARK } else { "" };
            let head_mark = mark(faulty_keys.is_some());
            let name = head.rsplit(' ').next().unwrap().split('=').next().unwrap();
            let kept =
                if self.rng.happens(60) { keys.len() } else { self.rng.usize(..=keys.len()) };
            let (inside, outside) = keys.split_at(kept);
            if !inside.is_empty() {
                statements.push(self.with_keys(head, inside) + head_mark);
            } else if outside.is_empty() || name != head || self.rng.bool() {
                statements.push(head.clone() + head_mark);
            }
            for (key, index) in outside.iter().zip(kept..) {
                // The first key names the tag, if nothing before it has.
                let is_first = index == 0 && !statements.contains(&(head.clone() + head_mark));
                let mark = mark(faulty_keys.is_some_and(|count| index < count || is_first));
                statements.push(match self.rng.bool() {
                    true => format!("{name}.{key}{mark}"),
                    false => format!("{name} {{ {key} }}{mark}"),
                });
            }
        }
        statements
    }

    fn with_keys(&mut self, head: &str, keys: &[String]) -> String {
        let keys = keys.join(*self.rng.pick(&[" ", " ", ", "]));
        if self.rng.happens(80) {
            format!("{head} {{ {keys} }}")
        } else {
            format!("{head}{{{keys}}}")
        }
    }

    /// Removes and gives any number of the first tags.
    pub fn take_some(&mut self, tags: &mut Vec<String>) -> Vec<String> {
        let count = match self.rng.u8(..3) {
            0 => 0,
            1 => tags.len(),
            _ => self.rng.usize(..=tags.len()),
        };
        tags.drain(..count).collect()
    }

    /// Whole lines, each with its line break.
    fn annotations(&mut self, tags: &[String]) -> String {
        let mut text = String::new();
        if !tags.is_empty() && self.may_use_blocks && self.rng.happens(10) {
            text = format!("#|\n{}\n|#\n", indented(&tags.join("\n")));
        } else {
            for line in tags.chunk_by(|_, _| self.rng.happens(30)) {
                text += &format!("# {}\n", line.join(" "));
            }
        }
        for extras in [PROSE, COMMENTS] {
            if !tags.is_empty() && self.rng.happens(5) {
                text += &format!("{}\n", self.rng.pick(extras));
            }
        }
        text
    }

    fn item(&mut self, Entry { mut tags, name, value, .. }: Entry) -> String {
        let Some(name) = name else { return self.annotations(&tags) + &value };
        if tags.is_empty() || self.rng.happens(70) {
            return format!("{}{name} is {value}", self.annotations(&tags));
        }
        let (above, before_is) = (self.take_some(&mut tags), self.take_some(&mut tags));
        let mut text = self.annotations(&above) + &name;
        text += &match before_is.is_empty() {
            true => " is".to_owned(),
            false => format!("\n{}", indented(&(self.annotations(&before_is) + "is"))),
        };
        match &tags[..] {
            [] => format!("{text} {value}"),
            [tag] if self.rng.bool() => format!("{text} # {tag}\n{}", indented(&value)),
            _ => format!("{text}\n{}", indented(&(self.annotations(&tags) + &value))),
        }
    }

    /// The entries share their keyword. A tag above it applies to them all.
    pub fn statement(&mut self, mut entries: Vec<Entry>) -> String {
        let keyword = entries[0].keyword;
        let is_shared = |&(index, tag): &(usize, &String)| {
            entries.iter().all(|entry| entry.tags.get(index) == Some(tag))
        };
        let shared = entries[0].tags.iter().enumerate().take_while(is_shared);
        let mut shared: Vec<String> = shared.map(|(_, tag)| tag.clone()).collect();
        let hoisted = if self.rng.happens(40) { shared } else { self.take_some(&mut shared) };
        for entry in &mut entries {
            entry.tags.drain(..hoisted.len());
        }
        let items: Vec<String> = entries.into_iter().map(|entry| self.item(entry)).collect();
        let above = self.annotations(&hoisted);
        let fits_beside_keyword = !items.iter().any(|item| item.starts_with('#'));
        if fits_beside_keyword && self.rng.happens(75) {
            format!("{above}{keyword}: {}", items.join(", "))
        } else {
            let separator = *self.rng.pick(&["\n", ",\n"]);
            format!("{above}{keyword}:\n{}", indented(&items.join(separator)))
        }
    }

    pub fn statements(&mut self, entries: Vec<Entry>) -> Vec<String> {
        let mut groups: Vec<Vec<Entry>> = Vec::new();
        for entry in entries {
            match groups.last_mut() {
                Some(group) if group[0].keyword == entry.keyword && self.rng.happens(65) => {
                    group.push(entry);
                }
                _ => groups.push(vec![entry]),
            }
        }
        groups.into_iter().map(|group| self.statement(group)).collect()
    }

    pub fn braces(&mut self, statements: &[String]) -> String {
        // Whatever follows an annotation or a comment on its line becomes part of it.
        let ends_in_code = |text: &str| {
            let last_line = text.lines().last().unwrap();
            !last_line.contains('#') && !last_line.contains("//")
        };
        let fit_one_line = statements.iter().all(|it| !it.contains('\n') && ends_in_code(it));
        if fit_one_line && self.rng.happens(50) {
            return format!("{{ {} }}", statements.join(*self.rng.pick(&[" ", "; "])));
        }
        let mut text = String::from("{\n");
        for statement in statements {
            text += &indented(statement);
            if ends_in_code(statement) {
                match self.rng.u8(..20) {
                    0..2 => text += ";",
                    2 => text += &format!(" {}", self.rng.pick(COMMENTS)),
                    3 => text += "\n",
                    _ => {}
                }
            }
            text += "\n";
        }
        text + "}"
    }
}
