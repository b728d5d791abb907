use super::{Context, Diagnostic, Miss, Rule, code, rule, spell_name};
use crate::languages::motly::directive::Setting;
use crate::languages::motly::schema::{CONFIG_SCHEMA, META_SCHEMA};
use crate::text::nearest;

rule! {
    /// Nothing says which schema a `schema` code stands for.
    ///
    /// The file goes unchecked. Map the code in the configuration's `schemas`, or add a `url`. An
    /// organisation's own codes start with `x-`. `motly-schema` and `motly-config` are built in.
    ///
    /// The unsafe fix writes the built-in code that was probably meant.
    "unknown-schema-code": Warning, Lint,
    companions: &[("schema.motly", "OPTIONAL { port = integer }")],
    bad: "#! schema=x-acme\nport = 8080",
    good: "#! schema=x-acme url=\"schema.motly\"\nport = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let Some(Miss::UnknownCode(Setting { text, span })) = &context.miss else { return Vec::new() };
    let message =
        format!("no schema is known for {}, so the file was not checked against one", code(text));
    let mapping = code(&format!("schemas {{ {} = \"schema.motly\" }}", spell_name(text)));
    let help = format!(
        "map it in motly-config.motly with {mapping}, or add a `url`; an organisation's own codes start with `x-`"
    );
    let near = nearest(text, [META_SCHEMA, CONFIG_SCHEMA]);
    vec![Diagnostic::new(*span, message).with_help(help).did_you_mean(near)]
}
