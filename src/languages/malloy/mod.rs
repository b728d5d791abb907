//! Lints the annotations of a Malloy file or notebook.

mod route;
mod rules;
mod scanner;
mod tags;

use indexmap::IndexMap;
use route::Route;
use rules::{annotation_as_comment, annotation_link, malformed_route, misspelt_tag, prose_value};
use scanner::{Annotation, Scan, scan};

use crate::diagnostic::general::SYNTAX_ERROR;
use crate::diagnostic::{self, Diagnostic, RuleInfo};
use crate::engine::suppression::{self, Command, Suppression};
use crate::languages::motly::Motly;
use crate::languages::motly::fragment::{Fragment, FragmentResolver, mean_the_same};
use crate::languages::motly::syntax;
use crate::languages::{LintContext, NoFiles, Pipeline};
use crate::options::{FormatOptions, LintOptions, Routes, Target};
use crate::text::{Edit, Span, has_line_break, line_end, starts_line};

/// MOTLY's rules that do not suit annotations. Bare booleans are the custom there, keys may be
/// inherited, links are dropped whole, and `accidental-flag` has its own test.
const UNSUITED_RULES: [&str; 11] = [
    "accidental-flag",
    "bare-boolean",
    "circular-reference",
    "delete-of-missing-key",
    "loader-link-properties",
    "loader-path-through-link",
    "loader-relative-link",
    "loader-statement-order",
    "misplaced-schema-directive",
    "unresolved-reference",
    "unused-suppression",
];

pub struct Malloy;

/// The annotations that parse, joined for each object and route.
type Groups<'s> = IndexMap<(usize, bool, Route<'s>), Fragment>;

fn holds_motly(route: Route) -> bool {
    matches!(route, Route::Renderer | Route::Motly(_))
}

fn parses(annotation: &Annotation) -> bool {
    annotation.is_closed && Motly.broken_parts(&annotation.content.text) == 0
}

fn add_to<'s>(groups: &mut Groups<'s>, annotation: &Annotation, route: Route<'s>) {
    let group =
        groups.entry((annotation.object, annotation.marker.starts_with("##"), route)).or_default();
    // The comma keeps annotations apart, and keeps fixes from treating one as a line of its own.
    group.push_filler("\n,");
    group.append(&annotation.content);
}

/// An edit may not reach outside its annotation, or add a line to it.
fn relocate(text: &str, fragment: &Fragment, finding: Diagnostic) -> Diagnostic {
    fragment.relocate(finding, |edit, span| {
        let span = Span::new(span.start(), span.end().min(line_end(text, span.start())));
        let removed = edit.span.of(&fragment.text).trim_end_matches('\n');
        let content: Vec<&str> = edit.content.split('\n').collect();
        (span.of(text) == removed).then(|| Edit::replace(span, content.join("  ")))
    })
}

impl Pipeline for Malloy {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        vec![
            &annotation_as_comment::RULE,
            &annotation_link::RULE,
            &malformed_route::RULE,
            &misspelt_tag::RULE,
        ]
    }

    fn broken_parts(&self, text: &str) -> usize {
        // A malformed route counts as broken, so that repairing one is never a step back.
        let is_broken = |annotation: &&Annotation| {
            Route::of(annotation.route, &Routes::new()) == Route::Malformed || !parses(annotation)
        };
        scan(text).annotations.iter().filter(is_broken).count()
    }

    fn format(&self, text: &str, _options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        Ok(text.to_owned())
    }

    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        let shown = LintOptions { target: Target::Loader09, ..context.options.clone() };
        let mut inner = shown.clone();
        inner.rules.extend(UNSUITED_RULES.map(|name| (name.to_owned(), None)));
        let scan = scan(text);
        let (mut findings, mut groups) = (Vec::new(), Groups::new());
        for annotation in &scan.annotations {
            let route = Route::of(annotation.route, &shown.routes);
            let is_sound = holds_motly(route) && parses(annotation);
            let misuse = annotation_as_comment::check(text, annotation, route, is_sound)
                .or_else(|| malformed_route::check(text, annotation, route));
            if let Some(misuse) = misuse {
                findings.extend(shown.grade([misuse]));
            } else if !is_sound && (holds_motly(route) || !annotation.is_closed) {
                findings.extend(syntax_errors(text, annotation, &inner));
            }
            if is_sound {
                add_to(&mut groups, annotation, route);
            }
        }
        for (&(_, _, route), group) in &groups {
            let schema = if let Route::Motly(name) = route {
                shown.routes.get(name).and_then(Option::as_deref)
            } else {
                None
            };
            let context = LintContext {
                options: &inner,
                resolver: &FragmentResolver { host: context.resolver, schema },
                rules: context.rules,
            };
            let found = lint_group(group, route, &context, &shown)
                .into_iter()
                .map(|finding| relocate(text, group, finding));
            findings.extend(found);
        }
        drop_echoes_of_prose(&mut findings, text);
        suppression::apply_in_host(text, &suppressions(text, &scan), &mut findings, &shown);
        diagnostic::sort(&mut findings);
        findings
    }

    fn means_the_same(&self, before: &str, after: &str) -> bool {
        let sound = |text: &str| -> Vec<Fragment> {
            let mut groups = Groups::new();
            let scan = scan(text);
            for annotation in scan.annotations.iter().filter(|annotation| parses(annotation)) {
                // Which named routes hold MOTLY is a setting, so all of them are compared.
                if annotation.route.is_empty()
                    || annotation.route == "!"
                    || annotation.route == "@"
                    || route::bracketed_name(annotation.route).is_some()
                {
                    add_to(&mut groups, annotation, Route::Motly(annotation.route));
                }
            }
            groups.into_values().collect()
        };
        mean_the_same(&sound(before), &sound(after))
    }
}

fn syntax_errors(text: &str, annotation: &Annotation, options: &LintOptions) -> Vec<Diagnostic> {
    if !annotation.is_closed {
        let help = format!(
            "close it with `|{}` at the column of its opener",
            annotation.marker.trim_end_matches('|')
        );
        return vec![
            Diagnostic::new(annotation.marker_span(), "this block annotation is never closed")
                .of_rule(&SYNTAX_ERROR)
                .with_help(help),
        ];
    }
    let content = &annotation.content;
    let errors =
        content.lint(&crate::languages::context(options, &NoFiles)).into_iter().map(|error| {
            let typed = content.text[error.span().start()..].trim_end();
            let error = match typed.strip_prefix('@') {
                _ if typed.starts_with("--") || typed.starts_with("//") => {
                    let comment = Diagnostic::new(
                        Span::sized(error.span().start(), 2),
                        "a Malloy comment cannot follow an annotation on its line",
                    );
                    comment
                        .of_rule(&SYNTAX_ERROR)
                        .with_help("move the comment to a line of its own")
                }
                Some(tag)
                    if content.text[..error.span().start()].trim().is_empty()
                        && Motly.broken_parts(tag) == 0 =>
                {
                    error.with_help("remove the `@`").with_unsafe_fix(
                        "remove the `@`",
                        [Edit::delete(Span::sized(
                            content.text.len() - content.text.trim_start().len(),
                            1,
                        ))],
                    )
                }
                _ => error,
            };
            let message = format!("{}, so Malloy discards the annotation", error.message);
            relocate(text, content, Diagnostic { message, ..error })
        });
    errors.collect()
}

fn lint_group(
    group: &Fragment,
    route: Route,
    context: &LintContext,
    shown: &LintOptions,
) -> Vec<Diagnostic> {
    let mut findings = group.lint(context);
    // The source of a clone may be inherited, so only a likely slip is reported.
    findings
        .retain(|finding| finding.rule != "unresolved-clone-reference" || finding.fix.is_some());
    let document = syntax::parse(&group.text);
    let misspelt =
        if route == Route::Renderer { misspelt_tag::check(&document) } else { Vec::new() };
    findings.extend(shown.grade(
        [annotation_link::check(&document), prose_value::check(&document), misspelt].concat(),
    ));
    findings
}

/// Prose gets one finding, whatever else its words happen to do as tags.
fn drop_echoes_of_prose(findings: &mut Vec<Diagnostic>, text: &str) {
    let is_prose = |finding: &Diagnostic| finding.rule == annotation_as_comment::RULE.name;
    let lines: Vec<Span> = findings
        .iter()
        .filter(|finding| is_prose(finding))
        .map(|finding| Span::new(finding.span().start(), line_end(text, finding.span().start())))
        .collect();
    let in_prose = |offset: usize| {
        lines[..lines.partition_point(|line| line.start() <= offset)]
            .last()
            .is_some_and(|line| line.contains(offset))
    };
    findings.retain(|finding| {
        is_prose(finding) || finding.place.file.is_some() || !in_prose(finding.span().start())
    });
}

/// A Malloy comment governs the annotations that follow it, up to the code that they are on.
fn suppressions<'s>(text: &'s str, scan: &Scan) -> Vec<Suppression<'s>> {
    let found = scan.comments.iter().filter_map(|&comment| {
        let command = Command::parse(&comment.of(text)[2..])?;
        let following = &scan.annotations[scan
            .annotations
            .partition_point(|annotation| annotation.span.start() < comment.start())..];
        let subject = following.first().filter(|first| {
            // Only comments, and the code on the annotation's own line, may stand between.
            let between = &text[comment.end()..first.span.start()];
            let earlier_lines = between.rsplit_once(['\n', '\r']).map_or("", |(lines, _)| lines);
            let is_trivia =
                |line: &str| line.is_empty() || line.starts_with("//") || line.starts_with("--");
            has_line_break(between)
                && starts_line(text, comment.start())
                && earlier_lines.lines().map(str::trim).all(is_trivia)
        });
        let subject =
            subject.and_then(|first| {
                Some(first.span.to(
                    following.iter().take_while(|next| next.object == first.object).last()?.span,
                ))
            });
        let subject = subject.filter(|_| matches!(command, Command::Ignore(_)));
        Some(Suppression { comment, command, subject })
    });
    found.collect()
}
