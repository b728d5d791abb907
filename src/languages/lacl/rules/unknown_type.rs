use super::{Context, Diagnostic, Rule, Type, code, rule};
use crate::engine::Capped;
use crate::languages::lacl::syntax::Field;
use crate::text::nearest;

rule! {
    /// An annotation or a schema names a type that LACL does not have.
    ///
    /// The types are `string`, `int`, `float`, `bool`, `version`, `datetime`, `duration` and
    /// `size`.
    ///
    /// The unsafe fix writes the type that was probably meant.
    "lacl-unknown-type": Error, Evaluation,
    bad: "workers [integer] = 4",
    good: "workers [int] = 4",
}

fn check(Context { text, document, .. }: &Context) -> Vec<Diagnostic> {
    let declared = |field: &Field| document.schema_mark.and(field.declared_type());
    let spans = document.fields().filter_map(|field| field.annotation.or_else(|| declared(field)));
    let findings = spans.filter(|span| Type::named(span.of(text)).is_none()).map(|span| {
        let (name, names) = (span.of(text), Type::ALL.map(Type::name));
        let shares_a_start =
            |known: &&str| name.len() > 2 && (known.starts_with(name) || name.starts_with(known));
        Diagnostic::new(span, format!("there is no type {}", code(name)))
            .with_help(format!("the types are `{}`", names.join("`, `")))
            .did_you_mean(nearest(name, names).or_else(|| names.into_iter().find(shares_a_start)))
    });
    findings.capped()
}
