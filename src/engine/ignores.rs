//! Writes a suppression comment for each finding. Each is kept only if it is seen to work.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashSet;

use super::fix::Fixed;
use super::language::{Code, Language, LintContext};
use crate::diagnostic::{Diagnostic, general};
use crate::text::{self, Edit, Source, apply_edits, content_start, line_end, next_line_start};

/// From the narrowest. A comment above a line reaches only the first statement on it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Placing {
    Above,
    Beside,
    WholeFile,
}

/// The rules to name, by the offset and the marker of their comment.
type Comments = BTreeMap<(usize, &'static str), BTreeSet<&'static str>>;

/// `None` if no comment could be added. `applied` counts the findings that are now suppressed.
pub fn add_ignores(
    language: &dyn Language,
    text: &str,
    findings: &[Diagnostic],
    context: &LintContext,
) -> Option<Fixed> {
    let mut state = Fixed { text: text.to_owned(), applied: 0, remaining: findings.to_vec() };
    for placing in [Placing::Above, Placing::Beside, Placing::WholeFile] {
        let code =
            state.remaining.iter().any(can_be_ignored).then(|| language.code(&state.text, context));
        let Some(code) = code.flatten() else { break };
        let round = Round {
            language,
            context,
            placing,
            code,
            source: Source::new("", &*state.text),
            findings: &state.remaining,
        };
        if let Some((text, remaining)) = round.run() {
            state = Fixed {
                text,
                applied: state.applied + state.remaining.len() - remaining.len(),
                remaining,
            };
        }
    }
    (state.applied > 0).then_some(state)
}

pub fn can_be_ignored(finding: &Diagnostic) -> bool {
    finding.place.file.is_none()
        && *finding.info != general::UNUSED_SUPPRESSION
        && !finding.is_summary()
}

struct Round<'r> {
    language: &'r dyn Language,
    context: &'r LintContext<'r>,
    placing: Placing,
    source: Source,
    code: Code,
    findings: &'r [Diagnostic],
}

impl Round<'_> {
    fn run(&self) -> Option<(String, Vec<Diagnostic>)> {
        let wanted = self.findings.iter().filter(|it| can_be_ignored(it));
        let spots: Vec<_> =
            wanted.filter_map(|it| Some((it, self.spot(it.span().start())?))).collect();
        let comments = |is_kept: &dyn Fn(&Diagnostic) -> bool| {
            let mut comments = Comments::new();
            for &(finding, spot) in spots.iter().filter(|(finding, _)| is_kept(finding)) {
                comments.entry(spot).or_default().insert(finding.rule);
            }
            self.edits(&comments)
        };
        let edits = comments(&|_| true);
        let (_, after) = self.attempt(&edits)?;
        let left: FxHashSet<(&str, usize)> =
            after.iter().map(|it| (it.rule, it.span().start())).collect();
        let added = Vec::from_iter(edits.iter().scan(0, |sum, edit| {
            *sum += edit.content.len();
            Some(*sum)
        }));
        let is_gone = |finding: &Diagnostic| {
            let start = finding.span().start();
            let earlier = edits.partition_point(|edit| edit.span.start() <= start);
            let shift = earlier.checked_sub(1).map_or(0, |last| added[last]);
            !left.contains(&(finding.rule, start + shift))
        };
        let (text, remaining) = self.attempt(&comments(&is_gone))?;
        let gone = spots.iter().filter(|(finding, _)| is_gone(finding)).count();
        // A comment in the wrong place can raise a finding of its own.
        (remaining.len() + gone <= self.findings.len()).then_some((text, remaining))
    }

    /// The new text and its findings, unless the edits change the code.
    fn attempt(&self, edits: &[Edit]) -> Option<(String, Vec<Diagnostic>)> {
        let before = &self.source.text;
        let text = (!edits.is_empty()).then(|| apply_edits(before, edits))?;
        let code = self.language.code(&text, self.context)?;
        let is_same = code
            .iter()
            .map(|(it, _)| it.of(&text))
            .eq(self.code.iter().map(|(it, _)| it.of(before)));
        let findings = is_same.then(|| self.language.lint(&text, self.context).findings)?;
        Some((text, findings))
    }

    /// The start of the token that the offset lies inside, if there is one.
    fn token_around(&self, offset: usize) -> Option<usize> {
        let (token, _) =
            self.code[..self.code.partition_point(|(it, _)| it.start() < offset)].last()?;
        token.contains(offset).then_some(token.start())
    }

    fn spot(&self, offset: usize) -> Option<(usize, &'static str)> {
        let text = &*self.source.text;
        let line_at = |offset: usize| self.source.line(self.source.line_of(offset));
        let (mut start, top) = (line_at(offset).start(), content_start(text));
        while let Some(token) = self.token_around(start) {
            start = line_at(token).start();
        }
        let below_hashbang = text[top..].starts_with("#!").then(|| next_line_start(text, top));
        let is_host = self.language.profile().is_host;
        let at = match self.placing {
            Placing::WholeFile if !is_host => below_hashbang.unwrap_or(top),
            _ if !is_host && below_hashbang.is_some() && start == top => return None,
            Placing::Beside => {
                Some(line_at(offset).end()).filter(|&end| self.token_around(end).is_none())?
            }
            Placing::Above | Placing::WholeFile => start,
        };
        let near = self.code.get(self.code.partition_point(|(it, _)| it.end() <= start));
        Some((at, near.map_or(self.language.profile().comment_marker, |&(_, marker)| marker)))
    }

    fn edits(&self, comments: &Comments) -> Vec<Edit> {
        let text = &*self.source.text;
        let command = if self.placing == Placing::WholeFile { "ignore-file" } else { "ignore" };
        let (line_break, is_host) = (text::first_line_break(text), self.language.profile().is_host);
        let edits = comments.iter().map(|(&(at, marker), rules)| {
            let comment = format!(
                "{marker} motly: {command}[{}]",
                Vec::from_iter(rules.iter().copied()).join(", ")
            );
            let line = &text[at..line_end(text, at)];
            // In Markdown, the line may stand in a quote.
            let code =
                line.trim_start_matches(|it| text::BLANKS.contains(&it) || (is_host && it == '>'));
            Edit::insert(
                at,
                match self.placing {
                    Placing::Beside => format!("  {comment}"),
                    _ if !text::starts_line(text, at) => format!("{line_break}{comment}"),
                    _ if !self.language.profile().indents_comments => comment + line_break,
                    _ => format!("{}{comment}{line_break}", &line[..line.len() - code.len()]),
                },
            )
        });
        edits.collect()
    }
}
