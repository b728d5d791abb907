//! Lints the annotations of a Malloy file or notebook.

mod misuse;
mod reading;
mod route;
mod rules;
mod scanner;
mod sites;
mod tags;

use reading::{Reading, groups, parses, relocate};
use route::Route;
use scanner::{Annotation, scan};

use super::motly::fragment::{Fragment, FragmentResolver, mean_the_same};
use super::motly::rules::{self as motly, loader};
use crate::diagnostic::{Diagnostic, RuleInfo, general};
use crate::engine::Claim::Always;
use crate::engine::{
    Findings, Language, LintContext, NoFiles, Profile, Verdict, commands, merge_conflict,
};
use crate::options::{FormatOptions, LintOptions, Target};
use crate::text::{Edit, Span, line_end};

/// MOTLY's rules that do not suit annotations. Bare booleans are the custom there, keys may be
/// inherited, links are dropped whole, and `accidental-flag` has its own test.
static UNSUITED_RULES: [&RuleInfo; 11] = [
    motly::accidental_flag::RULE.info,
    motly::bare_boolean::RULE.info,
    motly::circular_reference::RULE.info,
    motly::delete_of_missing_key::RULE.info,
    motly::misplaced_schema_directive::RULE.info,
    motly::unresolved_reference::RULE.info,
    loader::link_properties::RULE.info,
    loader::path_through_link::RULE.info,
    loader::relative_link::RULE.info,
    loader::statement_order::RULE.info,
    &general::UNUSED_SUPPRESSION,
];

pub struct Malloy;

impl Language for Malloy {
    fn profile(&self) -> &'static Profile {
        const PLAIN: Profile =
            Profile::new("malloy", "//", &[(".malloy", Always), (".malloynb", Always)]);
        &Profile { is_host: true, is_formatted: false, target: Some(Target::Loader09), ..PLAIN }
    }

    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::RULES.iter().map(|rule| rule.info).collect()
    }

    fn format(&self, text: &str, _options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        Ok(text.to_owned())
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        if let Some(verdict) = merge_conflict::verdict(text) {
            return verdict;
        }
        let shown = LintOptions { target: Target::Loader09, ..context.options.clone() };
        let mut inner = shown.clone();
        inner.rules.extend(UNSUITED_RULES.map(|rule| (rule.name.to_owned(), None)));
        let inner = LintContext { options: &inner, ..*context };
        let mut findings = Findings::for_host(&shown);

        let scan = scan(text);
        let readings: Vec<Reading> =
            scan.annotations.iter().map(|it| Reading::of(text, it, &shown.routes)).collect();
        for reading in readings.iter().filter(|it| it.has_syntax_errors() && it.misuse.is_none()) {
            findings.adopt(syntax_errors(text, reading.annotation, &inner));
        }
        let sound = readings.iter().filter(|it| it.is_sound).map(|it| (it.annotation, it.route));
        let fragments = groups(sound);
        let groups: Vec<rules::Group> = fragments
            .iter()
            .map(|(route, fragment)| rules::Group {
                route: *route,
                fragment,
                parsed: fragment.parse(),
            })
            .collect();
        for group in &groups {
            findings.adopt(lint_group(group, &inner).map(|it| relocate(text, group.fragment, it)));
        }
        findings.run(rules::RULES, &rules::Context { text, readings: &readings, groups: &groups });
        drop_echoes_of_prose(&mut findings.found, text);

        let comments = scan.comments.iter().map(|&comment| (comment, &comment.of(text)[2..]));
        let suppressions =
            commands::find(comments, || Box::new(|it| sites::of(text, &scan.annotations, it)));
        // A malformed route counts as broken, so that repairing one is never a step back.
        let is_broken = |it: &&Reading| it.route == Route::Malformed || it.has_syntax_errors();
        Verdict {
            findings: findings.finish(text, &suppressions, context.rules),
            broken_parts: readings.iter().filter(is_broken).count(),
        }
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        // Another reader may take MOTLY from a route that the settings lack, so all are compared.
        let is_sound = |it: &&Annotation| {
            let has_route =
                matches!(it.route, "" | "!" | "@") || route::bracketed_name(it.route).is_some();
            has_route && it.is_closed && parses(&it.content.text)
        };
        let sound = |text: &str| -> Vec<Fragment> {
            let scan = scan(text);
            let annotations =
                scan.annotations.iter().filter(is_sound).map(|it| (it, Route::Motly(it.route)));
            groups(annotations).into_iter().map(|(_, group)| group).collect()
        };
        mean_the_same(&sound(before), &sound(after), context)
    }
}

fn syntax_errors(text: &str, annotation: &Annotation, context: &LintContext) -> Vec<Diagnostic> {
    if !annotation.is_closed {
        let help = format!(
            "close it with `|{}` at the column of its opener",
            annotation.marker.trim_end_matches('|')
        );
        return vec![
            Diagnostic::syntax_error(
                annotation.marker_span(),
                "this block annotation is never closed",
            )
            .with_help(help),
        ];
    }
    let content = &annotation.content;
    let verdict = content.lint(&content.parse(), &LintContext { resolver: &NoFiles, ..*context });
    let errors = verdict.findings.into_iter().map(|error| {
        let typed = content.text[error.span().start()..].trim_end();
        let error = match typed.strip_prefix('@') {
            _ if typed.starts_with("--") || typed.starts_with("//") => {
                let comment = Diagnostic::syntax_error(
                    Span::sized(error.span().start(), 2),
                    "a Malloy comment cannot follow an annotation on its line",
                );
                comment.with_help("move the comment to a line of its own")
            }
            Some(tag) if content.text[..error.span().start()].trim().is_empty() && parses(tag) => {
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

/// The findings of MOTLY's own rules.
fn lint_group(group: &rules::Group, context: &LintContext) -> impl Iterator<Item = Diagnostic> {
    let schema = match group.route {
        Route::Motly(name) => context.options.routes.get(name).and_then(Option::as_deref),
        _ => None,
    };
    let resolver = &FragmentResolver { host: context.resolver, schema };
    let verdict = group.fragment.lint(&group.parsed, &LintContext { resolver, ..*context });
    // The source of a clone may be inherited, so only a likely slip is reported.
    verdict.findings.into_iter().filter(|finding| {
        finding.info != motly::unresolved_clone_reference::RULE.info || finding.fix.is_some()
    })
}

/// Prose gets one finding, whatever else its words happen to do as tags.
fn drop_echoes_of_prose(findings: &mut Vec<Diagnostic>, text: &str) {
    let is_prose = |finding: &Diagnostic| finding.info == rules::annotation_as_comment::RULE.info;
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
