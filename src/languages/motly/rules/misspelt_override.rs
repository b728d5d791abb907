use super::{Context, Diagnostic, Rule, literal, rule};
use crate::languages::motly::model::{Model, NodeId};
use crate::text::common_ends;

rule! {
    /// A layer sets a new key that is one slip away from a key of a lower layer.
    ///
    /// The old key keeps its value, and nothing reads the new one. A slip is one letter that is
    /// missing, added, wrong or swapped, or a different case or underscore. Keys that differ as
    /// members of a family do, such as `node1` and `node2` or `zone_a` and `zone_b`, are left alone.
    /// So is a key that the schema lists or refuses. In the examples the file is on top of `base.motly`.
    ///
    /// The unsafe fix uses the lower layer's name.
    "misspelt-override": Warning, Lint,
    companions: &[("base.motly", "server { host = localhost  port = 8080 }")],
    bad: "server.prot = 443",
    good: "server.port = 443",
}

/// For one stack. Each new key is compared with all the keys beside it.
const MAX_COMPARISONS: usize = 20_000_000;
const SHORTEST_NAME: usize = 4;

fn check(context: &Context) -> Vec<Diagnostic> {
    let (model, tree) = (context.model, &context.model.tree);
    let mut comparisons = 0;
    let is_affordable = |&&node: &&NodeId| {
        comparisons += tree.properties(tree[node].parent).len();
        comparisons <= MAX_COMPARISONS
    };
    let added = model.facts.additions.iter().filter(|&&node| !tree[node].is_deleted);
    let findings = added
        .take_while(is_affordable)
        .filter(|&&it| !context.is_judged_by_schema(it))
        .filter_map(|&node| {
            let meant = meant_key(model, node)?;
            let message = format!(
                "{} is a new key, and a lower layer has {}",
                model.path(node),
                model.path(meant)
            );
            let finding = Diagnostic::new(model.origin(node), message)
                .with_related(model.origin(meant), "this stays as it is");
            Some(finding.did_you_mean(Some(literal::spell_name(tree[meant].key.name()))))
        });
    findings.collect()
}

fn meant_key(model: &Model, node: NodeId) -> Option<NodeId> {
    let (tree, layer) = (&model.tree, model.tree[node].origin_file);
    tree.live_properties(tree[node].parent).find(|&other| {
        tree[other].origin_file < layer
            && is_one_slip(tree[node].key.name(), tree[other].key.name())
            // A layer that sets both knows that they differ.
            && tree[other].value.is_none_or(|slot| slot.site().file != layer)
    })
}

fn letters(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|&it| it != '_' && it != '-').flat_map(char::to_lowercase)
}

fn is_one_slip(typed: &str, known: &str) -> bool {
    if known.len() < SHORTEST_NAME || typed.len().abs_diff(known.len()) > 3 || typed == known {
        return false;
    }
    let (start, end) = common_ends(typed, known);
    let (own, other) = (&typed[start..typed.len() - end], &known[start..known.len() - end]);
    let is_in_short_word = || {
        let before = known[..start].rsplit(['_', '-']).next().unwrap_or_default();
        let after = known[known.len() - end..].split(['_', '-']).next().unwrap_or_default();
        before.len() + after.len() + own.len().max(other.len()) < 3
    };
    let is_family = || {
        [own, other].iter().any(|it| it.contains(|c: char| c.is_ascii_digit()))
            || is_in_short_word()
    };
    match (own.chars().count(), other.chars().count()) {
        _ if letters(own).eq(letters(other)) => true,
        // Another first letter, or one more, mostly makes another word: `host` and `cost`.
        (1, 1) | (0, 1) | (1, 0) => {
            start > 0 && !is_family() && !typed.ends_with("https") && !known.ends_with("https")
        }
        (2, 2) => own.chars().rev().eq(other.chars()) && !is_family(),
        _ => false,
    }
}
