use rustc_hash::FxHashSet;

use super::{Context, Diagnostic, Edit, Kind, Node, Rule, code, rule};
use crate::text::nearest;

rule! {
    /// A `@define` has the wrong body, field or parameters.
    ///
    /// A command's body is a `@run`, and its parameters, if it has parentheses, are one or more
    /// different names. Its fields are `about`, `meta`, `risk`, `risk.high`, `risk.med` and
    /// `risk.low`, and each holds a string.
    ///
    /// The unsafe fix corrects a misspelt field, or removes empty parentheses.
    "meld-invalid-definition": Error, Lint,
    bad: "@define today = \"date\"",
    good: "\
@define today = @run [date]
@define today.about = \"Prints the date\"",
}

const FIELDS: [&str; 6] = [".about", ".meta", ".risk", ".risk.high", ".risk.med", ".risk.low"];

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    for define in context.document.directives().filter(|it| it.kind == Kind::DefineDirective) {
        findings.extend(body(define));
        findings.extend(define.child(Kind::Parameters).and_then(parameters));
    }
    findings
}

fn body(define: &Node) -> Option<Diagnostic> {
    let value = define.value()?;
    let Some(field) = define.child(Kind::Field) else {
        return (value.kind != Kind::Run).then(|| {
            Diagnostic::new(value.span, "the body of a command must be a `@run`")
                .with_help("write `@run [command]`")
        });
    };
    if !FIELDS.contains(&field.raw) {
        let finding =
            Diagnostic::new(field.span, format!("a command has no field {}", code(field.raw)));
        let help = format!("the fields are `{}`", FIELDS.join("`, `"));
        return Some(finding.with_help(help).did_you_mean(nearest(field.raw, FIELDS)));
    }
    let misfit = define.child(Kind::Parameters).or((value.kind != Kind::String).then_some(value))?;
    Some(
        Diagnostic::new(misfit.span, format!("`{}` holds a string and no more", field.raw))
            .with_help(format!("write `@define name{} = \"text\"`", field.raw)),
    )
}

fn parameters(list: &Node) -> Option<Diagnostic> {
    let mut seen = FxHashSet::default();
    if let Some(twin) = list.items().find(|parameter| !seen.insert(parameter.raw)) {
        let message = format!("there is already a parameter {}", code(twin.raw));
        return Some(Diagnostic::new(twin.span, message).with_help("rename or remove it"));
    }
    seen.is_empty().then(|| {
        Diagnostic::new(list.span, "a list of parameters cannot be empty")
            .with_help("remove the parentheses")
            .with_unsafe_fix("remove the parentheses", [Edit::delete(list.span)])
    })
}
