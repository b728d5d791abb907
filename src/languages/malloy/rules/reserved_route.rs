use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::malloy::route::{Route, bracketed_name};

rule! {
    /// An annotation's route is punctuation that Malloy keeps for itself.
    ///
    /// Only `!`, `@`, `"` and `:` are in use. The compiler warns about any other, and nothing reads the
    /// annotation.
    "reserved-route": Warning, Lint,
    bad: "\
#% bar_chart
run: sales -> { group_by: brand aggregate: total }",
    good: "\
# bar_chart
run: sales -> { group_by: brand aggregate: total }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let reserved = context.readings.iter().filter(|reading| {
        let route = reading.annotation.route;
        reading.route == Route::Other
            && reading.misuse.is_none()
            && !route.contains(|c: char| c.is_alphanumeric() || c == '_')
            && !["", "!", "@", "\"", ":"].contains(&route)
            && bracketed_name(route).is_none()
    });
    let findings = reserved.map(|reading| {
        let message = format!(
            "the route {} is reserved, so nothing reads this annotation",
            code(reading.annotation.route)
        );
        Diagnostic::new(reading.annotation.prefix_span(), message)
            .with_help("write tags after `# `, or name your application's route, as in `#(myapp)`")
    });
    findings.capped()
}
