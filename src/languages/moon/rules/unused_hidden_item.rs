use super::{Diagnostic, Document, Rule, Value, code, rule};
use crate::engine::Capped;
use crate::languages::moon::syntax::Name;
use rustc_hash::FxHashSet;

rule! {
    /// No variable uses a hidden item.
    ///
    /// The program that reads the file never sees a hidden item, so an unused one has no effect.
    "moon-unused-hidden-item": Warning, Lint,
    bad: "@retries: 3\nname: worker",
    good: "@retries: 3\nattempts: @retries",
}

fn check(document: &Document) -> Vec<Diagnostic> {
    let used: FxHashSet<_> =
        document.values().filter_map(Value::variable).map(Name::text).collect();
    let names = document.items.iter().filter_map(|item| item.name);
    names
        .filter(|name| name.is_hidden() && !used.contains(&name.text()))
        .map(|name| {
            Diagnostic::new(name.span, format!("{} is never used", code(name.raw)))
                .with_help("remove the item, or drop its `@` to show it to the program")
        })
        .capped()
}
