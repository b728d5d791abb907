use super::wiped_keys::first_and_others;
use super::{Context, Diagnostic, Kind, Rule, code, rule};
use crate::languages::motly::model::{Model, NodeId, Site};

rule! {
    /// A layer sets a key to `@none`, and the keys that a lower layer put below it all stay.
    ///
    /// `@none` removes only a node's value, and this node has none. It does not remove a block, as
    /// `null` does in a YAML or JSON overlay. In the examples the file is on top of `base.motly`.
    "none-keeps-keys": Warning, Lint,
    companions: &[("base.motly", "queue { host = localhost  size = 100 }")],
    bad: "queue = @none",
    good: "-queue",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let nones = context.model.facts.idle_nones.iter();
    nones.filter_map(|&(site, node)| finding(context.model, site, node)).collect()
}

fn finding(model: &Model, site: Site, node: NodeId) -> Option<Diagnostic> {
    // With a block, the author has the node's keys in mind.
    if site.statement.kind != Kind::Assign || site.statement.block().is_some() {
        return None;
    }
    let tree = &model.tree;
    let is_lower = |&key: &NodeId| tree[key].origin_file < site.file;
    let kept: Vec<NodeId> = tree.live_properties(node).filter(is_lower).collect();
    let first = *kept.first()?;
    let name = site.statement.name_span().of(model.text_at(site));
    let message = format!("`@none` keeps {} of a lower layer", first_and_others(model, &kept));
    let help = format!(
        "write {} to delete the node, or {} to empty it",
        code(&format!("-{name}")),
        code(&format!("{name} := @none"))
    );
    let finding = Diagnostic::new(model.value_place(site), message);
    Some(finding.with_related(model.origin(first), "this stays").with_help(help))
}
