use super::{Context, Diagnostic, Rule, code, literal, rule};

rule! {
    /// A deletion names a key that does not exist at that point.
    ///
    /// It deletes nothing, so the name is probably misspelt. A dotted deletion even creates the
    /// nodes on its way. In a file that is layered over another, suppress this rule with
    /// `# motly: ignore-file[delete-of-missing-key]`.
    ///
    /// The unsafe fix uses a near name, if there is one.
    "delete-of-missing-key": Warning, Lint,
    bad: "debug = @true\n-debgu",
    good: "debug = @true\n-debug",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let tree = &context.model.tree;
    let findings = context.model.facts.missed_deletions.iter().filter_map(|&(site, holder)| {
        let statement = site.statement;
        let is_cut_short = context.is_cut_short(statement.span);
        let name = statement.path.last().filter(|_| statement.run_on.is_none() && !is_cut_short)?;
        let finding = Diagnostic::new(
            statement.span,
            format!("there is no {} to delete", code(statement.name_span().of(context.text))),
        );
        let earlier =
            tree.live_properties(holder).take_while(|&child| tree[child].origin < statement.span);
        let near = context.speller.nearest(&name.text, earlier.map(|child| tree[child].key.name()));
        let help = "remove the deletion, or move it after the statement that sets the key";
        Some(
            finding.with_help(help).did_you_mean_at(Some(name.span), near.map(literal::spell_name)),
        )
    });
    findings.collect()
}
