//! Takes away each fix that would switch off a tag that works today, whichever rule offers it.
//!
//! A fix is tried on its annotations, and what they do is compared before and after.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::dagster;
use super::misuse::Misuse;
use super::reading::{Reading, readings};
use super::route::bracketed_name;
use super::rules::{Context, followed_objects};
use super::scanner::{Annotation, Scan, scan};
use super::structure::{Object, ObjectId};
use super::tags::{Effect, Effects, Finder, HIDDEN};
use super::token::Kind;
use crate::diagnostic::Diagnostic;
use crate::languages::motly::rules::loader::{exponent_string, inline_heredoc};
use crate::text::{Edit, Span, apply_edits, code, content_start, line_start};

/// Each trial reads all of an object's annotations. With more fixes than this, it gets none.
const MAX_FIXES_PER_OBJECT: usize = 100;
/// The routes by which Publisher keeps data from its users.
const GATES: [&str; 3] = ["authorize", "access_filter", "filter"];

enum Objection {
    /// The tag, as a code span.
    SwitchesOff(String),
    TooLarge,
}

type Judged = Result<(), Objection>;

struct Guard<'g, 'c> {
    context: &'g Context<'c>,
    finder: &'g Finder<'c>,
    /// For each object, how many fixes its annotations have.
    fix_counts: FxHashMap<Option<ObjectId>, usize>,
    /// For an annotation at the end of a line of code, the object that a move puts it on.
    followed: FxHashMap<usize, &'c Object>,
    /// The annotations that are on nothing.
    strays: FxHashSet<usize>,
    dagster_lines: FxHashSet<usize>,
    /// The annotations that are sound MOTLY, but that Malloy's parser discards.
    refused: FxHashSet<usize>,
}

pub fn withhold_harmful<'c>(
    findings: &mut [Diagnostic],
    context: &Context<'c>,
    finder: &Finder<'c>,
) {
    let fixable = findings.iter_mut().filter(|it| it.fix.is_some() && it.place.file.is_none());
    let fixable: Vec<(usize, &mut Diagnostic)> = fixable
        .filter_map(|it| Some((context.scan.annotation_at(it.span().start())?, it)))
        .collect();
    if fixable.is_empty() {
        return;
    }
    let mut guard = Guard::new(context, finder, &fixable);
    for (note, finding) in fixable {
        let Some(fix) = &finding.fix else { continue };
        let Err(objection) = guard.judge(note, &fix.edits) else { continue };
        if matches!(objection, Objection::TooLarge) {
            guard.fix_counts.insert(context.outline.owners[note], usize::MAX);
        }
        finding.help = Some(guard.advice(note, finding, &objection));
        finding.fix = None;
    }
}

impl<'g, 'c> Guard<'g, 'c> {
    fn new(
        context: &'g Context<'c>,
        finder: &'g Finder<'c>,
        fixable: &[(usize, &mut Diagnostic)],
    ) -> Self {
        let (mut fix_counts, mut refused) = (FxHashMap::default(), FxHashSet::default());
        for (note, finding) in fixable {
            *fix_counts.entry(context.outline.owners[*note]).or_default() += 1;
            if [exponent_string::RULE.info, inline_heredoc::RULE.info].contains(&finding.info) {
                refused.insert(*note);
            }
        }
        let mut dagster_lines = FxHashSet::default();
        if context.options.apps.dagster {
            dagster_lines.extend(dagster::lines_above_queries(context.text, context.scan));
        }
        let strays = context.outline.strays.iter().flat_map(|it| it.notes.clone()).collect();
        let followed = followed_objects(context);
        Self { context, finder, fix_counts, followed, strays, dagster_lines, refused }
    }

    /// `note` is the annotation that holds the finding.
    fn judge(&self, note: usize, edits: &[Edit]) -> Judged {
        let Context { text, scan, .. } = *self.context;
        let line = scan.annotations[note].line(text);
        if self.dagster_lines.contains(&note) && dagster::is_tag(line) {
            return Err(Objection::SwitchesOff(code(line.trim())));
        }
        let mut by_annotation: BTreeMap<usize, Vec<&Edit>> = BTreeMap::new();
        for edit in edits {
            let holds_edit = |&index: &usize| edit.span.end() <= scan.annotations[index].span.end();
            match scan.annotation_at(edit.span.start()).filter(holds_edit) {
                Some(index) => by_annotation.entry(index).or_default().push(edit),
                None => return self.judge_move(note),
            }
        }
        self.judge_rewrite(note, &by_annotation, edits)
    }

    fn judge_rewrite(
        &self,
        note: usize,
        by_annotation: &BTreeMap<usize, Vec<&Edit>>,
        edits: &[Edit],
    ) -> Judged {
        let Context { text, readings: old, options, .. } = *self.context;
        let rewrite = |(&index, edits): (&usize, &Vec<&Edit>)| {
            (index, rewritten(text, old[index].annotation, edits))
        };
        let texts: Vec<(usize, String)> = by_annotation.iter().map(rewrite).collect();
        let scans: Vec<Scan> =
            texts.iter().map(|(_, text)| scan(text, &[Span::new(0, text.len())])).collect();
        let mut new: BTreeMap<usize, Vec<Reading>> = BTreeMap::new();
        for ((index, text), scan) in texts.iter().zip(&scans) {
            // Code that an annotation gives up takes the annotation from the object after it.
            if scan.tokens.iter().any(|it| !matches!(it.kind, Kind::Annotation(_) | Kind::End)) {
                self.judge_departure(*index)?;
            }
            new.insert(*index, readings(text, scan, options, &FxHashSet::default()));
        }
        let was_read = new.keys().any(|&index| old[index].is_sound);
        if !was_read && !new.values().flatten().any(|it| it.is_sound) {
            return Ok(());
        }

        let object = self.affordable_owner(note)?;
        // Two remarks that share a tag must not each count on the other to keep it.
        let is_prose = |index: usize| old[index].misuse == Some(Misuse::Prose);
        let others = object.annotations().filter(|&index| !(is_prose(note) && is_prose(index)));
        let is_read = |index: &usize| !self.refused.contains(index);
        let mut notes: Vec<usize> = others.filter(is_read).chain(new.keys().copied()).collect();
        notes.sort_unstable();
        notes.dedup();
        let before: Vec<&Reading> =
            notes.iter().copied().filter(is_read).map(|index| &old[index]).collect();
        let after = notes.iter().flat_map(|index| match new.get(index) {
            Some(rewritten) => &rewritten[..],
            None => std::slice::from_ref(&old[*index]),
        });
        self.compare(object, &before, &Vec::from_iter(after), edits)
    }

    /// A moved tag goes on working, on the object that it was meant for.
    fn judge_move(&self, note: usize) -> Judged {
        self.judge_departure(note)?;
        let (Some(object), readings) = (self.followed.get(&note), self.context.readings) else {
            return Ok(());
        };
        let before: Vec<&Reading> = object.annotations().map(|index| &readings[index]).collect();
        let mut after = before.clone();
        after.push(&readings[note]);
        self.compare(object, &before, &after, &[])
    }

    /// Even if it was meant for another object, what keeps data from view stays on this one.
    fn judge_departure(&self, note: usize) -> Judged {
        if self.strays.contains(&note) {
            return Ok(());
        }
        let reading = &self.context.readings[note];
        let route = reading.annotation.route;
        if bracketed_name(route).is_some_and(|(name, _)| GATES.contains(&name)) {
            return Err(Objection::SwitchesOff(code(route)));
        }
        let effects = self.effects(&[reading], self.affordable_owner(note)?)?;
        match effects.tags.into_iter().find(|(_, effect)| effect.may_guard_data) {
            Some(((_, tag), _)) => Err(Objection::SwitchesOff(tag)),
            None => Ok(()),
        }
    }

    fn compare(
        &self,
        object: &Object,
        before: &[&Reading],
        after: &[&Reading],
        edits: &[Edit],
    ) -> Judged {
        let (before, after) = (self.effects(before, object)?, self.effects(after, object)?);
        if after.unhides && !before.unhides {
            return Err(Objection::SwitchesOff(code(HIDDEN)));
        }
        let mut tags = before.tags.into_iter();
        match tags.find(|(key, effect)| !survives(effect, after.tags.get(key), edits)) {
            Some(((_, tag), _)) => Err(Objection::SwitchesOff(tag)),
            None => Ok(()),
        }
    }

    fn effects(&self, readings: &[&Reading], object: &Object) -> Result<Effects, Objection> {
        Effects::of(readings, object, self.finder).ok_or(Objection::TooLarge)
    }

    fn affordable_owner(&self, note: usize) -> Result<&'c Object, Objection> {
        let outline = self.context.outline;
        match self.fix_counts.get(&outline.owners[note]) {
            Some(&count) if count > MAX_FIXES_PER_OBJECT => Err(Objection::TooLarge),
            _ => outline.owner_of(note).ok_or(Objection::TooLarge),
        }
    }

    fn advice(&self, note: usize, finding: &Diagnostic, objection: &Objection) -> String {
        let cause = match objection {
            Objection::SwitchesOff(tag) => {
                if let Some(advice) = self.advice_on_prose(note) {
                    return advice;
                }
                format!("it would switch off {tag} where that applies today")
            }
            Objection::TooLarge => "these annotations are too large to try it on".to_owned(),
        };
        let reason = format!("there is no fix, because {cause}");
        match &finding.help {
            Some(help) => format!("{help} ({reason})"),
            None => reason,
        }
    }

    /// The usual advice, to make the line a comment, would do the same harm by hand.
    fn advice_on_prose(&self, note: usize) -> Option<String> {
        let Context { text, readings, outline, .. } = *self.context;
        let reading = readings.get(note).filter(|it| it.misuse == Some(Misuse::Prose))?;
        let effects = Effects::of(&[reading], outline.owner_of(note)?, self.finder)?;
        let tags = effects.tags.values().filter(|it| it.is_certain && it.names.len() == 1);
        let written = |tag: &Effect| tag.value.as_ref().map_or(tag.names[0], |it| it.1).of(text);
        let kept = tags.map(written).collect::<Vec<&str>>().join(" ");
        if kept.is_empty() {
            return None;
        }
        let line = code(&format!("{} {kept}", reading.annotation.marker));
        Some(format!(
            "{} takes effect here: to keep that, write {line} and put the remark above it after `//`; to drop it, start this line with `//`",
            code(&kept)
        ))
    }
}

/// A fix may rewrite a value, or a name that we know no reader for, but only by editing it.
fn survives(before: &Effect, after: Option<&Effect>, edits: &[Edit]) -> bool {
    let is_edited = |span: &Span| {
        edits.iter().any(|it| it.span.start() <= span.end() && span.start() <= it.span.end())
    };
    let Some(after) = after else {
        return !before.is_certain && before.names.iter().any(is_edited);
    };
    let keeps_value = before.value.as_ref().is_none_or(|(text, statement)| {
        is_edited(statement) || after.value.as_ref().is_some_and(|(new, _)| new == text)
    });
    keeps_value && (after.prevails || !before.prevails)
}

/// The annotation after the edits. A block keeps its column, which says where it ends.
fn rewritten(text: &str, annotation: &Annotation, edits: &[&Edit]) -> String {
    let start = annotation.span.start();
    let shifted = edits.iter().map(|edit| {
        Edit::replace(Span::new(edit.span.start() - start, edit.span.end() - start), &edit.content)
    });
    let mut shifted: Vec<Edit> = shifted.collect();
    shifted.sort_by_key(|edit| edit.span);
    let column = text[line_start(text, start).max(content_start(text))..start].chars().count();
    " ".repeat(column) + &apply_edits(annotation.span.of(text), &shifted)
}
