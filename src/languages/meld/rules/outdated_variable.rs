use super::context::is_in_capitals;
use super::{Context, Diagnostic, Entry, Form, Rule, Site, code, rule};

rule! {
    /// A variable is written `${name}` or `#{name}`.
    ///
    /// Meld now substitutes only `{{name}}`. In a command, plain string or code span, and for a
    /// name in capitals in text, the old spelling may be the shell's, so it is reported only if the
    /// file defines the name.
    ///
    /// The fix writes `{{name}}`. It is unsafe, because Meld then substitutes what it used to leave
    /// alone, and a Meld from before the change knows only the old spelling.
    "meld-outdated-variable": Warning, Lint,
    bad: "@text name = \"Ada\"\n@text line = `Dear ${name}`",
    good: "@text name = \"Ada\"\n@text line = `Dear {{name}}`",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_use(|usage| {
        let reference = Some(usage.reference).filter(|it| it.form == Form::Outdated)?;
        let is_ours = usage.is_parameter
            || reference.name.starts_with("ENV_")
            || context.entry(reference.name).is_some_and(Entry::is_value)
            || match usage.site {
                Site::Value | Site::Path => true,
                Site::Template => !is_in_capitals(reference.name),
                Site::Prose => !reference.is_in_code && !is_in_capitals(reference.name),
                Site::String | Site::Command | Site::Script => false,
            };
        let current = format!("{{{}}}", Some(&reference.raw[1..]).filter(|_| is_ours)?);
        let message = format!("{} is no longer a variable", code(reference.raw));
        Some(Diagnostic::new(reference.span, message).correcting_to(&current))
    })
}
