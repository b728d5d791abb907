use super::{Context, Diagnostic, Model, Rule, code, rule};
use crate::languages::motly::loader_schedule as schedule;
use crate::languages::motly::model::{Site, first_difference, show_path};

rule! {
    /// The loader runs statements out of order around a reference.
    ///
    /// It puts off a reference to something that it has not seen written, together with other
    /// statements near it. That can leave a clone unresolved, copy too little, let an earlier write
    /// win, or skip statements without a word. To the loader, a key that came from a clone and an
    /// array element are never written.
    ///
    /// motly works out the loader's order, runs the file that way, and reports only if the result
    /// differs. The rule waits until the file has no other fault of evaluation or of the loader's
    /// writes.
    "loader-statement-order": Error, Loader,
    bad: "\
x := $y
y { z = 0  w = 1 }
c := $x",
    good: "\
y { z = 0  w = 1 }
x := $y
c := $x",
}

pub fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    let has_references = context
        .layers
        .iter()
        .flat_map(|it| it.values())
        .any(|(_, value)| value.reference().is_some());
    if !has_references || first_fault(model).is_some() || model.has_broken_link() {
        return Vec::new();
    }
    let replay = context.replay();
    let (effect, victim) = if let Some((fault, site)) = first_fault(replay) {
        (fault.to_owned(), Some(site))
    } else if let Some(path) = first_difference(&model.tree, &replay.tree) {
        let node =
            path.iter().try_fold(crate::languages::motly::model::NodeId::ROOT, |node, &key| {
                model.child(node, key)
            });
        let written = node.and_then(|node| model.tree[node].value).map(|slot| slot.site());
        (format!("gets {} wrong", code(&show_path(&path))), written)
    } else {
        return Vec::new();
    };
    let postponed = schedule::postponed_references(&model.documents);
    let before_victim =
        postponed.iter().rfind(|it| victim.is_some_and(|victim| it.id() <= victim.id()));
    let culprit = before_victim.or(postponed.first()).copied().or(victim);
    let finding = Diagnostic::new(
        culprit.map_or(model.start_of_top_layer(), |site| model.value_place(site)),
        format!("the loader runs statements out of order around this reference, and {effect}"),
    )
    .with_help(
        "write the target out in full before referring to it, or move the reference to the end",
    );
    vec![match victim.filter(|victim| Some(victim.id()) != culprit.map(Site::id)) {
        Some(victim) => finding.with_related(
            model.place(victim.file, victim.statement.head_span()),
            "this is affected",
        ),
        None => finding,
    }]
}

/// The first thing in a run that the loader refuses or gets wrong, whatever the order.
fn first_fault<'a>(model: &Model<'a>) -> Option<(&'static str, Site<'a>)> {
    let facts = &model.facts;
    let unresolved = facts
        .unresolved_clones
        .iter()
        .map(|(site, _)| site)
        .chain(facts.clone_cycles.iter().flatten());
    let unsound_clones = facts.clones.iter().filter(|clone| {
        let drops_properties = clone.copied_properties && clone.site.statement.block().is_some();
        drops_properties
            || !clone.escaping_links.is_empty()
            || super::clone_scope::check_clone(model, clone).is_some()
    });
    let failed = unresolved
        .chain(unsound_clones.map(|clone| &clone.site))
        .map(|&site| ("fails to make a clone", site));
    let lost =
        facts.hazards.iter().map(|(site, _)| site).chain(facts.limit.iter().map(|(_, site)| site));
    failed.chain(lost.map(|&site| ("loses or refuses a write", site))).next()
}
