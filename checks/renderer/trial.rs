//! Generates the models, and puts both verdicts beside each.

use std::fmt::{self, Display};
use std::ops::Range;

use fastrand::Rng;

use crate::linter::{self, Finding};
use crate::oracle::{self, Complaint};
use crate::project::{Line, Project};
use crate::recipe::Recipe;
use crate::{model, write};

pub struct Trial {
    pub seed: u64,
    pub recipe: &'static Recipe,
    pub project: Project,
    /// Those of the annotations that hold the mistake.
    pub faulty_lines: Vec<Line>,
    pub complaints: Vec<Complaint>,
    pub findings: Vec<Finding>,
}

pub fn run(seeds: Range<u64>) -> Vec<Trial> {
    let generate = |seed| {
        let mut rng = Rng::with_seed(seed);
        let model = model::generate(&mut rng);
        let (project, faulty_lines) = write::malloy(&model, rng);
        let (complaints, findings) = Default::default();
        Trial { seed, recipe: model.recipe, project, faulty_lines, complaints, findings }
    };
    let mut trials: Vec<Trial> = seeds.map(generate).collect();
    let projects = Vec::from_iter(trials.iter().map(|trial| &trial.project));
    let verdicts = linter::findings(&projects).into_iter().zip(oracle::complaints(&projects));
    for (trial, verdict) in trials.iter_mut().zip(verdicts) {
        (trial.findings, trial.complaints) = verdict;
    }
    trials
}

impl Trial {
    /// One slip often draws several messages of a kind, which should not weigh more for that.
    pub fn distinct_complaints(&self) -> impl Iterator<Item = &Complaint> {
        let is_first =
            |index: usize, kind: &str| self.complaints[..index].iter().all(|it| it.kind != kind);
        self.complaints
            .iter()
            .enumerate()
            .filter(move |(index, it)| is_first(*index, &it.kind))
            .map(|(_, it)| it)
    }

    /// Whether the recipe's rule reports an annotation that holds its mistake.
    pub fn is_found(&self) -> bool {
        let mut own =
            self.findings.iter().filter(|it| self.recipe.rules.contains(&it.rule.as_str()));
        own.any(|finding| self.faulty_lines.iter().any(|line| finding.is_at(line)))
    }

    pub fn finds(&self, complaint: &Complaint) -> bool {
        let is_reported = |line: &Line| self.findings.iter().any(|finding| finding.line == *line);
        self.is_found() && complaint.line.as_ref().is_none_or(is_reported)
    }

    pub fn size(&self) -> usize {
        self.project.files.values().map(String::len).sum()
    }

    pub fn has_error(&self) -> bool {
        self.findings.iter().any(|finding| finding.is_error)
    }
}

impl Display for Trial {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "--- MOTLY_SEED={}: {}", self.seed, self.recipe.name)?;
        for (name, text) in &self.project.files {
            writeln!(out, "{name}")?;
            for (line, number) in text.lines().zip(1..) {
                writeln!(out, "{number:3} | {line}")?;
            }
        }
        writeln!(out, "Expected: {:?} at {:?}", self.recipe.rules, self.faulty_lines)?;
        for Complaint { kind, message, line, .. } in &self.complaints {
            let place =
                line.as_ref().map(|(file, line)| format!("{file}:{line}: ")).unwrap_or_default();
            writeln!(out, "Malloy: {place}{kind}: {message}")?;
        }
        if self.complaints.is_empty() {
            writeln!(out, "Malloy: nothing")?;
        }
        if self.findings.is_empty() {
            writeln!(out, "motly: nothing")?;
        }
        self.findings.iter().try_for_each(|finding| writeln!(out, "motly: {}", finding.summary()))
    }
}
