use super::{Context, Diagnostic, Miss, Rule, code, rule};
use crate::languages::motly::syntax::literal::quote;

rule! {
    /// The schema is on the network, and fetching it is not allowed.
    ///
    /// Lint uses no network unless told to. Map the URL to a local copy in the configuration's
    /// `schemas`, list its host in `schema_hosts`, or pass `--fetch-schemas`.
    "remote-schema": Warning, Lint,
    companions: &[("schema.motly", "OPTIONAL { port = integer }")],
    bad: "#! url=\"https://example.com/schema.motly\"\nport = 8080",
    good: "#! url=\"schema.motly\"\nport = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let Some(Miss::NotFetched { span, host }) = &context.miss else { return Vec::new() };
    let setting = code(&format!("schema_hosts = [{}]", quote(host)));
    let help = format!(
        "in motly-config.motly, map the URL to a local copy in `schemas`, or allow it with {setting}; or pass `--fetch-schemas`"
    );
    let message = "this schema is remote, so the file was not checked against it";
    vec![Diagnostic::new(*span, message).with_help(help)]
}
