use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motly::model::{Override, are_equal};

rule! {
    /// A layer sets a key to the value that it has already, in every stack that holds the layer.
    ///
    /// The statement does nothing today, but it keeps a later change in the lower layer from reaching
    /// these stacks. That may be its purpose, so the rule is off by default, and has no fix.
    /// In the examples the file is on top of `base.motly`.
    "repeated-override": Warning, Style,
    companions: &[("base.motly", "port = 8080  workers = 2")],
    bad: "port = 8080\nworkers = 8",
    good: "workers = 8",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let overrides = context.model.facts.overrides.iter();
    overrides.filter_map(|fact| finding(context, fact)).capped()
}

fn finding(context: &Context, Override { lower, own, .. }: &Override) -> Option<Diagnostic> {
    let (model, site) = (context.model, own.site());
    // With a block, the value only introduces the properties that are being changed.
    let is_whole = site.statement.block().is_none()
        && !context.layer_of(site).is_cut_short(site.statement.span);
    if !is_whole || !are_equal(&model.tree, lower, own) {
        return None;
    }
    let name = code(site.statement.name_span().of(model.text_at(site)));
    let finding = Diagnostic::new(model.name_place(site), format!("{name} already has this value"));
    Some(
        finding
            .with_related(model.value_place(lower.site()), "a lower layer sets it here")
            .with_help(
                "remove the statement, unless it must stay as it is when the lower layer changes",
            ),
    )
}
