use super::{Context, Diagnostic, Fault, Rule, Violation, Worded, code, rule, spell_name};
use crate::diagnostic::Place;
use crate::languages::motly::model::{Model, NodeId, Wipe};

rule! {
    /// A property that the schema requires is missing.
    ///
    /// In a file that is only one layer of a whole, turn the rule off with an override or
    /// `# motly: ignore-file[missing-required]`.
    "missing-required": Error, Lint,
    companions: &[("schema.motly", "REQUIRED { host = string  port = integer }")],
    bad: "#! url=\"schema.motly\"\nhost = localhost",
    good: "\
#! url=\"schema.motly\"
host = localhost
port = 8080",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_violation(word)
}

pub fn word(context: &Context, &Violation { node, ref fault, .. }: &Violation) -> Worded {
    let Fault::Missing(name) = fault else { return None };
    let message = format!("{} is required, but missing", context.path_below(node, name));
    let help = format!("add {}", code(&spell_name(name)));
    let finding = match removal(context.model, node, name) {
        Some(place) => Diagnostic::new(place, message).labelled("this removes it"),
        None => context.at_name(node, message).with_help(help),
    };
    Some((finding, "required here"))
}

/// The statement of an upper layer that took the property away.
fn removal(model: &Model, holder: NodeId, name: &str) -> Option<Place> {
    let tree = &model.tree;
    let deletion =
        tree.property(holder, name).filter(|&it| tree[it].origin_file > 0 && !tree[it].is_copy);
    let has_it = |wipe: &&Wipe| {
        wipe.node == holder && wipe.dropped.iter().any(|&it| tree[it].key.name() == name)
    };
    let wipe = || Some(model.name_place(model.facts.wipes.iter().rfind(has_it)?.site));
    deletion.map(|marker| model.origin(marker)).or_else(wipe)
}
