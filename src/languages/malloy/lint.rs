//! Gathers the facts about a text's annotations, and runs the rules on them.

use std::cell::OnceCell;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::dashboards::Artifact;
use super::groups::{Group, ParsedGroup, groups, parses_one_by_one};
use super::reading::{Reading, readings};
use super::route::Route;
use super::rules::{self, Context, NameLists, short_prose};
use super::scanner::{Scan, scan};
use super::structure::{Imports, Outline, Role};
use super::tags::{Declared, Finder, Tagged, with_tags};
use super::{cells, fix_guard, imports, motly_findings, sites};
use crate::diagnostic::{self, Diagnostic};
use crate::engine::{Claims, Findings, LintContext, Verdict, commands, fences};
use crate::languages::motly::rules::{accidental_flag, unquoted_string};
use crate::limits::{Limit, MAX_ANNOTATIONS};
use crate::options::{LintOptions, Target};
use crate::text::{Span, Speller, line_end};

pub fn lint_file(text: &str, context: &LintContext) -> Verdict {
    let cells = cells::of(text);
    let mut verdict = lint_code(text, &cells.code, false, context);
    cells.markdown.iter().for_each(|&cell| lint_fences(text, cell, context, &mut verdict));
    diagnostic::sort(&mut verdict.findings);
    verdict
}

/// Adds the verdicts on the `malloy` fences in some Markdown.
pub fn lint_fences(text: &str, markdown: Span, context: &LintContext, verdict: &mut Verdict) {
    for block in fences::read(text, markdown, &[cells::FENCE]).0 {
        let code = &block.code.text;
        let own = lint_code(code, &cells::of(code).code, true, context);
        verdict.findings.extend(own.findings.into_iter().map(|it| block.relocate(text, it)));
        verdict.broken_parts += own.broken_parts;
    }
}

/// An excerpt may be a fragment or a list of alternatives, so nothing there depends on context.
fn lint_code(text: &str, code: &[Span], is_excerpt: bool, context: &LintContext) -> Verdict {
    let shown = LintOptions { target: Target::Loader09, ..context.options.clone() };
    let inner = LintContext { options: &motly_findings::options(&shown), ..*context };
    let mut findings = Findings::for_host(&shown);

    let scan = scan(text, code);
    if let Some(surplus) = scan.annotations.get(MAX_ANNOTATIONS) {
        return Verdict { findings: vec![Limit::Annotations.at(surplus.span)], broken_parts: 1 };
    }
    let routes = scan.annotations.iter().map(|it| Route::of(it, &shown.malloy)).enumerate();
    let whole = groups(&scan, routes, is_excerpt);
    let mut groups = Vec::from_iter(whole.iter().map(ParsedGroup::of));
    groups.retain(|it| parses_one_by_one(&it.parsed.document));
    let known_sound = groups.iter().flat_map(|it| it.members).copied().collect();
    let mut readings = readings(text, &scan, &shown.malloy, &known_sound);
    if is_excerpt {
        readings.iter_mut().for_each(Reading::pass_over_placeholders);
    }
    for reading in readings.iter().filter(|it| it.is_broken_tags()) {
        findings.adopt(motly_findings::syntax_errors(text, reading, &inner));
    }
    groups.retain(|group| group.members.iter().all(|&index| readings[index].holds_tags()));
    let remains = remains_beside(&groups, &scan, &readings, is_excerpt);
    groups.extend(remains.iter().map(ParsedGroup::of));
    findings.adopt(groups.iter().flat_map(|group| motly_findings::of_group(text, group, &inner)));

    let comments = scan.comments.iter().map(|&comment| (comment, &comment.of(text)[2..]));
    let suppressions = commands::find(comments, || Box::new(|it| sites::of(text, &scan, it)));
    let notes = || readings.iter().map(Reading::note).collect();
    let imports =
        if is_excerpt { Imports::default() } else { imports::of(text, &scan, context.resolver) };
    let outline = Outline::of(text, &scan, notes(), &imports);
    let apart = is_excerpt.then(|| Outline::of_excerpt(text, &scan, notes()));
    let (declared, speller) = (&Declared::of(context), &Speller::default());
    let parsed = Vec::from_iter(groups.iter().map(|group| &group.parsed.document));
    with_tags(apart.as_ref().unwrap_or(&outline), &parsed, |tags| {
        let is_legacy = tags.distinct.iter().any(asks_for_legacy);
        let finder = Finder { declared, is_legacy, speller };
        let flaws = tags.distinct.iter().flat_map(|&tagged| finder.flaws(tagged));
        let flaws = Vec::from_iter(flaws.filter(|flaw| outline.is_own(flaw.span())));
        let short_prose = match is_excerpt {
            true => FxHashSet::default(),
            false => short_prose::find(&readings, &flaws, &shown, Claims::of(&suppressions, true)),
        };
        let (scan, readings, groups, outline) = (&scan, &readings[..], &groups[..], &outline);
        let options = &shown.malloy;
        let facts = Context {
            text,
            scan,
            readings,
            groups,
            outline,
            tags,
            flaws,
            short_prose,
            options,
            declared,
            speller,
            is_legacy,
            has_unseen_import: imports.has_gap,
            is_excerpt,
            names: NameLists::default(),
            resolver: context.resolver,
            package: OnceCell::new(),
            artifacts: match is_excerpt {
                true => Vec::new(),
                false => Artifact::all(outline, tags, options.apps).collect(),
            },
        };
        run_rules(&mut findings, &facts, &finder, &inner);
    });

    // A malformed route counts as broken, so that repairing one is never a step back.
    let is_broken = |it: &&Reading| it.route == Route::Malformed || it.has_syntax_errors();
    Verdict {
        findings: findings.finish(text, &suppressions, context.rules),
        broken_parts: readings.iter().filter(is_broken).count(),
    }
}

fn run_rules<'c>(
    findings: &mut Findings,
    facts: &Context<'c>,
    finder: &Finder<'c>,
    inner: &LintContext,
) {
    findings.run(rules::ANYWHERE, facts);
    if !facts.is_excerpt {
        findings.run(rules::IN_CONTEXT, facts);
    }
    let under_schema = motly_findings::under_tag_schema(facts.text, &facts.tags.distinct, inner);
    findings.adopt(under_schema.into_iter().filter(|it| facts.is_in_place(it)));
    findings.found.iter_mut().for_each(|finding| point_into_imports(finding, facts.outline));
    drop_echoes(&mut findings.found, facts.text);
    fix_guard::withhold_harmful(&mut findings.found, facts, finder);
}

/// The sound tags of the groups that also hold prose or a syntax error.
fn remains_beside<'s>(
    sound: &[ParsedGroup],
    scan: &Scan<'s>,
    readings: &[Reading<'s>],
    is_excerpt: bool,
) -> Vec<Group<'s>> {
    let mut is_left = Vec::from_iter(readings.iter().map(Reading::holds_tags));
    for &index in sound.iter().flat_map(|group| group.members) {
        is_left[index] = false;
    }
    let left = (0..readings.len()).filter(|&index| is_left[index]);
    groups(scan, left.map(|index| (index, readings[index].route)), is_excerpt)
}

/// Makes places in other files of the spans past the text's end.
fn point_into_imports(finding: &mut Diagnostic, outline: &Outline) {
    for related in finding.related.iter_mut().filter(|it| it.place.file.is_none()) {
        related.place = outline.place_of(related.place.span);
    }
    finding.fix.take_if(|fix| fix.edits.iter().any(|edit| !outline.is_own(edit.span)));
}

fn asks_for_legacy(&Tagged { object, tags }: &Tagged) -> bool {
    object.role == Role::Model && tags.route.is_empty() && tags.has("renderer_legacy")
}

/// One slip gets one finding, however many objects inherit it and whatever its words do as tags.
fn drop_echoes(findings: &mut Vec<Diagnostic>, text: &str) {
    let causes =
        [accidental_flag::RULE.info, unquoted_string::RULE.info, rules::swallowed_code::RULE.info];
    let is_own = |finding: &&Diagnostic| finding.place.file.is_none();
    let spoilt = findings.iter().filter(is_own).filter(|it| causes.contains(&it.info));
    let spoilt: BTreeMap<usize, usize> = spoilt
        .map(|it| (it.span().start(), it.span().end().min(line_end(text, it.span().start()))))
        .collect();
    let is_spoilt = |at: usize| spoilt.range(..=at).next_back().is_some_and(|(_, &end)| at < end);
    let mut seen = FxHashSet::default();
    findings.retain(|finding| {
        let is_echo = is_own(&finding)
            && !causes.contains(&finding.info)
            && rules::is_about_meaning(finding.info)
            && is_spoilt(finding.span().start());
        let file = finding.place.file.as_ref().map(|file| file.name.clone());
        // The other rules see to that themselves, since they know what inherits from what.
        let is_new = rules::is_about_meaning(finding.info)
            || seen.insert((finding.rule, file, finding.span(), finding.message.clone()));
        !is_echo && is_new
    });
}
