use super::{Context, Diagnostic, Edit, Flaw, FlawKind, Rule, code, misplaced_tag, rule};
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::vocabulary::{Definition, Place};

rule! {
    /// A known tag is not read where it stands.
    ///
    /// It is on the wrong sort of object, has the wrong marker, or lacks a key that it depends on.
    /// `## experimental` needs its `!`, and the model is no place for a chart. The unsafe fix corrects
    /// the marker, if the line holds nothing else.
    "ignored-tag": Warning, Lint,
    bad: "\
## experimental.parameters",
    good: "\
##! experimental.parameters",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    context.each_flaw(|flaw| match flaw.kind {
        FlawKind::Elsewhere(_) if misplaced_tag::is_refused(flaw) || context.is_legacy => None,
        FlawKind::Elsewhere(definition) => Some(elsewhere(context, flaw, definition)),
        FlawKind::Needs(key) | FlawKind::Lacks(key) => {
            let message = format!("{} has no effect without {}", flaw.tag.shown(), code(key));
            let place = if matches!(flaw.kind, FlawKind::Needs(_)) { "beside" } else { "inside" };
            Some(
                Diagnostic::new(flaw.tag.span(), message)
                    .with_help(format!("add {} {place} it", code(key))),
            )
        }
        _ => None,
    })
}

fn elsewhere(context: &Context, &Flaw { on, tag, .. }: &Flaw, meant: &Definition) -> Diagnostic {
    let span = tag.span();
    let is_model = |places: &[Place]| places == [Place::Model];
    if meant.route == on.tags.route && is_model(&[meant.place]) == is_model(on.tags.places) {
        let message =
            format!("{} does not read {} on {}", meant.reader, tag.shown(), on.object.described());
        return Diagnostic::new(span, message)
            .with_help(format!("it belongs on {}", meant.place.noun()));
    }
    let marker = format!("{}{}", if meant.place == Place::Model { "##" } else { "#" }, meant.route);
    let message = format!("{} reads {} only after {}", meant.reader, tag.shown(), code(&marker));
    let help = format!("it is for {}: start the line with {}", meant.place.noun(), code(&marker));
    let finding = Diagnostic::new(span, message).with_help(help);
    let reading = context.scan.annotation_at(span.start()).map(|index| &context.readings[index]);
    // Between `#` and `##`, the line would most likely have to move as well.
    match reading
        .filter(|it| is_alone(it) && it.annotation.is_for_model() == is_model(&[meant.place]))
    {
        Some(reading) => {
            let edit = Edit::replace(reading.annotation.prefix_span(), &marker);
            finding.with_unsafe_fix(&format!("write {}", code(&marker)), [edit])
        }
        None => finding,
    }
}

fn is_alone(reading: &Reading) -> bool {
    !reading.annotation.is_block()
        && reading.annotation.content.parse().document.statements.len() == 1
}
