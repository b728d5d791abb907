use super::{Context, Diagnostic, Rule, rule};
use crate::engine::Capped;
use crate::languages::lacl::outline::Member;
use crate::languages::lacl::references::References;
use crate::languages::lacl::syntax::{self, Content, TermKind};
use crate::text::Edit;

rule! {
    /// A value looks like an expression, but follows `=`.
    ///
    /// Only `:=` computes. After `=`, the names, quotes and operators are all plain text. This
    /// reports a value that is an expression with a space on each side of an operator, if it names
    /// a field above and nothing else. To keep such text, quote it after `:=`.
    ///
    /// The unsafe fix writes `:=`.
    "lacl-missing-walrus": Warning, Doubt,
    bad: "name = Ada\ngreeting = \"Dear \" + name",
    good: "name = Ada\ngreeting := \"Dear \" + name",
}

fn check(&Context { text, outline, .. }: &Context) -> Vec<Diagnostic> {
    let references = References::new(text, outline);
    // A template's field is here once for each insertion.
    let mut seen = rustc_hash::FxHashSet::default();
    let findings = outline.fields.iter().enumerate().filter_map(|(index, field)| {
        let (Content::Text(value), operator) = (&field.written.content, field.written.operator)
        else {
            return None;
        };
        let is_above = |path: &str| {
            references
                .in_scope(path, index)
                .any(|it| matches!(it, Some(Member::Field(field)) if field < index))
        };
        (seen.insert(operator) && computes(value.of(text), is_above)).then(|| {
            Diagnostic::new(*value, "this looks like an expression, but it is plain text")
                .with_help("write `:=` to compute it")
                .with_unsafe_fix("use `:=`", [Edit::replace(operator, ":=")])
        })
    });
    findings.capped()
}

/// Paths and hyphenated words hold operators too, but with no spaces around them.
fn computes(value: &str, is_field: impl Fn(&str) -> bool) -> bool {
    if ![" + ", " - ", " * ", " / "].iter().any(|operator| value.contains(operator)) {
        return false;
    }
    let line = format!("a := {value}");
    let Ok(document) = syntax::parse(&line, Default::default()).sound() else { return false };
    let Some(Content::Expression { terms, .. }) = document.fields().next().map(|it| &it.content)
    else {
        return false;
    };
    let mut names = terms.iter().filter(|term| term.kind == TermKind::Reference).peekable();
    names.peek().is_some() && names.all(|name| is_field(name.span.of(&line)))
}
