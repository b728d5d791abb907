use super::references::{MAX_LABELS, distinct, once_per_place};
use super::{Context, Diagnostic, Rule, code, rule};
use crate::languages::motly::model::{Model, Site};

rule! {
    /// Links or clones depend on each other, so none has a value.
    ///
    /// The loader accepts a circle of links and reads nothing from it. A link to a node that
    /// contains it, such as `$^`, has a value and is not reported, although `motly eval --to json`
    /// cannot print it.
    "circular-reference": Error, Evaluation,
    bad: "a = $b\nb = $a",
    good: "a = $b\nb = 1",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    let links = model.links.cycles.iter().filter_map(|cycle| {
        let sites: Vec<Site> =
            cycle.iter().filter_map(|&node| Some(model.tree[node].value?.site())).collect();
        finding(model, &sites, "link")
    });
    once_per_place(
        links.chain(
            model.facts.clone_cycles.iter().filter_map(|cycle| finding(model, cycle, "clone")),
        ),
    )
}

fn finding(model: &Model, cycle: &[Site], sort: &str) -> Option<Diagnostic> {
    let sites = distinct(cycle);
    let (&first, others) = sites.split_first()?;
    let message = format!("the {sort} {} depends on itself", code(first.statement.value()?.raw));
    let finding = Diagnostic::new(model.value_place(first), message)
        .with_help("write the value itself in one place of the circle");
    Some(others.iter().take(MAX_LABELS).fold(finding, |finding, &site| {
        finding.with_related(model.value_place(site), "by way of this")
    }))
}
