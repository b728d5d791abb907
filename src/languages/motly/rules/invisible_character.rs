use super::{Context, Diagnostic, Edit, Rule, Span, ValueKind, rule};
use crate::engine::Capped;
use crate::text::{content_start, is_invisible};

rule! {
    /// The text holds a character that cannot be seen.
    ///
    /// Bidirectional controls can make a line read differently from how it looks, and zero-width
    /// characters make equal-looking keys differ. Joiners and direction marks next to a non-ASCII
    /// character are not reported, because emoji and many scripts need them.
    ///
    /// In double quotes and backticks, the safe fix writes the character as a `\uXXXX` escape.
    /// Elsewhere the unsafe fix removes it.
    "invisible-character": Warning, Lint,
    bad: "role = \"ad\u{200b}min\"\n",
    good: "role = \"admin\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let text = context.text;
    if text.is_ascii() {
        return Vec::new();
    }
    let strings = context.values().filter(|(_, value)| matches!(value.kind, ValueKind::Escaped(_)));
    let mut escapable: Vec<Span> = strings
        .map(|(_, value)| value.span)
        .chain(context.backtick_names.iter().map(|name| name.span))
        .collect();
    escapable.sort_unstable();
    let hidden = text
        .char_indices()
        .filter(|&(at, character)| is_invisible(character) && at >= content_start(text));
    hidden
        .map(|(at, character)| (Span::sized(at, character.len_utf8()), character))
        .filter(|&(span, character)| !serves_a_script(text, span, character))
        .map(|(span, character)| {
            let code_point = u32::from(character);
            let sort = if matches!(code_point, 0x61c | 0x200e | 0x200f | 0x202a..=0x202e | 0x2066..=0x2069) { "a bidirectional control" } else { "a zero-width character" };
            let finding = Diagnostic::new(span, format!("U+{code_point:04X} is {sort}, and cannot be seen"));
            let enclosing = escapable[..escapable.partition_point(|string| string.start() < span.start())].last();
            if text[..span.start()].ends_with('\\') {
                finding.with_help("remove it")
            } else if enclosing.is_some_and(|string| string.contains(span.start())) {
                let escape = format!("\\u{code_point:04X}");
                finding.with_help(format!("remove it, or write `{escape}`")).with_safe_fix("write it as an escape", [Edit::replace(span, escape)])
            } else {
                finding.with_help("remove it").with_unsafe_fix("remove it", [Edit::delete(span)])
            }
        })
        .capped()
}

fn serves_a_script(text: &str, span: Span, character: char) -> bool {
    let is_script = |c: char| c > '\u{24f}' && !is_invisible(c);
    matches!(character, '\u{61c}' | '\u{200c}'..='\u{200f}')
        && (text[..span.start()].ends_with(is_script) || text[span.end()..].starts_with(is_script))
}
