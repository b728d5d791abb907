use super::{Context, Diagnostic, Rule, code, rule};
use crate::engine::Capped;
use crate::languages::meld::scope::Fault;

rule! {
    /// An import leads back to a file that is being imported.
    ///
    /// Meld stops at such a circle before it runs anything. Move what both files need into a third.
    "meld-circular-import": Error, Lint,
    companions: &[("loop.meld", "@import [loop.meld]")],
    bad: "@import [loop.meld]",
    good: "@text shared = \"here\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.scope.faults.iter().filter_map(|(span, fault)| {
        let Fault::Circular(paths) = fault else { return None };
        let chain: Vec<String> = paths.iter().map(|path| code(path)).collect();
        Some(
            Diagnostic::new(*span, format!("the imports go in a circle: {}", chain.join(" → ")))
                .with_help("move what these files share into one that imports none of them"),
        )
    });
    findings.capped()
}
