use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};
use crate::languages::motly::model::Hazard;
use crate::languages::motly::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "loader-clear-value",
        severity: Severity::Error,
        scope: Scope::Loader,
        summary: "The loader's `-...` clears the node's value too.",
        explanation: "\
`-...` deletes properties only. `key: {}` does that for both readers.",
        companions: &[],
        bad: "\
font = Helvetica { size = 14 }
font { -... }
",
        good: "\
font = Helvetica
font: {}
",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.model.facts.hazards.iter().filter_map(|&(site, hazard)| {
        let Hazard::ClearWithValue(written) = hazard else { return None };
        Some(
            Diagnostic::new(site.statement.span, "the loader clears the node's value too")
                .with_related(written.statement.value_span(), "this value is lost")
                .with_help("replace the properties with `key: { ... }` instead"),
        )
    });
    findings.collect()
}
