use super::{Context, Diagnostic, Rule, rule};
use crate::engine::Capped;
use crate::languages::malloy::cuts::MAX_CHAIN;
use crate::languages::malloy::notes::Note;
use crate::languages::malloy::route::bracketed_name;
use crate::languages::malloy::structure::{Base, Object, Role};

rule! {
    /// A public dimension or measure of a source has no documentation.
    ///
    /// Publisher's review rubric asks for `#(doc)` on each, because people and agents choose fields by
    /// it. `#"` counts too. Columns that an `include` makes public need it as well, and `private` and
    /// `internal` fields do not.
    "undocumented-field": Warning, Style,
    bad: "\
source: sales is duckdb.table('sales.csv') extend {
  measure: total is price.sum()
}",
    good: "\
source: sales is duckdb.table('sales.csv') extend {
  #(doc) What customers paid, with tax.
  measure: total is price.sum()
}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let outline = context.outline;
    let sources = outline.objects.iter().filter(|it| it.role == Role::Source && !it.is_imported);
    let fields = sources.flat_map(|source| outline.fields_defined_in(source));
    let public = fields.filter(|field| field.is_field() && !field.is_restricted);
    let findings = public.filter(|field| !may_be_documented(context, field)).map(|field| {
        Diagnostic::new(field.head, format!("{} has no documentation", field.described()))
            .with_help("say what it means in a `#(doc)` line above it")
    });
    findings.capped()
}

fn may_be_documented(context: &Context, field: &Object) -> bool {
    let notes = &context.outline.notes;
    context.outline.lineage(field).take(MAX_CHAIN).any(|object| {
        object.base == Base::Unknown || object.annotations().any(|it| is_documentation(&notes[it]))
    })
}

fn is_documentation(note: &Note) -> bool {
    let has_route = &*note.route == "\"" || bracketed_name(&note.route) == Some(("doc", ""));
    has_route && !note.content.text.trim().is_empty()
}
