use super::{Context, Diagnostic, Edit, Rule, Span, code, rule};
use crate::engine::Capped;
use crate::languages::malloy::misuse::Misuse;
use crate::languages::malloy::reading::parses;
use crate::languages::malloy::route::{BRACKETS, bracketed_name};
use crate::languages::malloy::scanner::Annotation;

rule! {
    /// A Malloy annotation's route is not well formed.
    ///
    /// The route is what stands between the `#` and the first space. `#bar_chart` has the route
    /// `bar_chart` and no tags, so the renderer never sees it. `# (authorize)` has no route, and is
    /// not MOTLY either.
    ///
    /// The unsafe fix adds or removes the space. `#(description="...")` is only a warning, because
    /// Publisher still reads it.
    "malformed-route": Error, Lint,
    bad: "#bar_chart\nview: by_brand is { group_by: brand }",
    good: "# bar_chart\nview: by_brand is { group_by: brand }",
}

fn check(&Context { text, readings, .. }: &Context) -> Vec<Diagnostic> {
    let findings = readings.iter().filter_map(|reading| match reading.misuse? {
        Misuse::MissingSpace => Some(missing_space(text, reading.annotation)),
        Misuse::StraySpace(route) => Some(stray_space(text, reading.annotation, route)),
        Misuse::Prose | Misuse::Code(_) => None,
    });
    findings.capped()
}

fn missing_space(text: &str, annotation: &Annotation) -> Diagnostic {
    let (route, start) = (annotation.route, annotation.marker_span().end());
    let span = Span::new(annotation.span.start(), start + route.len());
    let finding = Diagnostic::new(
        span,
        format!("{} is taken as a route, so nothing reads this annotation", code(route)),
    );
    if route.starts_with("(description=") {
        let message = "Malloy's compiler warns about this older spelling".to_owned();
        let help = "Publisher also reads `# description=\"...\"`";
        return Diagnostic { message, ..finding }.with_help(help).mild_if(true);
    }
    let meant_route = match bracketed_name(route) {
        Some((name, _)) => name.len() + 2,
        None if route.starts_with(['"', '!', '@']) => 1,
        None if BRACKETS.iter().any(|(open, _)| route.starts_with(*open)) => {
            return finding
                .with_help("a route is one word in brackets, then a space: `#(docs) size=large`");
        }
        None => 0,
    };
    let (prefix, tags) = (
        &text[annotation.span.start()..start + meant_route],
        &annotation.line(text)[meant_route..],
    );
    let finding = finding.with_help(format!("add a space: {}", code(&format!("{prefix} {tags}"))));
    let would_be_sound = route.starts_with('"') || (!annotation.is_block() && parses(tags));
    if would_be_sound {
        finding.with_unsafe_fix("add a space", [Edit::insert(start + meant_route, " ")])
    } else {
        finding
    }
}

fn stray_space(text: &str, annotation: &Annotation, route: &str) -> Diagnostic {
    let span = Span::of_part(text, route);
    let space = Span::new(annotation.marker_span().end(), span.start());
    let message = format!(
        "the space keeps {} from being a route, so Malloy discards the annotation",
        code(route)
    );
    Diagnostic::new(annotation.marker_span().to(span), message)
        .with_help(format!("write {}", code(&format!("{}{route}", annotation.marker))))
        .with_unsafe_fix("remove the space", [Edit::delete(space)])
}
