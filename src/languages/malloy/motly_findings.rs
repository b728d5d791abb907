//! What MOTLY's own parser, rules and schemas find in annotations.

use rustc_hash::FxHashSet;

use super::groups::ParsedGroup;
use super::misuse::Misuse;
use super::reading::{Reading, parses, relocate};
use super::route::Route;
use super::tags::Tagged;
use super::vocabulary;
use crate::diagnostic::{Diagnostic, RuleInfo, general};
use crate::engine::{Findings, LintContext, NoFiles};
use crate::languages::motly::fragment::FragmentResolver;
use crate::languages::motly::model::NodeId;
use crate::languages::motly::rules::{self as motly, loader};
use crate::languages::motly::schema::{Fault, Violation};
use crate::languages::motly::schema_file;
use crate::languages::motly::syntax::Kind;
use crate::languages::motly::syntax::literal::bare_length;
use crate::options::{LintOptions, Target};
use crate::text::{BLANKS, Edit, Span};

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

/// The settings under which MOTLY's rules run here.
pub fn options(shown: &LintOptions) -> LintOptions {
    let mut options = shown.clone();
    options.rules.extend(UNSUITED_RULES.map(|rule| (rule.name.to_owned(), None)));
    options
}

pub fn syntax_errors(text: &str, reading: &Reading, context: &LintContext) -> Vec<Diagnostic> {
    let (annotation, content) = (reading.annotation, &reading.annotation.content);
    if let Some(Misuse::Code(code)) = reading.misuse {
        let message = "this code is no MOTLY, so Malloy discards the annotation";
        return vec![Diagnostic::syntax_error(Span::of_part(text, code), message)];
    }
    let errors = if !annotation.is_closed {
        let closer = annotation.marker.trim_end_matches('|');
        let message = "this block annotation is never closed";
        let error = Diagnostic::syntax_error(annotation.marker_span(), message);
        return vec![
            error.with_help(format!("close it with `|{closer}` at the column of its opener")),
        ];
    } else if let Some(remark) = remark_after_tags(&content.text) {
        let message = "a Malloy comment cannot follow an annotation on its line";
        let error = Diagnostic::syntax_error(Span::sized(remark, 2), message);
        vec![error.with_help("move the comment to a line of its own")]
    } else {
        content.lint(&content.parse(), &LintContext { resolver: &NoFiles, ..*context }).findings
    };
    let errors = errors.into_iter().map(|error| {
        let error = with_advice_on_at_sign(error, &content.text);
        let message = format!("{}, so Malloy discards the annotation", error.message);
        relocate(text, content, Diagnostic { message, ..error })
    });
    errors.collect()
}

/// Where a `--` or `//` starts that only sound tags come before.
fn remark_after_tags(content: &str) -> Option<usize> {
    let markers = content.match_indices(['-', '/']).map(|(at, _)| at).filter(|&at| {
        matches!(content.get(at..at + 2), Some("--" | "//"))
            && !content[..at].ends_with([':', '=', '-', '/'])
            && (content[..at].ends_with(BLANKS) || content[at + 2..].starts_with(BLANKS))
    });
    // Each try parses the text again, and an earlier marker can only lie in a string.
    markers.take(8).find(|&at| parses(&content[..at]))
}

fn with_advice_on_at_sign(error: Diagnostic, content: &str) -> Diagnostic {
    let sign = content.len() - content.trim_start().len();
    match content[sign..].strip_prefix('@').filter(|tags| error.span().start() == sign && parses(tags)) {
        Some(tags) if vocabulary::is_tag(&tags[..bare_length(tags)]) => error
            .with_help("remove the `@`")
            .with_unsafe_fix("remove the `@`", [Edit::delete(Span::sized(sign, 1))]),
        Some(_) => Diagnostic { fix: None, ..error }.with_help(
            "remove the `@`; dagster-malloy reads such a line above a `query:`, if `malloy.apps` has it",
        ),
        None => error,
    }
}

pub fn of_group(text: &str, group: &ParsedGroup, context: &LintContext) -> Vec<Diagnostic> {
    let schema = match group.route {
        Route::Motly(name) => context.options.malloy.routes.get(name).and_then(Option::as_deref),
        _ => None,
    };
    let resolver = &FragmentResolver { host: context.resolver, schema };
    let mut found =
        group.fragment.lint(&group.parsed, &LintContext { resolver, ..*context }).findings;
    // The source of a clone may be inherited, so only a likely slip is reported.
    found.retain(|it| it.info != motly::unresolved_clone_reference::RULE.info || it.fix.is_some());
    let statements = group.parsed.document.all_statements();
    let flags: FxHashSet<Span> =
        statements.filter(|it| it.kind == Kind::Flag).map(|flag| flag.name_span()).collect();
    let found = found.into_iter().map(|finding| {
        let repeats_flag = finding.info == motly::duplicate_key::RULE.info
            && finding.spans().iter().all(|span| flags.contains(span));
        relocate(text, group.fragment, finding.mild_if(repeats_flag))
    });
    found.collect()
}

/// The findings of the schema in `malloy.tags`, which has a say only in the tags that it lists.
pub fn under_tag_schema(text: &str, all: &[Tagged], context: &LintContext) -> Vec<Diagnostic> {
    let schema = context.options.malloy.tag_schema.as_deref();
    let options = &LintOptions { target: Target::Spec, ..context.options.clone() };
    let resolver = &FragmentResolver { host: context.resolver, schema };
    let is_checked = |it: &&Tagged| {
        schema.is_some() && it.tags.route.is_empty() && !it.tags.fragment.text.is_empty()
    };
    let found = all.iter().filter(is_checked).flat_map(|&Tagged { tags, .. }| {
        let counts = |violation: &Violation| match violation.fault {
            Fault::Missing(_) => violation.node != NodeId::ROOT && !tags.is_open,
            Fault::Unknown(_) => tags.model.tree[violation.node].depth > 1,
            _ => violation.node != NodeId::ROOT,
        };
        let mut findings = Findings::for_lint(options);
        let context = LintContext { options, resolver, ..*context };
        schema_file::check_where(&tags.model, None, &context, &mut findings, counts);
        findings.found.into_iter().map(|finding| relocate(text, tags.fragment, finding))
    });
    found.collect()
}
