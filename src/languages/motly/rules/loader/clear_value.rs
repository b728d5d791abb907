use super::{Context, Diagnostic, Hazard, Rule, rule};
use crate::engine::Capped;

rule! {
    /// The loader's `-...` clears the node's value too.
    ///
    /// `-...` deletes properties only. `key: {}` does that for both readers.
    "loader-clear-value": Error, Loader,
    bad: "font = Helvetica { size = 14 }\nfont { -... }",
    good: "font = Helvetica\nfont: {}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.model.facts.hazards.iter().filter_map(|&(site, hazard)| {
        let Hazard::ClearWithValue(written) = hazard else { return None };
        Some(
            Diagnostic::new(
                context.model.place(site.file, site.statement.span),
                "the loader clears the node's value too",
            )
            .with_related(context.model.value_place(written), "this value is lost")
            .with_help("replace the properties with `key: { ... }` instead"),
        )
    });
    findings.capped()
}
