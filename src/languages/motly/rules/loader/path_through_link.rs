use super::{Context, Diagnostic, Resolution, Rule, once_per_place, rule};

rule! {
    /// The loader does not follow a link in the middle of a link's path.
    ///
    /// It reports such a reference as unresolved. Name the target directly.
    "loader-path-through-link": Error, Loader,
    bad: "\
a { x = 1 }
alias = $a
m = $alias.x",
    good: "\
a { x = 1 }
alias = $a
m = $a.x",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    once_per_place(model.link_nodes.iter().filter_map(|&node| {
        let Resolution::Found { target, through: Some(through), .. } = model.links.get(node)?
        else {
            return None;
        };
        Some(
            Diagnostic::new(
                model.value_place(model.tree[node].value?.site()),
                "the loader reports this as unresolved, because its path runs through a link",
            )
            .with_related(
                model.value_place(model.tree[through].value?.site()),
                format!("{} is a link", model.path(through)),
            )
            .with_help(format!("refer to {} directly", model.path(target))),
        )
    }))
}
