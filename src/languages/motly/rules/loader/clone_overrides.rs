use super::{Context, Diagnostic, Edit, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::text::{blanks_before, first_line_break, starts_line};

rule! {
    /// The loader drops every cloned property when a block follows the clone.
    ///
    /// `c := $base { x = 1 }` clones and then merges. The loader keeps only `x`. A clone followed
    /// by a separate merge means the same to both, and the safe fix writes that.
    "loader-clone-overrides": Error, Loader,
    bad: "base { host = localhost }\nstaging := $base { port = 8080 }",
    good: "\
base { host = localhost }
staging := $base
staging { port = 8080 }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings =
        context.model.facts.clones.iter().filter(|clone| clone.copied_properties).filter_map(
            |clone| {
                let (statement, layer) = (clone.site.statement, context.layer_of(clone.site));
                let (text, line_break) =
                    (layer.text, first_line_break(&layer.text[statement.span.start()..]));
                let (value, block) = (statement.value()?, statement.block()?);
                let name = statement.name_span().of(text);
                let separator = match starts_line(text, statement.span.start()) {
                    true => format!("{line_break}{}", blanks_before(text, statement.span.start())),
                    false => "  ".to_owned(),
                };
                let gap = Span::new(value.span.end(), block.span.start());
                let edit = match layer.document.comments_within(gap) {
                    [] => Edit::replace(gap, format!("{separator}{name} ")),
                    _ => Edit::insert(block.span.start(), format!("{name} ")),
                };
                Some(
                    Diagnostic::new(
                        statement.head_span(),
                        format!("the loader drops every property cloned from {}", code(value.raw)),
                    )
                    .with_related(Span::sized(block.span.start(), 1), "it keeps only this block")
                    .with_help(format!(
                        "clone first, then merge: {}",
                        code(&format!("{name} {{ ... }}"))
                    ))
                    .with_safe_fix("split it into a clone and a merge", [edit])
                    .in_file(layer.document.file.as_ref()),
                )
            },
        );
    findings.capped()
}
