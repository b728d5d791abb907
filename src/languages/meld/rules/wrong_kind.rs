use rustc_hash::FxHashSet;

use super::context::is_in_capitals;
use super::{Context, Diagnostic, Entry, Form, Kind, Rule, Site, Span, code, rule};
use crate::text::clip;

rule! {
    /// A name is used as another kind of variable than it is.
    ///
    /// Text and data are written `{{name}}`, and paths and commands `$name`. Only data has fields,
    /// and `++` does not join objects or arrays.
    "meld-wrong-kind": Error, Lint,
    bad: "@path docs = \"$./docs\"\n@run [ls {{docs}}]",
    good: "@path docs = \"$./docs\"\n@run [ls $docs]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let joined = context.each_node(|node| (node.kind == Kind::Concatenation).then(|| node.items()));
    let joined: FxHashSet<Span> =
        joined.into_iter().flatten().map(|operand| operand.span).collect();
    let mut findings = context.each_use(|usage| {
        let reference = usage.reference;
        let is_text =
            usage.site == Site::String || (usage.site == Site::Prose && reference.is_in_code);
        let entry = context.entry(reference.name).filter(|_| !usage.is_parameter && !is_text)?;
        let (problem, help) = match reference.form {
            Form::Braced { .. } if !entry.is_value() => {
                ("not text or data", "write `$name`, inside brackets")
            }
            Form::Braced { has_fields: true, .. } if entry.data.is_none() => {
                ("which has no fields", "define it with `@data`")
            }
            Form::Braced { has_fields: false, .. }
                if entry.data == Some(true)
                    && !entry.is_text
                    && joined.contains(&reference.span) =>
            {
                ("which `++` cannot join", "use it in a template in backticks")
            }
            // In a command, a name in capitals is more likely the shell's.
            Form::Dollar if usage.site == Site::Command && is_in_capitals(reference.name) => {
                return None;
            }
            Form::Dollar if entry.path.is_none() && entry.command.is_none() => {
                ("not a path", "write `{{name}}`")
            }
            _ => return None,
        };
        Some(finding(reference.span, reference.name, entry, problem, help))
    });
    findings.extend(context.uses.calls.iter().filter_map(|call| {
        let entry = context.entry(call.name).filter(|entry| entry.command.is_none())?;
        let is_program = entry.path.is_some() && call.arguments.is_none();
        (!is_program).then(|| {
            finding(
                call.name_span,
                call.name,
                entry,
                "not a command",
                "define a command with `@define`",
            )
        })
    }));
    findings
}

fn finding(span: Span, name: &str, entry: &Entry, problem: &str, help: &str) -> Diagnostic {
    Diagnostic::new(span, format!("{} is {}, {problem}", code(name), entry.description()))
        .with_help(help.replace("name", &clip(name, 40)))
}
