use super::{Context, Diagnostic, Edit, Hazard, Rule, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::Kind;

rule! {
    /// In the loader, a deleted key stays deleted.
    ///
    /// After `-a`, the loader ignores `a = 2`, `a.b = 2`, `a { ... }` and `a: { ... }`. Only `:=`
    /// and a link bring the key back.
    "loader-write-after-delete": Error, Loader,
    bad: "\
mode = fast
-mode
mode = safe",
    good: "\
mode = fast
-mode
mode := safe",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.model.facts.hazards.iter().filter_map(|&(site, hazard)| {
        let Hazard::WriteAfterDelete(file, deletion) = hazard else { return None };
        let statement = site.statement;
        let finding = Diagnostic::new(
            context.model.name_place(site),
            "the loader keeps this key deleted, and ignores the write",
        )
        .with_related(context.model.place(file, deletion), "deleted here")
        .with_help("bring the key back with `:=`; `key := @none` leaves it without a value");
        // With a longer path, the deleted node may be one on the way.
        Some(
            match statement
                .punctuation()
                .filter(|_| statement.kind == Kind::Assign && statement.path.len() == 1)
            {
                Some(operator) => {
                    finding.with_safe_fix("use `:=`", [Edit::replace(operator, ":=")])
                }
                None => finding,
            },
        )
    });
    findings.capped()
}
