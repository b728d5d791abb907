//! Pairs a file's sections and fields with those of its schema.

use super::Expectations;
use super::compile::{Schema, Shape, Wanted};
use crate::engine::data::Built;
use crate::languages::lacl::outline::{Member, Outline, ROOT};
use crate::languages::lacl::rules::{Findings, missing_required, not_in_schema, type_error};
use crate::limits::{Limit, MAX_SCHEMA_STEPS};
use crate::options::SchemaMode;

/// How many of the declared names a misspelt one is compared with.
const MAX_SUGGESTIONS: usize = 200;

pub fn run(
    Schema(shapes): &Schema,
    outline: &Outline,
    mode: SchemaMode,
    findings: &mut Findings,
) -> Built<Expectations> {
    let mut matcher =
        Matcher { shapes, outline, mode, expected: Expectations::default(), steps: 0 };
    matcher.section(ROOT, &shapes[ROOT], findings)?;
    Ok(matcher.expected)
}

struct Matcher<'m> {
    shapes: &'m [Shape],
    outline: &'m Outline<'m>,
    mode: SchemaMode,
    expected: Expectations,
    steps: usize,
}

impl<'m> Matcher<'m> {
    fn spend(&mut self, section: usize, shape: &Shape) -> Built<()> {
        let section = &self.outline.sections[section];
        self.steps += 1 + section.members.len() + shape.members.len() + shape.wildcards.len();
        if self.steps > MAX_SCHEMA_STEPS {
            Err(Limit::SchemaSteps.at(section.name).into())
        } else {
            Ok(())
        }
    }

    fn section(&mut self, index: usize, shape: &'m Shape, findings: &mut Findings) -> Built<()> {
        self.spend(index, shape)?;
        let section = &self.outline.sections[index];
        let mut matches = vec![0; shape.wildcards.len()];
        for (&name, &member) in &section.members {
            let wanted = shape.members.get(name).filter(|(_, count)| count.most > 0);
            match (member, wanted.map(|(wanted, _)| wanted)) {
                (Member::Field(field), Some(Wanted::Field(declaration))) => {
                    self.expected.declarations.insert(field, declaration.clone());
                }
                (Member::Section(inner), Some(&Wanted::Section(shape))) => {
                    self.section(inner, &self.shapes[shape], findings)?;
                }
                (_, Some(_)) => {
                    let is_field = matches!(member, Member::Field(_));
                    type_error::report_wrong_sort(findings, self.outline.name_of(member), is_field);
                }
                (Member::Section(inner), None) => {
                    match self.best_wildcard(inner, shape, &matches)? {
                        Some(best) => {
                            matches[best] += 1;
                            self.section(inner, &self.shapes[shape.wildcards[best]], findings)?;
                        }
                        None => self.extra(member, index, shape, findings),
                    }
                }
                (Member::Field(_), None) => self.extra(member, index, shape, findings),
            }
        }
        let absent = shape.members.iter().filter(|(name, (_, count))| {
            count.least > 0 && !section.members.contains_key(name.as_str())
        });
        let too_few = shape
            .wildcards
            .iter()
            .zip(matches)
            .map(|(&wildcard, found)| (&self.shapes[wildcard], found))
            .find(|(wildcard, found)| *found < wildcard.count.least);
        let absent: Vec<&str> = absent.map(|(name, _)| name.as_str()).collect();
        if !absent.is_empty() {
            missing_required::report_names(findings, section.name, &absent);
        } else if let Some((wildcard, found)) = too_few {
            missing_required::report_count(
                findings,
                section.name,
                found,
                wildcard.count.least,
                &wildcard.place,
            );
        }
        Ok(())
    }

    /// Of the `_` sections with room, the one whose names fit best; then one that still needs more.
    fn best_wildcard(
        &mut self,
        index: usize,
        parent: &Shape,
        matches: &[usize],
    ) -> Built<Option<usize>> {
        let members = &self.outline.sections[index].members;
        let mut ranks = Vec::new();
        for (position, (&wildcard, &found)) in parent.wildcards.iter().zip(matches).enumerate() {
            let shape = &self.shapes[wildcard];
            self.spend(index, shape)?;
            let shared = members.keys().filter(|&&name| shape.members.contains_key(name)).count();
            let differences = members.len() + shape.members.len() - 2 * shared;
            if found < shape.count.most {
                ranks.push((differences, found >= shape.count.least, position));
            }
        }
        Ok(ranks.into_iter().min().map(|(_, _, position)| position))
    }

    fn extra(&mut self, member: Member, parent: usize, shape: &Shape, findings: &mut Findings) {
        let name = self.outline.name_of(member);
        match self.mode {
            SchemaMode::Lax => {}
            SchemaMode::Tolerant => _ = self.expected.ignored.insert(member),
            SchemaMode::Strict
                if matches!(member, Member::Section(_)) && !shape.wildcards.is_empty() =>
            {
                not_in_schema::report_surplus(
                    findings,
                    name,
                    &self.shapes[shape.wildcards[0]].place,
                );
            }
            SchemaMode::Strict => {
                let present = &self.outline.sections[parent].members;
                let names = shape.members.keys().take(MAX_SUGGESTIONS).map(String::as_str);
                not_in_schema::report(
                    findings,
                    name,
                    names.filter(|name| !present.contains_key(name)),
                );
            }
        }
    }
}
