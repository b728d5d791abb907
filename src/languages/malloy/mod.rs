//! Lints the annotations of a Malloy file or notebook.

mod cells;
mod cuts;
mod dagster;
mod dashboards;
pub mod editing;
mod fix_guard;
mod groups;
mod imports;
#[cfg(any(feature = "cli", feature = "js"))]
pub mod inspection;
mod lint;
mod misuse;
mod motly_findings;
mod notes;
#[cfg(feature = "js")]
pub mod parts;
mod reading;
mod route;
mod rules;
mod scanner;
mod sites;
mod structure;
mod tags;
mod token;
mod vocabulary;

use groups::groups;
pub use lint::lint_fences;
use reading::parses;
use route::Route;
use scanner::{Annotation, scan};
use token::{Kind, Token};

use super::motly::fragment::mean_the_same;
use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::Claim::Always;
use crate::engine::{
    Code, Formatted, Fragment, Language, LintContext, Profile, Verdict, fences, merge_conflict,
};
use crate::options::{FormatOptions, Target};
use crate::text::Span;

pub struct Malloy;

impl Language for Malloy {
    fn profile(&self) -> &'static Profile {
        const PLAIN: Profile = Profile::new(
            "malloy",
            "//",
            &[(".malloy", Always), (".malloynb", Always), (".malloysql", Always)],
        );
        &Profile {
            is_host: true,
            is_imported: true,
            is_formatted: false,
            target: Some(Target::Loader09),
            ..PLAIN
        }
    }

    fn rules(&self) -> Vec<&'static RuleInfo> {
        rules::ANYWHERE.iter().chain(rules::IN_CONTEXT).map(|rule| rule.info).collect()
    }

    fn format_sound_parts(&self, _: &str, _: &FormatOptions) -> Result<Formatted, Vec<Diagnostic>> {
        Ok(Formatted::default())
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        merge_conflict::verdict(text).unwrap_or_else(|| lint::lint_file(text, context))
    }

    fn code(&self, text: &str, _: &LintContext) -> Option<Code> {
        let cells = cells::of(text);
        let fenced = cells.markdown.iter().flat_map(|&cell| fenced_code(text, cell));
        let mut code: Code = tokens(text, &cells.code).into_iter().chain(fenced).collect();
        code.sort_unstable();
        Some(code)
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        let tags = |text: &str| {
            let cells = cells::of(text);
            let fenced = cells.markdown.iter().flat_map(|&cell| fenced_tags(text, cell));
            sound_tags(text, &cells.code, false).into_iter().chain(fenced).collect::<Vec<_>>()
        };
        mean_the_same(&tags(before), &tags(after), context)
    }
}

/// The annotations on one object count as one, since a comment between them could part them.
fn tokens(text: &str, code: &[Span]) -> Code {
    let is_annotation = |token: &Token| matches!(token.kind, Kind::Annotation(_));
    let tokens = scan(text, code).tokens;
    let runs = tokens.chunk_by(|a, b| is_annotation(a) && is_annotation(b));
    let spans = runs.filter_map(|run| run.iter().map(|token| token.span).reduce(Span::to));
    spans
        .filter(|it| !it.range().is_empty())
        .map(|it| (it, Malloy.profile().comment_marker))
        .collect()
}

/// The tokens in the `malloy` fences of some Markdown.
pub fn fenced_code(text: &str, markdown: Span) -> Code {
    let blocks = fences::read(text, markdown, &[cells::FENCE]).0;
    let own =
        |it: &fences::Block| it.in_host(tokens(&it.code.text, &cells::of(&it.code.text).code));
    blocks.iter().flat_map(own).collect()
}

/// The MOTLY in the `malloy` fences of some Markdown, which no safe fix may change the value of.
pub fn fenced_tags(text: &str, markdown: Span) -> Vec<Fragment> {
    let blocks = fences::read(text, markdown, &[cells::FENCE]).0;
    let codes = blocks.iter().map(|block| &block.code.text);
    codes.flat_map(|code| sound_tags(code, &cells::of(code).code, true)).collect()
}

/// Another reader may take MOTLY from a route that the settings lack, so this has them all.
fn sound_tags(text: &str, code: &[Span], is_excerpt: bool) -> Vec<Fragment> {
    let is_sound = |it: &Annotation| {
        let has_route =
            matches!(it.route, "" | "!" | "@") || route::bracketed_name(it.route).is_some();
        has_route && parses(&it.content.text)
    };
    let scan = scan(text, code);
    let sound = scan.annotations.iter().enumerate().filter(|(_, it)| is_sound(it));
    let routes = sound.map(|(index, it)| (index, Route::Motly(it.route)));
    groups(&scan, routes, is_excerpt).into_iter().map(|group| group.fragment).collect()
}
