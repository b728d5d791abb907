use super::{Context, Diagnostic, Edit, Kind, Rule, rule};
use crate::engine::Capped;
use crate::languages::motly::model::Duplicate;

rule! {
    /// A path gets a value, a `:` block or a flag twice.
    ///
    /// The second statement silently wins. Spelling does not matter: `a.b = 1` and `a { b = 2 }`
    /// are the same path.
    ///
    /// These are not duplicates: merging different keys; giving a value to a node that has only
    /// properties; overriding a cloned key, or one of a lower layer; `= @none`; writing again after a deletion or an
    /// enclosing replace; and rewriting a value that a clone copied in between.
    ///
    /// The unsafe fix drops the statement that has no effect, unless it holds a comment or more
    /// than the duplicate.
    "duplicate-key": Error, Lint,
    bad: "server.port = 80\nserver { port = 8080 }",
    good: "server.port = 8080\nserver { host = localhost }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    model
        .facts
        .duplicates
        .iter()
        .map(|it| model.in_file_of(it.second, finding(context, it)))
        .capped()
}

fn finding(context: &Context, &Duplicate { node, first, second }: &Duplicate) -> Diagnostic {
    let (layer, second) = (context.layer_of(second), second.statement);
    let (what, first_label, second_label, help) = match second.kind {
        Kind::Flag => {
            ("is defined twice", "first defined here", "defined again here", "remove one of them")
        }
        Kind::Replace => (
            "gets a `:` block twice",
            "this block is lost",
            "replaced here",
            "drop the second `:` to merge the blocks, or remove the first",
        ),
        _ => (
            "is set twice",
            "first set here",
            "set again here",
            "remove one of them; the last one wins",
        ),
    };
    let finding =
        Diagnostic::new(second.name_span(), format!("{} {what}", context.model.path(node)))
            .labelled(second_label)
            .with_related(first.name_span(), first_label)
            .with_help(help);
    let idle = if second.kind == Kind::Flag { second } else { first };
    let does_more = idle.kind == Kind::Element
        || idle.kind == Kind::Redefine
        || (idle.kind == Kind::Assign && idle.block().is_some());
    let is_run_on = layer.is_cut_short(idle.span);
    let is_glued = !layer.text[idle.span.end()..].starts_with([' ', '\t', '\r', '\n', ',', '}'])
        && idle.span.end() < layer.text.len();
    if does_more
        || is_run_on
        || is_glued
        || idle.span.contains(second.span.start()) && idle.span != second.span
        || !layer.document.comments_within(idle.span).is_empty()
    {
        return finding;
    }
    finding.with_unsafe_fix("drop the duplicate", [Edit::delete_tidily(layer.text, idle.span)])
}
