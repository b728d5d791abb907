use super::{Context, Diagnostic, Rule, Span, rule};
use crate::engine::Capped;
use crate::languages::malloy::dagster;
use crate::languages::malloy::reading::Reading;
use crate::languages::malloy::route::Route;
use crate::languages::malloy::vocabulary::{self, PUBLISHER, Place, RENDERER};
use crate::text::{next_line_start, skip_blanks};

rule! {
    /// An application never sees a line that is meant for it.
    ///
    /// Publisher drops a line of its tags that has `@env.` in it. dagster-malloy reads only the
    /// unbroken run of `#` lines above a query, so a comment or a blank line under `# @check` turns the
    /// check off.
    "dropped-line": Warning, Lint,
    bad: "\
# artifact { title=@env.TEAM }
query: overview is sales -> by_brand",
    good: "\
# artifact { title=Sales }
query: overview is sales -> by_brand",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings: Vec<Diagnostic> = context.readings.iter().filter_map(with_variable).collect();
    if context.options.apps.dagster {
        findings.extend(cut_off(
            context,
            dagster::lines_above_queries(context.text, context.scan).into_iter(),
        ));
    }
    findings
}

fn with_variable(reading: &Reading) -> Option<Diagnostic> {
    let content = &reading.annotation.content;
    let at = content.text.find("@env.").filter(|_| reading.route == Route::Renderer)?;
    let parsed = content.parse();
    let mut names = parsed.document.statements.iter().filter_map(|it| it.path.first());
    names.any(|name| is_publishers(name.text())).then(|| {
        let span = content.host_span(Span::sized(at, "@env".len()));
        Diagnostic::new(span, "Publisher drops a whole line that has `@env`")
            .with_help("write the value itself")
    })
}

fn is_publishers(tag: &str) -> bool {
    let mut named =
        vocabulary::at("", &Place::ALL).filter(|it| it.name == tag && it.stands_alone());
    !named.clone().any(|it| it.reader == RENDERER) && named.any(|it| it.reader == PUBLISHER)
}

/// `lines` come last first. Those above a gap do not reach the query.
fn cut_off(context: &Context, lines: impl Iterator<Item = usize>) -> Vec<Diagnostic> {
    let (text, scan) = (context.text, context.scan);
    let mut parted: Option<usize> = None;
    let findings = lines.filter_map(|index| {
        let annotation = &scan.annotations[index];
        let next = scan.tokens[scan.tokens_before(annotation.span.end()).len()].span.start();
        if skip_blanks(text, next_line_start(text, annotation.span.end())) != next {
            parted = Some(annotation.object);
        }
        (parted == Some(annotation.object) && dagster::is_tag(annotation.line(text))).then(|| {
            Diagnostic::new(annotation.span, "dagster-malloy does not see this tag")
                .with_help("leave no comment or blank line between it and its query")
        })
    });
    findings.capped()
}
