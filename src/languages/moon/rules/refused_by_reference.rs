use super::{
    Diagnostic, Document, Edit, Entry, Kind, Rule, Span, Value, descendants, literal, rule,
};
use crate::languages::moon::reference::{Misreading, misreading, misreading_of_name};
use crate::languages::moon::syntax::Name;
use crate::text::{BOM, line_break_at};

rule! {
    /// The reference implementation cannot read something that motly can.
    ///
    /// It fails on a byte-order mark, on CRLF after a bare string or a heredoc's label, and on a
    /// heredoc that the file ends with no line break. It fails on a bare string or a name that holds
    /// a tab, a joiner, a special space or another character that does not print, or that starts
    /// with `./` and the like. It misreads one that starts with `\`, or with a number and a symbol,
    /// and takes a leading `<` for `@`. A name cannot be a duration, or hold an escaped space.
    ///
    /// The safe fix quotes a string on which it fails, and the unsafe fix one that it misreads.
    /// `motly fmt` removes the mark and adds the last line break.
    "moon-refused-by-reference": Warning, Lint,
    bad: "output: ./build",
    good: "output: \"./build\"",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let text = document.text;
    let mut findings: Vec<Diagnostic> =
        descendants(&document.items).filter_map(bare_string).collect();
    let names = descendants(&document.items).flat_map(|entry| [entry.name, entry.value.variable()]);
    findings.extend(names.flatten().filter_map(name));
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
    // Only a line feed ends a comment there.
    let runs_on = |comment: &Span| line_break_at(text, comment.end()) == Some("\r");
    let before_return = document.values().find(meets_return).map(|value| value.span);
    findings.extend(before_return.or(document.comments.iter().copied().find(runs_on)).map(
        |span| {
            refusal(Span::empty(span.end()), "a carriage return here")
                .with_help("save the file with LF line endings")
        },
    ));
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

fn misread(span: Span, misreading: Misreading, word: &str) -> Diagnostic {
    let what = match misreading {
        Misreading::Start | Misreading::Period => format!("a {word} that starts like this"),
        Misreading::SymbolAfterNumber => "a symbol right after a number".to_owned(),
        Misreading::Unprintable(it) => format!("U+{:04X} in a {word}", u32::from(it)),
        Misreading::SpaceInName => "white space in a name".to_owned(),
        Misreading::DurationAsName => "a duration as a name".to_owned(),
    };
    refusal(span, &what)
}

fn name(name: Name) -> Option<Diagnostic> {
    Some(misread(name.span, misreading_of_name(name.raw)?, "name").with_help("choose another name"))
}

fn bare_string(Entry { value, semicolon, .. }: &Entry) -> Option<Diagnostic> {
    let raw = (value.kind == Kind::Bare).then_some(value.raw)?;
    let misreading = misreading(raw)?;
    let finding = misread(value.span, misreading, "bare string").with_help("quote it");
    // A `;` after the quotes would be stray, and quoted spaces would look intended.
    let semicolon = semicolon.filter(|it| it.start() == value.span.end());
    let (span, gap) =
        semicolon.map_or((value.span, ""), |semicolon| (value.span.to(semicolon), " "));
    let edit = Edit::replace(span, literal::quote(&literal::unescape(raw)) + gap);
    Some(match misreading {
        _ if literal::without_padding(raw) != raw => finding,
        // The reference may have a reading of its own for these, which the quotes would change.
        Misreading::Start | Misreading::SymbolAfterNumber | Misreading::Unprintable('\n') => {
            finding.with_unsafe_fix("quote it", [edit])
        }
        _ => finding.with_safe_fix("quote it", [edit]),
    })
}
