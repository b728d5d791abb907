//! Pairs a file's sections and fields with those of its schema.

use super::Expectations;
use super::compile::{Schema, Shape, Wanted};
use crate::engine::data::Built;
use crate::languages::lacl::faults::{Fault, Faults};
use crate::languages::lacl::outline::{Member, Outline, ROOT};
use crate::limits::{Limit, MAX_SCHEMA_STEPS};
use crate::options::SchemaMode;

/// How many of the declared names a misspelt one is compared with.
const MAX_SUGGESTIONS: usize = 200;

const MAX_MISSING_NAMES: usize = 8;

impl Schema {
    /// Notes what is missing or extra.
    pub fn apply(
        &self,
        outline: &Outline,
        mode: SchemaMode,
        faults: &mut Faults,
    ) -> Built<Expectations> {
        let mut matcher =
            Matcher { shapes: &self.0, outline, mode, expected: Expectations::default(), steps: 0 };
        matcher.section(ROOT, &self.0[ROOT], faults)?;
        Ok(matcher.expected)
    }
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

    fn section(&mut self, index: usize, shape: &'m Shape, faults: &mut Faults) -> Built<()> {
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
                    self.section(inner, &self.shapes[shape], faults)?;
                }
                (_, Some(_)) => {
                    let is_field = matches!(member, Member::Field(_));
                    faults.note(self.outline.name_of(member), Fault::WrongSort { is_field });
                }
                (Member::Section(inner), None) => {
                    match self.best_wildcard(inner, shape, &matches)? {
                        Some(best) => {
                            matches[best] += 1;
                            self.section(inner, &self.shapes[shape.wildcards[best]], faults)?;
                        }
                        None => self.extra(member, index, shape, faults),
                    }
                }
                (Member::Field(_), None) => self.extra(member, index, shape, faults),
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
            let names = absent.iter().take(MAX_MISSING_NAMES).map(|&name| name.to_owned());
            faults.note(section.name, Fault::MissingNames(names.collect(), absent.len()));
        } else if let Some((wildcard, found)) = too_few {
            let (least, schema) = (wildcard.count.least, wildcard.place.clone());
            faults.note(section.name, Fault::TooFewSections { found, least, schema });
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

    fn extra(&mut self, member: Member, parent: usize, shape: &Shape, faults: &mut Faults) {
        let name = self.outline.name_of(member);
        match self.mode {
            SchemaMode::Lax => {}
            SchemaMode::Tolerant => _ = self.expected.ignored.insert(member),
            SchemaMode::Strict
                if matches!(member, Member::Section(_)) && !shape.wildcards.is_empty() =>
            {
                faults.note(
                    name,
                    Fault::SurplusSection(self.shapes[shape.wildcards[0]].place.clone()),
                );
            }
            SchemaMode::Strict => {
                let present = &self.outline.sections[parent].members;
                let names = shape.members.keys().take(MAX_SUGGESTIONS).map(String::as_str);
                let absent = names.filter(|name| !present.contains_key(name));
                let near = faults.speller.nearest(name.of(self.outline.text), absent);
                faults.note(name, Fault::NotInSchema(near.map(str::to_owned)));
            }
        }
    }
}
