use std::cell::LazyCell;

use super::{Context, Diagnostic, Edit, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::motly::syntax::Value;

rule! {
    /// The loader reads `$^name` as `$^` and a flag.
    ///
    /// The specification writes `$^host`. The loader needs `$^.host`: without the dot it silently
    /// links to the ancestor itself and defines a flag `host`. The fix adds the dot. It is safe,
    /// unless `loader-statement-order` finds that the loader would then run the file out of order.
    "loader-reference-spelling": Error, Loader,
    bad: "host = db\napi { url = $^host }",
    good: "host = db\napi { url = $^.host }",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let is_run_in_order = LazyCell::new(|| super::statement_order::check(context).is_empty());
    let findings = context.layers.iter().flat_map(|layer| {
        layer.check_values(|_, value| {
            let (finding, edit) = with_dot(value, |ancestor| {
                format!(
                    "the loader reads {} as {} and a separate statement",
                    code(value.raw),
                    code(ancestor)
                )
            })?;
            let finding = finding.in_file(layer.document.file.as_ref());
            Some(match *is_run_in_order {
                true => finding.with_safe_fix("add the dot", [edit]),
                false => finding.with_unsafe_fix("add the dot", [edit]),
            })
        })
    });
    findings.capped()
}

/// A finding and its edit, if the value is a relative reference that lacks its dot. `message` gets
/// its `$^`.
pub fn with_dot(value: Value, message: impl Fn(&str) -> String) -> Option<(Diagnostic, Edit)> {
    let reference =
        value.reference().filter(|reference| reference.is_dotted(value) == Some(false))?;
    let (ancestor, path) = value.raw.split_at(1 + reference.ups);
    let finding = Diagnostic::new(value.span, message(ancestor))
        .with_help(format!("write {}", code(&format!("{ancestor}.{path}"))));
    Some((finding, Edit::insert(value.span.start() + ancestor.len(), ".")))
}
