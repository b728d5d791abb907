use super::{Context, Diagnostic, Entry, Form, Kind, QUOTES, Rule, Site, code, rule};
use crate::languages::meld::uses::Use;

rule! {
    /// A directive uses a variable that is not defined.
    ///
    /// A definition anywhere in the file or its imports counts, and so does any name that starts
    /// with `ENV_`. In a command, `$name` may be the shell's and is not reported. Nothing is
    /// reported while an import that cannot be followed might define the name.
    ///
    /// The unsafe fix writes the name that was probably meant.
    "meld-undefined-variable": Error, Lint,
    bad: "@run [echo {{greeting}}]",
    good: "@text greeting = \"hi\"\n@run [echo {{greeting}}]",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let name = usage.reference.name;
        let (what, help, fits): (_, _, fn(&Entry) -> bool) =
            match (usage.reference.form, usage.site) {
                (_, Site::Prose | Site::String) => return None,
                (Form::Dollar, Site::Path) if is_undefined_path(context, usage) => {
                    ("path variable", "define it with `@path`", |entry| entry.path.is_some())
                }
                _ if usage.block.kind != Kind::DefineDirective && context.is_undefined(usage) => {
                    ("variable", "define it with `@text` or `@data`", Entry::is_value)
                }
                _ => return None,
            };
        let message = format!("there is no {what} {}", code(name));
        Some(context.advise(
            Diagnostic::new(usage.reference.span, message).with_help(help),
            name,
            [],
            fits,
        ))
    })
}

/// Further along a path or in a section's title, a `$` may be part of the name.
fn is_undefined_path(context: &Context, usage: &Use) -> bool {
    let before = &context.text[usage.node.span.start()..usage.reference.span.start()];
    usage.block.kind != Kind::PathDirective
        && before.chars().rev().all(|c| c == '[' || c.is_whitespace() || QUOTES.contains(&c))
        && !matches!(usage.reference.name, "PROJECTPATH" | "HOMEPATH")
        && context.is_unknown(usage.reference.name)
}
