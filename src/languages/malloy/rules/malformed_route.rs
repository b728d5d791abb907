use crate::diagnostic::{Diagnostic, RuleInfo, rule_info};
use crate::languages::Pipeline;
use crate::languages::malloy::route::{BRACKETS, Route, bracketed_name};
use crate::languages::malloy::scanner::Annotation;
use crate::languages::motly::Motly;
use crate::text::{Edit, Span, code};

pub static RULE: RuleInfo = rule_info! {
    /// A Malloy annotation's route is not well formed.
    ///
    /// The route is what stands between the `#` and the first space. `#bar_chart` has the route
    /// `bar_chart` and no tags, so the renderer never sees it. `# (authorize)` has no route, and is
    /// not MOTLY either.
    ///
    /// The unsafe fix adds or removes the space.
    "malformed-route": Error, Lint,
    bad: "\
#bar_chart
view: by_brand is { group_by: brand }",
    good: "\
# bar_chart
view: by_brand is { group_by: brand }",
};

pub fn check(text: &str, annotation: &Annotation, route: Route) -> Option<Diagnostic> {
    let finding = match route {
        Route::Malformed => missing_space(text, annotation),
        Route::Renderer => stray_space(text, annotation)?,
        Route::Motly(_) | Route::Other => return None,
    };
    Some(finding.of_rule(&RULE))
}

fn missing_space(text: &str, annotation: &Annotation) -> Diagnostic {
    let (route, start) = (annotation.route, annotation.marker_span().end());
    let span = Span::new(annotation.span.start(), start + route.len());
    let finding = Diagnostic::new(
        span,
        format!("{} is taken as a route, so nothing reads this annotation", code(route)),
    );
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
    let would_be_sound =
        route.starts_with('"') || (!annotation.is_block() && Motly.broken_parts(tags) == 0);
    if would_be_sound {
        finding.with_unsafe_fix("add a space", [Edit::insert(start + meant_route, " ")])
    } else {
        finding
    }
}

fn stray_space(text: &str, annotation: &Annotation) -> Option<Diagnostic> {
    let line = annotation.line(text);
    let tags = line.trim_start();
    let (name, _) = bracketed_name(tags).filter(|(_, rest)| {
        !tags.starts_with(['{', '[']) && (rest.is_empty() || rest.starts_with([' ', '\t']))
    })?;
    let space = Span::sized(annotation.marker_span().end(), line.len() - tags.len());
    let route = &tags[..name.len() + 2];
    Some(
        Diagnostic::new(
            Span::new(annotation.span.start(), space.end() + route.len()),
            format!(
                "the space keeps {} from being a route, so Malloy discards the annotation",
                code(route)
            ),
        )
        .with_help(format!("write {}", code(&format!("{}{route}", annotation.marker))))
        .with_unsafe_fix("remove the space", [Edit::delete(space)]),
    )
}
