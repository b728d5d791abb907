use super::{Context, Diagnostic, Form, Rule, Site, rule};
use crate::languages::meld::syntax::references::{Flaw, leading_name};
use crate::languages::meld::uses::Use;

rule! {
    /// A variable reference is malformed.
    ///
    /// A reference is `{{name}}`, with any fields and then at most one format:
    /// `{{user.name>>upper}}`. References do not nest, and a path variable takes neither field nor
    /// format. In prose and commands, braces that plainly belong to another language are not
    /// reported.
    "meld-invalid-reference": Error, Lint,
    bad: "@text name = \"Ada\"\n@text line = `{{name >> upper}}`",
    good: "@text name = \"Ada\"\n@text line = `{{name>>upper}}`",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let reference = usage.reference;
        let (message, help) = match reference.form {
            Form::Invalid(flaw) if is_meant_for_meld(usage, flaw) => explain(flaw),
            Form::Dollar if context.entry(reference.name)?.path.is_some() => {
                let rest = &context.text[reference.span.end()..];
                let has_field =
                    rest.strip_prefix('.').is_some_and(|it| !leading_name(it).is_empty());
                (has_field || rest.starts_with(">>(")).then_some((
                    "a path variable takes no field or format",
                    "only `/` and more of the path may follow it",
                ))?
            }
            _ => return None,
        };
        Some(Diagnostic::new(reference.span, message).with_help(help))
    })
}

fn is_meant_for_meld(usage: &Use, flaw: Flaw) -> bool {
    let reference = usage.reference;
    match usage.site {
        Site::Value => true,
        Site::String => false,
        Site::Prose if reference.is_in_code => false,
        // Code and JSON have braces of their own, but with blanks, colons or quotes in them.
        _ if reference.name.is_empty() => {
            matches!(usage.site, Site::Template | Site::Path)
                && !reference.raw.contains([' ', ':', '"'])
        }
        _ => match flaw {
            Flaw::Unclosed => {
                reference.raw[2..].starts_with(reference.name) && !reference.raw.contains(':')
            }
            Flaw::Name | Flaw::Field => {
                !reference.raw.trim_matches(['{', '}', ' ']).contains([' ', ':', '('])
            }
            _ => true,
        },
    }
}

fn explain(flaw: Flaw) -> (&'static str, &'static str) {
    match flaw {
        Flaw::Unclosed => ("this reference is never closed", "end it with `}}` on the same line"),
        Flaw::Nested => ("references do not nest", "name one variable: `{{name}}`"),
        Flaw::Name => ("this is not a variable's name", "use letters, digits and `_`"),
        Flaw::Field => ("a field here has no valid name", "write `{{name.field}}` or `{{name.0}}`"),
        Flaw::SpacedFormat => ("`>>` takes no spaces around it", "write `{{name>>format}}`"),
        Flaw::AfterFormat => {
            ("nothing may follow a format", "write any fields first, then one format")
        }
        Flaw::FormatName => ("no format follows `>>`", "write `{{name>>format}}`"),
        Flaw::FormatOutside => ("a format goes inside the braces", "write `{{name>>format}}`"),
    }
}
