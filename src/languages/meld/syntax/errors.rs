//! The words for each syntax error.

use super::{Kind, Node};
use crate::diagnostic::Diagnostic;
use crate::text::{Edit, Span, code};

const VALUES: &str = "write a quoted string, a `{{variable}}`, `@embed [path]` or `@run [command]`";
const NAMES: &str = "a name has letters, digits and `_`, and does not start with a digit";

fn error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::syntax_error(span, message)
}

/// The grammar has a node for every mistake but a NUL character.
pub fn unreadable(text: &str, near: usize) -> Diagnostic {
    let (span, what) = match text.find('\0') {
        Some(at) => (Span::sized(at, 1), "a NUL character"),
        None => (Span::empty(near), "this"),
    };
    error(span, format!("{what} cannot stand in a Meld file")).with_help("remove it")
}

pub fn unclosed(node: &Node) -> Diagnostic {
    let raw = node.raw.trim_ascii_start();
    let (what, width, help) = if node.kind == Kind::UnclosedFence {
        let width = raw.len() - raw.trim_start_matches('`').len();
        ("fence", width, format!("end it with a line of exactly {width} backticks"))
    } else if raw.starts_with("[[") {
        ("`[[`", 2, "end it with `]]`".to_owned())
    } else if raw.starts_with('[') {
        ("`[`", 1, "end it with `]`; brackets inside it must be paired or quoted".to_owned())
    } else {
        ("string", 1, format!("end it with {}; there are no escapes", code(&raw[..1])))
    };
    error(Span::sized(node.span.end() - raw.len(), width), format!("this {what} is never closed"))
        .with_help(help)
}

pub fn bare_word(node: &Node) -> Diagnostic {
    error(node.span, format!("{} is not a value", code(node.raw)))
        .with_help("put text in quotes, and a variable in `{{ }}`")
}

pub fn trailing_comma(comma: Span) -> Diagnostic {
    error(comma, "only an array may end with a comma")
        .with_help("remove the comma")
        .with_unsafe_fix("remove the comma", [Edit::delete(comma)])
}

/// The directive cannot go on at `at`, after the children that `parent` has so far.
pub fn missing(text: &str, parent: &Node, at: usize) -> Diagnostic {
    let span =
        Span::sized(at, text[at..].chars().next().filter(|c| *c > ' ').map_or(0, char::len_utf8));
    let Some(last) = parent.children.last() else { return error(span, "expected more here") };
    if parent.is_list() {
        return missing_in_list(text, parent, last, span);
    }
    let runs_into_name = last.span.end() == at && span != Span::empty(at);
    let (expected, help) = match (last.kind, last.raw) {
        (Kind::Name, _) if runs_into_name => ("`=`", NAMES),
        (Kind::Name | Kind::Field | Kind::Schema | Kind::Parameters, _) => {
            ("`=`", "write `= value` after the name, on the same line")
        }
        (Kind::Key | Kind::VariableKey, _) => {
            ("`:`", "write `key: value`, and quote a key that is not a plain name")
        }
        (Kind::Language | Kind::Arguments, _) | (_, "@run") => {
            ("a command in brackets", "write `@run [command]`")
        }
        (Kind::ImportList | Kind::EmbedList, _) => {
            ("`from`", "write `from [path]` after the names")
        }
        (_, "@embed" | "@import" | "from") => ("a path in brackets", "write `[file.md]`"),
        (_, "@call") => ("the name of an API", "write `@call api.method`"),
        (_, "++") => ("a value after `++`", "keep both sides of `++` on one line"),
        (_, ":") if parent.kind != Kind::Pair => ("the name of a schema", NAMES),
        (_, "=" | ":") if parent.kind == Kind::PathDirective => {
            ("a path in quotes", "write `\"$PROJECTPATH/folder\"`")
        }
        (_, "=" | ":") => ("a value", VALUES),
        (_, "as") if parent.kind == Kind::EmbedDirective => {
            ("a heading level", "write one to six `#`, as in `as ##`")
        }
        (_, "under") => ("a heading", "write the heading's text after `under`"),
        _ => ("a name", NAMES),
    };
    error(span, format!("expected {expected}")).with_help(help)
}

fn missing_in_list(text: &str, list: &Node, last: &Node, span: Span) -> Diagnostic {
    let opener = &list.children[0];
    let closer = match opener.raw {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        _ => "}}",
    };
    let (item, help) = match list.kind {
        _ if last.kind != Kind::Mark => ("`,`", "put a comma between items, and close the list"),
        Kind::Array => ("a value", VALUES),
        Kind::Object => ("a key", "write `key: value`"),
        _ => ("a name", NAMES),
    };
    let is_remark = ["#", ">>", "//"].iter().any(|mark| text[span.start()..].starts_with(mark));
    error(span, format!("expected {item} or `{closer}`"))
        .with_related(opener.span, "opened here")
        .with_help(if is_remark { "a comment cannot stand inside a directive" } else { help })
}
