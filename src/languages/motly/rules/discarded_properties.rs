use super::{Context, Diagnostic, Edit, Kind, Rule, rule};
use crate::engine::Capped;

rule! {
    /// A `:` or `:=` wipes properties that this file wrote and nothing used.
    ///
    /// `a: { ... }` and `a := ...` replace all of a node's properties, while `a { ... }` adds to
    /// them. Properties that a clone has copied in between count as used. Replacing one part of a
    /// clone is fine, but wiping a whole clone is reported.
    ///
    /// The unsafe fix turns the replacement into a merge.
    "discarded-properties": Warning, Lint,
    bad: "server.host = localhost\nserver: { port = 8080 }",
    good: "server.host = localhost\nserver { port = 8080 }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    let findings = model.facts.discards.iter().filter_map(|&(site, node, lost)| {
        let (statement, operator) = (site.statement, site.statement.punctuation()?);
        let message = format!(
            "`{}` discards what {} held",
            operator.of(model.text_at(site)),
            model.path(node)
        );
        let finding = Diagnostic::new(statement.name_span().to(operator), message)
            .labelled("replaced here")
            .with_related(lost, "this is lost");
        let finding = model.in_file_of(site, finding);
        Some(match statement.kind {
            Kind::Replace => finding
                .with_help("drop the `:` to merge instead")
                .with_unsafe_fix("merge instead", [Edit::delete(operator)]),
            _ if statement.is_clone() => {
                finding.with_help("clone first, and write the properties after it")
            }
            _ => finding
                .with_help("use `=` to keep the properties")
                .with_unsafe_fix("use `=`", [Edit::replace(operator, "=")]),
        })
    });
    findings.capped()
}
