use super::{Context, Diagnostic, Edit, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::malloy::reading::{Reading, parses};
use crate::languages::malloy::vocabulary;
use crate::languages::motly::syntax::literal::bare_length;
use crate::text::skip_blanks;

rule! {
    /// A second `#` on a line hides the tags after it.
    ///
    /// Inside an annotation, `#` starts a MOTLY comment. The unsafe fix removes it. A line that starts
    /// with two, as in `# # hidden`, is taken to be turned off on purpose.
    "commented-out-tag": Warning, Lint,
    bad: "\
# currency # label=\"Total\"
measure: total is price.sum()",
    good: "\
# currency label=\"Total\"
measure: total is price.sum()",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let lines = context.readings.iter().filter(|it| it.holds_tags() && !it.annotation.is_block());
    lines.filter_map(|reading| hidden_tags(context, reading)).capped()
}

fn hidden_tags(context: &Context, reading: &Reading) -> Option<Diagnostic> {
    let content = Some(&reading.annotation.content).filter(|it| it.text.contains('#'))?;
    let document = content.parse().document;
    let comment =
        content.host_span(*document.comments.first().filter(|_| !document.statements.is_empty())?);
    let tags = comment.of(context.text)[1..].trim_start();
    let first = &tags[..bare_length(tags)];
    let is_known = vocabulary::is_tag(first) || context.declared.has(first);
    let is_remark = tags
        .split_whitespace()
        .nth(1)
        .is_some_and(|second| !tags.contains(['=', '{', '#']) && !vocabulary::is_tag(second));
    (is_known && !is_remark && parses(tags)).then(|| {
        let sign = Span::new(comment.start(), skip_blanks(context.text, comment.start() + 1));
        let gap = if context.text[..sign.start()].ends_with([' ', '\t']) { "" } else { " " };
        Diagnostic::new(comment, "this `#` starts a comment, so the tags after it are lost")
            .with_help("one `#` serves all the tags on a line")
            .with_unsafe_fix("remove the `#`", [Edit::replace(sign, gap)])
    })
}
