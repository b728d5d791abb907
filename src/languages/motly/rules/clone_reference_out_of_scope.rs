use super::references::{MAX_LABELS, distinct};
use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motly::model::Key;

rule! {
    /// A clone holds a relative reference that climbs out of it.
    ///
    /// A clone must be self-contained. A relative reference escapes when its carets climb above the
    /// cloned node, even if its path leads back in. Everything that the node holds when it is
    /// cloned counts, however it got there.
    "clone-reference-out-of-scope": Error, Evaluation,
    bad: "\
home = eu
defaults { region = $^.home }
staging := $defaults",
    good: "\
defaults { home = eu  db { region = $^.home } }
staging := $defaults",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    let findings = model.facts.clones.iter().filter_map(|clone| {
        let links = distinct(&clone.escaping_links);
        let target = links.first()?.statement.reference()?.segments.first().map(Key::of);
        let source = model.path(clone.source);
        let help = match target {
            Some(Key::Name(name)) => {
                format!("write the value itself, or move {} into {source}", code(name))
            }
            _ => "write the value itself".to_owned(),
        };
        let finding = Diagnostic::new(
            model.value_place(clone.site),
            "this clone holds a reference that points outside it",
        )
        .labelled("cloned here")
        .with_help(help);
        Some(links.iter().take(MAX_LABELS).fold(finding, |finding, &link| {
            finding.with_related(model.value_place(link), format!("climbs above {source}"))
        }))
    });
    findings.capped()
}
