use super::references::unresolved;
use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;

rule! {
    /// A clone has nothing to copy.
    ///
    /// The source of `a := $path` must exist at that point, or else at the end of the file.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "unresolved-clone-reference": Error, Evaluation,
    bad: "defaults { retries = 3 }\napi := $default",
    good: "defaults { retries = 3 }\napi := $defaults",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let (model, facts) = (context.model, &context.model.facts);
    let clones = facts.unresolved_clones.iter();
    let findings: Vec<_> =
        clones.clone().filter_map(|&(site, miss)| unresolved(context, site, miss)).collect();
    let is_cause_reported = !findings.is_empty()
        || !facts.clone_cycles.is_empty()
        || facts.clones.iter().any(|clone| !clone.escaping_links.is_empty())
        || model.has_broken_link();
    if is_cause_reported {
        return findings;
    }
    // The broken link that stopped these was removed later, so it has no finding of its own.
    let findings = clones.map(|&(site, _)| {
        let reference = code(site.statement.value_span().of(model.text_at(site)));
        Diagnostic::new(model.value_place(site), format!("{reference} refers to nothing"))
            .labelled("it meets a link that has no target")
    });
    findings.capped()
}
