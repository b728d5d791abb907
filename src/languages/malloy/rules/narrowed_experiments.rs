use super::{Context, Diagnostic, Rule, Tagged, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::Kind;

rule! {
    /// A bare `##! experimental` no longer turns all experiments on.
    ///
    /// It does so only while it has no keys. Naming one experiment anywhere in the file, before or
    /// after, turns all the others off.
    "narrowed-experiments": Warning, Lint,
    bad: "\
##! experimental
##! experimental.givens",
    good: "\
##! experimental { givens parameters }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.tags.distinct.iter().filter(|it| it.tags.route == "!").filter_map(narrowed).capped()
}

fn narrowed(&Tagged { tags, .. }: &Tagged) -> Option<Diagnostic> {
    let named = tags.get("experimental")?.keys().next()?;
    let mut statements = tags.model.documents.iter().flat_map(|document| &document.statements);
    let bare = statements.find(|it| {
        it.kind == Kind::Flag && matches!(&it.path[..], [name] if name.text() == "experimental")
    })?;
    let finding = Diagnostic::new(
        tags.fragment.host_span(bare.span),
        "this turns no experiment on, because the file names one",
    );
    Some(
        finding
            .with_related(named.span(), "this is named")
            .with_help("name each experiment that the file uses"),
    )
}
