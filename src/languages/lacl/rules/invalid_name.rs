use super::{Context, Diagnostic, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::languages::lacl::outline::WILDCARD;
use crate::languages::lacl::references::{ROOT_NAME, is_name};
use crate::languages::lacl::syntax::Statement;

rule! {
    /// A field, section or template has a name that LACL forbids.
    ///
    /// A name holds ASCII letters, digits and `_`, and does not start with a digit. `_` alone names
    /// only a section of a schema, and no section can be named `root`.
    ///
    /// The unsafe fix writes `_` for each hyphen, dot or space.
    "lacl-invalid-name": Error, Evaluation,
    bad: "max-size = 10",
    good: "max_size = 10",
}

fn check(Context { text, document, .. }: &Context) -> Vec<Diagnostic> {
    let templates = document.templates.iter().map(|template| (template.name, false));
    let members = document.bodies().flatten().filter_map(|statement| match *statement {
        Statement::Field(ref field) => Some((field.name, false)),
        Statement::Section { name, .. } => {
            (name.of(text) != WILDCARD || document.schema_mark.is_none()).then_some((name, true))
        }
        Statement::Insert { .. } => None,
    });
    templates
        .chain(members)
        .filter_map(|(span, is_section)| check_name(span, span.of(text), is_section))
        .capped()
}

fn check_name(span: Span, name: &str, is_section: bool) -> Option<Diagnostic> {
    if is_name(name) && !(is_section && name == ROOT_NAME) {
        return None;
    }
    let joined = name.replace(['-', '.', ' '], "_");
    let finding = Diagnostic::new(span, format!("{} cannot be a name here", code(name)));
    let help = match name {
        ROOT_NAME => "`root` is the whole file: its fields go above the first section",
        WILDCARD => "`_` names only a section of a schema",
        _ if is_section && name.contains(' ') => {
            "`#` starts a section, whose name is one word; comments start with `//`"
        }
        _ if is_name(&joined) => return Some(finding.correcting_to(&joined)),
        _ => "use ASCII letters, digits and `_`, and do not start with a digit",
    };
    Some(finding.with_help(help))
}
