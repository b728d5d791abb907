use super::{Context, Diagnostic, Rule, code, rule, trailing_tag};
use crate::engine::Capped;
use crate::languages::malloy::structure::StrayFault;
use crate::languages::malloy::token::{Kind, Token};

rule! {
    /// An annotation has nothing to be on.
    ///
    /// Malloy refuses one before a closing brace, a `where:` or the end of the file, and a `##`
    /// anywhere but at the top level. Inside a source it drops the annotation in silence, so there this
    /// is a warning. If the annotation follows a field on its line, the unsafe fix moves it above that.
    ///
    /// A text that has no code at all is taken for a sample of tags, and left alone.
    "dangling-annotation": Error, Lint,
    bad: "\
run: sales -> {
  aggregate: total
  # currency
}",
    good: "\
run: sales -> {
  # currency
  aggregate: total
}",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let is_code = |it: &Token| !matches!(it.kind, Kind::Annotation(_) | Kind::End);
    if !context.scan.tokens.iter().any(is_code) {
        return Vec::new();
    }
    let followed = trailing_tag::followed_objects(context);
    let findings = context.outline.strays.iter().filter_map(|stray| {
        // What does not parse is an error already, and may not have been meant as an annotation.
        let index = stray.notes.clone().find(|&index| !context.readings[index].is_broken_tags())?;
        let annotation = context.readings[index].annotation;
        let StrayFault::Before { next, compiles } = stray.fault else {
            let finding =
                Diagnostic::new(annotation.span, "Malloy refuses a `##` annotation inside braces");
            return Some(finding.with_help(
                "write one `#` for what follows, or move it to the top level for the model",
            ));
        };
        let next = match next.of(context.text) {
            "" => "the end of the code".to_owned(),
            next => code(next),
        };
        let verb = if compiles { "drops" } else { "refuses" };
        let finding =
            Diagnostic::new(annotation.span, format!("Malloy {verb} an annotation before {next}"))
                .mild_if(compiles);
        Some(match followed.get(&index) {
            Some(object) => trailing_tag::with_move(finding, context.text, annotation, object),
            None => {
                finding.with_help("move it above the field, view or query that it is meant for")
            }
        })
    });
    findings.capped()
}
