use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, code, rule, spell_name};

rule! {
    /// A property that the schema requires is missing.
    ///
    /// In a file that is only one layer of a whole, turn the rule off with an override or
    /// `# motly: ignore-file[missing-required]`.
    "missing-required": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { host = string  port = integer }")],
    bad: "#! url=\"schema.motly\"\nhost = localhost",
    good: "\
#! url=\"schema.motly\"
host = localhost
port = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Missing(name) = fault else { return None };
    let message = format!("{} is required, but missing", context.path_below(node, name));
    let help = format!("add {}", code(&spell_name(name)));
    Some((context.at_name(node, message).with_help(help), "required here"))
}
