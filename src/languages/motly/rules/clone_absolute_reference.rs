use super::references::{MAX_LABELS, distinct};
use super::{Context, Diagnostic, Rule, rule};
use crate::engine::Capped;
use crate::options::Target;

rule! {
    /// A clone holds an absolute reference to something outside it.
    ///
    /// The specification wants a clone to be a self-contained snapshot, and this one still changes
    /// with the rest of the file. The loader allows it, so the rule is silent under target 0.9.
    "clone-absolute-reference": Warning, Lint,
    bad: "\
home = eu
defaults { region = $home }
staging := $defaults",
    good: "defaults { region = eu }\nstaging := $defaults",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    if context.options.target == Target::Loader09 {
        return Vec::new();
    }
    let model = context.model;
    let findings =
        model.facts.clones.iter().filter(|clone| !clone.outside_links.is_empty()).map(|clone| {
            let finding = Diagnostic::new(
                model.value_place(clone.site),
                "this clone holds an absolute reference to something outside it",
            )
            .labelled("cloned here")
            .with_help("write the value itself, or clone it with `:=`");
            let label = format!("points outside {}", model.path(clone.source));
            distinct(&clone.outside_links)
                .iter()
                .take(MAX_LABELS)
                .fold(finding, |finding, &link| {
                    finding.with_related(model.value_place(link), &label)
                })
        });
    findings.capped()
}
