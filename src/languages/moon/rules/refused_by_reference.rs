use super::{
    Diagnostic, Document, Edit, Entry, Kind, Rule, Span, Value, descendants, literal, rule,
};
use crate::text::BOM;

rule! {
    /// The reference implementation cannot read something that motly can.
    ///
    /// It fails on a byte-order mark, on CRLF after a bare string or a heredoc's label, and on a
    /// heredoc that the file ends with no line break. It fails on a bare string that holds a tab or
    /// another control character, or starts with `\`, with `./` and the like, or with a number and
    /// a symbol. And it takes a leading `<` for `@`.
    ///
    /// The safe fix quotes the string. `motly fmt` removes the mark and adds the last line break.
    "moon-refused-by-reference": Warning, Lint,
    bad: "output: ./build",
    good: "output: \"./build\"",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let text = document.text;
    let mut findings: Vec<Diagnostic> =
        descendants(&document.items).filter_map(bare_string).collect();
    if text.starts_with(BOM) {
        findings.push(
            refusal(Span::sized(0, BOM.len()), "a byte-order mark")
                .with_help("`motly fmt` removes it"),
        );
    }
    let meets_return = |value: &&Value| {
        matches!(value.kind, Kind::Bare | Kind::Boolean | Kind::Heredoc)
            && text[value.span.end()..].starts_with('\r')
    };
    findings.extend(document.values().find(meets_return).map(|value| {
        refusal(Span::empty(value.span.end()), "a carriage return here")
            .with_help("save the file with LF line endings")
    }));
    let last = document.items.last().map(|item| &item.value);
    if last.is_some_and(|value| value.kind == Kind::Heredoc && value.span.end() == text.len()) {
        findings.push(
            refusal(Span::empty(text.len()), "a heredoc without a last line break")
                .with_help("`motly fmt` adds it"),
        );
    }
    findings
}

fn refusal(span: Span, what: &str) -> Diagnostic {
    Diagnostic::new(span, format!("Moon's reference implementation cannot read {what}"))
}

fn bare_string(Entry { value, semicolon, .. }: &Entry) -> Option<Diagnostic> {
    let raw = (value.kind == Kind::Bare).then_some(value.raw)?;
    let after_number = raw.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.".contains(c));
    let what = if raw.starts_with(['\\', '<'])
        || raw.strip_prefix('.').is_some_and(|rest| {
            !rest.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit() || "+-".contains(c))
        }) {
        "a bare string that starts like this"
    } else if after_number != raw
        && after_number.starts_with(|c: char| !c.is_ascii() && !c.is_alphanumeric())
    {
        "a symbol right after a number"
    } else if raw.contains(|c: char| c.is_control() && c != '\n') {
        "a tab or another control character in a bare string"
    } else {
        return None;
    };
    let finding = refusal(value.span, what).with_help("quote it");
    // A `;` after the quotes would be stray, and quoted spaces would look intended.
    let (span, gap) =
        semicolon.map_or((value.span, ""), |semicolon| (value.span.to(semicolon), " "));
    let edit = Edit::replace(span, literal::quote(&literal::unescape(raw)) + gap);
    Some(match literal::without_padding(raw) == raw {
        true => finding.with_safe_fix("quote it", [edit]),
        false => finding,
    })
}
