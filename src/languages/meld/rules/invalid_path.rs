use super::{Context, Diagnostic, Kind, Rule, rule};
use crate::languages::meld::paths::{Flaw, Start, Written};

rule! {
    /// A path breaks Meld's rules for paths.
    ///
    /// A `@path` starts with `$PROJECTPATH/`, `$./`, `$HOMEPATH/` or `$~/`. A path in brackets may
    /// also start with a path variable, or be a file name alone or a URL. No path is empty or holds
    /// `.`, `..` or a backslash as a step, and a section after `#` has a name.
    "meld-invalid-path": Error, Lint,
    bad: "@path docs = \"../docs\"",
    good: "@path docs = \"$PROJECTPATH/docs\"",
}

const ANCHORS: &str = "start it with `$PROJECTPATH/` or `$HOMEPATH/`";

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_node(|node| {
        let path = Written::of(context.text, node)?;
        let (message, help) = match path.split() {
            Err(Flaw::Empty) => ("this path is empty", "name a file"),
            Err(Flaw::NoSlashAfterVariable) => {
                ("a `/` must follow the special path variable", "write `$./name` or `$~/name`")
            }
            Err(Flaw::Dots) => {
                ("a path cannot hold `.` or `..`", "name each folder on the way down")
            }
            Err(Flaw::Backslash) => {
                ("a path cannot hold a backslash", "separate its parts with `/`")
            }
            Err(Flaw::Unanchored) => ("this path does not start with a path variable", ANCHORS),
            Ok((Start::Bare | Start::Variable(_) | Start::Unknown, _))
                if node.kind == Kind::PathDirective =>
            {
                ("a `@path` must start with a special path variable", ANCHORS)
            }
            Ok(_) if path.section?.of(context.text).is_empty() => {
                ("no section follows the `#`", "name a heading, or remove the `#`")
            }
            Ok(_) => return None,
        };
        Some(Diagnostic::new(path.span, message).with_help(help))
    })
}
