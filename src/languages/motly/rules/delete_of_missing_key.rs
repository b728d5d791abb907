use super::{Context, Diagnostic, Rule, code, literal, rule};
use crate::engine::Capped;

rule! {
    /// A deletion names a key that does not exist at that point.
    ///
    /// It deletes nothing, so the name is probably misspelt. A dotted deletion even creates the
    /// nodes on its way. If the file is loaded on top of another, list the two in `stacks`.
    /// A deletion that any of the file's stacks needs is not reported.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "delete-of-missing-key": Warning, Lint,
    bad: "debug = @true\n-debgu",
    good: "debug = @true\n-debug",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let tree = &context.model.tree;
    let findings = context.model.facts.missed_deletions.iter().filter_map(|&(site, holder)| {
        let (statement, layer) = (site.statement, context.layer_of(site));
        let is_cut_short = layer.is_cut_short(statement.span);
        let name = statement.path.last().filter(|_| statement.run_on.is_none() && !is_cut_short)?;
        let finding = Diagnostic::new(
            layer.document.place(statement.span),
            format!("there is no {} to delete", code(statement.name_span().of(layer.text))),
        );
        let earlier = tree.live_properties(holder).take_while(|&child| {
            (tree[child].origin_file, tree[child].origin) < (site.file, statement.span)
        });
        let near =
            context.speller.nearest(name.text(), earlier.map(|child| tree[child].key.name()));
        let help = "remove the deletion, or move it after the statement that sets the key";
        Some(
            finding.with_help(help).did_you_mean_at(Some(name.span), near.map(literal::spell_name)),
        )
    });
    findings.capped()
}
