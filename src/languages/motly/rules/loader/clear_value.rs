use crate::diagnostic::{Diagnostic, rule_info};
use crate::languages::motly::model::Hazard;
use crate::languages::motly::rules::{Context, Rule};

pub static RULE: Rule = Rule {
    info: rule_info! {
        /// The loader's `-...` clears the node's value too.
        ///
        /// `-...` deletes properties only. `key: {}` does that for both readers.
        "loader-clear-value": Error, Loader,
        bad: "\
font = Helvetica { size = 14 }
font { -... }",
        good: "\
font = Helvetica
font: {}",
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
