//! Generates the models, and puts both verdicts beside each.

use std::fmt::{self, Display};
use std::ops::Range;

use fastrand::Rng;

use crate::linter::{self, Finding};
use crate::oracle::{self, Complaint};
use crate::recipe::Recipe;
use crate::{model, write};

pub struct Trial {
    pub seed: u64,
    pub recipe: &'static Recipe,
    pub text: String,
    pub complaints: Vec<Complaint>,
    pub findings: Vec<Finding>,
}

pub fn run(seeds: Range<u64>) -> Vec<Trial> {
    let generate = |seed| {
        let mut rng = Rng::with_seed(seed);
        let model = model::generate(&mut rng);
        (seed, model.recipe, write::malloy(&model, rng))
    };
    let models: Vec<(u64, &Recipe, String)> = seeds.map(generate).collect();
    let texts: Vec<&str> = models.iter().map(|(_, _, text)| text.as_str()).collect();
    let verdicts = linter::findings(&texts).into_iter().zip(oracle::complaints(&texts));
    let trial = |((seed, recipe, text), (findings, complaints))| Trial {
        seed,
        recipe,
        text,
        complaints,
        findings,
    };
    models.into_iter().zip(verdicts).map(trial).collect()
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

    pub fn finds(&self, complaint: &Complaint) -> bool {
        self.findings.iter().any(|it| complaint.line.is_none_or(|line| it.lines.contains(&line)))
    }

    pub fn has_error(&self) -> bool {
        self.findings.iter().any(|finding| finding.is_error)
    }
}

impl Display for Trial {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "--- MOTLY_SEED={}: {}", self.seed, self.recipe.name)?;
        for (line, number) in self.text.lines().zip(1..) {
            writeln!(out, "{number:3} | {line}")?;
        }
        for Complaint { kind, message, line, .. } in &self.complaints {
            let place = line.map(|line| format!("line {line}: ")).unwrap_or_default();
            writeln!(out, "Malloy: {place}{kind}: {message}")?;
        }
        if self.complaints.is_empty() {
            writeln!(out, "Malloy: nothing")?;
        }
        if self.findings.is_empty() {
            writeln!(out, "motly: nothing")?;
        }
        self.findings.iter().try_for_each(|finding| writeln!(out, "motly: {}", finding.summary))
    }
}
