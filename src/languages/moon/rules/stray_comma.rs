use super::{Diagnostic, Document, Edit, Entry, Kind, Rule, Span, Value, rule};
use crate::engine::Capped;
use crate::languages::moon::syntax;
use crate::text::has_line_break;

rule! {
    /// A comma is used to separate values.
    ///
    /// Commas are plain text. `[1, 2]` holds `1` and the string `", 2"`, and `[red, green]` holds
    /// one string. This reports a comma that touches the value before it, a list on one line whose
    /// only string is single words between commas, and a list whose strings end in commas. Quote a
    /// string whose commas are meant.
    ///
    /// The unsafe fix writes Moon's own separators.
    "moon-stray-comma": Warning, Doubt,
    bad: "ports: [80, 443]",
    good: "ports: [80 443]\ncolours: [red; green]",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let after_values = document
        .sequences()
        .flat_map(|entries| entries.windows(2))
        .filter_map(|pair| after_value(document, &pair[0], &pair[1]));
    let lists = document.values().filter(|value| value.kind == Kind::List);
    after_values.chain(lists.flat_map(inside_strings)).capped()
}

fn finding(comma: usize, replacement: &str) -> Diagnostic {
    let comma = Span::sized(comma, 1);
    Diagnostic::new(comma, "this comma separates nothing: it is a part of the text")
        .with_help("separate values with spaces, and end a bare string with `;`")
        .with_unsafe_fix("replace the comma", [Edit::replace(comma, replacement)])
}

fn after_value(document: &Document, left: &Entry, right: &Entry) -> Option<Diagnostic> {
    let rest = right.span.of(document.text).strip_prefix(',')?;
    let is_spaced = rest.is_empty() || rest.starts_with(' ');
    if left.value.span.end() != right.span.start() {
        return None;
    }
    let finding = finding(right.span.start(), if is_spaced { "" } else { " " });
    let is_sound = match right.name {
        Some(name) => parses(&format!("a: {{{}: 1}}", &name.raw[1..])),
        None => are_elements(rest),
    };
    Some(Diagnostic { fix: finding.fix.filter(|_| is_sound), ..finding })
}

/// What followed a comma was text, and may be no name or value when it stands alone.
fn parses(text: &str) -> bool {
    syntax::parse(text, Default::default()).errors.is_empty()
}

fn are_elements(text: &str) -> bool {
    parses(&format!("a: [{text}\n]"))
}

fn inside_strings(list: &Value) -> Vec<Diagnostic> {
    let is_text = |value: &&Value| {
        value.kind == Kind::Bare && !value.raw.contains('\\') && !value.raw.starts_with(',')
    };
    let strings = list.entries.iter().map(|entry| &entry.value);
    if let [Entry { value, semicolon: None, .. }] = &list.entries[..]
        && is_text(&value)
        && !has_line_break(list.raw)
    {
        let is_words = value.raw.split(',').all(|part| !part.trim().contains(' '));
        let comma = value.raw.find(',').filter(|_| is_words);
        let words: Vec<&str> =
            value.raw.split(',').map(str::trim).filter(|word| !word.is_empty()).collect();
        let edit = Edit::replace(value.span, words.join("; "));
        return Vec::from_iter(comma.map(|at| {
            let finding = Diagnostic { fix: None, ..finding(value.span.start() + at, "") };
            match are_elements(&edit.content) {
                true => finding.with_unsafe_fix("replace the commas", [edit]),
                false => finding,
            }
        }));
    }
    // Lines of prose may end in commas too, but hardly all of them.
    let with_comma: Vec<&Value> =
        strings.filter(is_text).filter(|value| value.raw.ends_with(',')).collect();
    match with_comma.len() + 1 >= list.entries.len() {
        true => with_comma.iter().map(|value| finding(value.span.end() - 1, "")).collect(),
        false => Vec::new(),
    }
}
