use super::{BLANKS, Context, Diagnostic, Kind, Rule, Span, rule};
use crate::engine::Capped;

rule! {
    /// Meld's reader takes the start of a paragraph for part of the directive above.
    ///
    /// The reader looks for `under` and `as #` after `@embed`, and for `under` after `@run`, even
    /// across blank lines. The specification has such a line as prose.
    "meld-absorbed-prose": Warning, Lint,
    bad: "\
@run [date]

under load it is slow",
    good: "\
@run [date]

Under load it is slow",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let findings = context.document.blocks.windows(2).filter_map(|pair| {
        let [directive, prose] = pair else { return None };
        let words = prose.raw.trim_ascii_start();
        let (word, rest) = words.split_once(BLANKS).filter(|_| prose.kind == Kind::Prose)?;
        let is_absorbed = match (word, directive.kind) {
            _ if directive.child(Kind::Heading).is_some() => false,
            ("under", Kind::EmbedDirective | Kind::RunDirective) => true,
            ("as", Kind::EmbedDirective) => {
                rest.starts_with('#') && directive.child(Kind::HeadingLevel).is_none()
            }
            _ => false,
        };
        is_absorbed.then(|| {
            let span = Span::sized(prose.span.end() - words.len(), word.len());
            Diagnostic::new(
                span,
                format!("Meld's reader joins this `{word}` to the directive above"),
            )
            .with_help("move it onto the directive's line, or start the sentence otherwise")
        })
    });
    findings.capped()
}
