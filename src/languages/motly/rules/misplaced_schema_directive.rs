use super::{Context, Diagnostic, Rule, rule};
use crate::engine::Capped;
use crate::languages::motly::directive::Directive;

rule! {
    /// A schema directive is not at the very start of the file.
    ///
    /// Anywhere else it is an ordinary comment, and the file goes unchecked. `motly fmt` never
    /// moves it up, because that would change what the file declares.
    "misplaced-schema-directive": Warning, Lint,
    bad: "\
# Settings
#! schema=motly-config
target = spec",
    good: "\
#! schema=motly-config
# Settings
target = spec",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let below_the_first = context
        .document
        .comments
        .iter()
        .skip(usize::from(context.document.hashbang_line().is_some()));
    below_the_first
        .filter(|&&comment| {
            let names_a_schema = |key: &str| {
                comment.of(context.text)[2..]
                    .trim_start()
                    .strip_prefix(key)
                    .is_some_and(|rest| rest.trim_start().starts_with('='))
            };
            Directive::read(context.text, comment).is_some_and(|directive| {
                directive.schema.is_some()
                    || directive.url.is_some()
                    || names_a_schema("schema")
                    || names_a_schema("url")
            })
        })
        .map(|&comment| {
            Diagnostic::new(comment, "this schema directive is only a comment here")
                .with_help("move it to the very start of line 1")
        })
        .capped()
}
