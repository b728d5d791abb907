use super::{Context, Diagnostic, Edit, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::{Document, Kind};

rule! {
    /// Malloy drops a link in an annotation.
    ///
    /// `a = $b` gives no value there, without a word. A clone, `a := $b`, works, and the unsafe fix
    /// writes that.
    "annotation-link": Error, Lint,
    bad: "\
# label=Sales bar_chart.title=$label
view: by_brand is { group_by: brand }",
    good: "\
# label=Sales bar_chart.title:=$label
view: by_brand is { group_by: brand }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_group(|_, document| links(document))
}

fn links(document: &Document) -> Vec<Diagnostic> {
    let links = document
        .all_statements()
        .filter(|statement| statement.reference().is_some() && !statement.is_clone());
    let findings = links.map(|link| {
        let finding = Diagnostic::new(
            link.value_span(),
            format!("Malloy drops the link {}", code(link.value_span().of(document.text))),
        );
        match link.punctuation().filter(|_| link.kind == Kind::Assign) {
            Some(operator) => finding
                .with_help("clone it with `:=`, or quote it if it is text")
                .with_unsafe_fix("clone it", [Edit::replace(operator, ":=")]),
            None => finding.with_help("write the value itself, or quote it if it is text"),
        }
    });
    findings.capped()
}
