use super::{Diagnostic, Item, Program, Rule, rule};
use crate::engine::Capped;
use crate::languages::motion::syntax::Kind;
use crate::text::Edit;

rule! {
    /// Motion's reader and its specification disagree about a literal.
    ///
    /// The reader does not end a string at `\\"`, turns `\\n`, `\\r` and `\\t` into control
    /// characters, and refuses the characters `\;`, `\)` in a list and `\]` in an array.
    /// `motly fmt` leaves everything from a string that ends in `\\"` as it is typed.
    ///
    /// The safe fix spells such a character by its name or code.
    "motion-reader-conflict": Warning, Lint,
    bad: "(print \"C:\\\\temp\")",
    good: "(print #\"C:\\temp\")",
}

fn check(program: &Program) -> Vec<Diagnostic> {
    let in_lists = program.each_item(|list| {
        Some(list.children.iter().filter_map(|item| string(item).or_else(|| character(list, item))))
    });
    in_lists.into_iter().flatten().capped()
}

fn string(item: &Item) -> Option<Diagnostic> {
    let is_misread = |(at, _)| item.raw[at + 2..].starts_with(['n', 'r', 't']);
    let message = if item.runs_on_in_reader() {
        "Motion's reader does not end this string, because a backslash stands before its quote"
    } else if item.kind == Kind::String && item.raw.match_indices("\\\\").any(is_misread) {
        "Motion's reader takes a `\\\\` before `n`, `r` or `t` for the start of an escape"
    } else {
        return None;
    };
    let help = "write a raw string, `#\"...\"`, with single backslashes";
    Some(Diagnostic::new(item.span, message).with_help(help))
}

fn character(list: &Item, item: &Item) -> Option<Diagnostic> {
    let spelling = match (item.word(), list.kind) {
        ("\\;", _) => "\\semicolon",
        ("\\)", Kind::List | Kind::ImplicitList) => "\\u29",
        ("\\]", Kind::Array) => "\\u5D",
        _ => return None,
    };
    Some(
        Diagnostic::new(item.span, format!("Motion's reader refuses `{}` here", item.raw))
            .with_help(format!("write `{spelling}`"))
            .with_safe_fix("spell the character out", [Edit::replace(item.span, spelling)]),
    )
}
