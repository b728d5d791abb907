//! Plants one mistake in a real file. It goes by lines of text, and knows nothing of motly's reader.

use crate::project::{Line, Project};

const CHARTS: [&str; 8] = [
    "bar_chart",
    "line_chart",
    "scatter_chart",
    "shape_map",
    "segment_map",
    "dashboard",
    "list_detail",
    "big_value",
];

#[derive(Clone)]
pub enum Proof {
    /// The compiler or the renderer must complain anew of the query at this line.
    Drawing,
    /// This tile must no longer compile.
    Tile(String),
    /// Publisher's source says that it fails. Publisher itself cannot run here.
    Source,
}

pub struct Mistake {
    pub kind: &'static str,
    pub project: Project,
    /// That of the annotation which is now wrong.
    pub line: Line,
    pub proof: Proof,
}

struct Planter<'p> {
    project: &'p Project,
    lines: Vec<&'p str>,
    mistakes: Vec<Mistake>,
}

pub fn mistakes_in(project: &Project) -> Vec<Mistake> {
    let mut planter =
        Planter { project, lines: project.text().lines().collect(), mistakes: Vec::new() };
    let mut is_code = !project.entry.ends_with("nb");
    for (index, line) in project.text().lines().map(str::trim).enumerate() {
        if line.starts_with(">>>") {
            is_code = line == ">>>malloy";
        } else if is_code && (line.starts_with("run:") || line.starts_with("query:")) {
            planter.chart_above(index);
        } else if is_code && line.starts_with("#(authorize)") {
            planter.in_gate(index);
        } else if is_code && (line.starts_with("# ") || line.starts_with("## ")) {
            planter.in_chart(index);
            planter.in_dashboard(index);
        }
    }
    planter.mistakes
}

/// The word after the key, as in `to=overview` or `to=["regions"`.
fn value_of<'l>(line: &'l str, key: &str) -> Option<&'l str> {
    let rest = line.split_once(key)?.1.trim_start_matches(['[', '"']);
    rest.split(|it: char| !it.is_alphanumeric() && it != '_').next()
}

impl Planter<'_> {
    /// Puts `text` in place of the line at `index`. The annotation at `blamed` is then wrong.
    fn plant_for(
        &mut self,
        blamed: usize,
        index: usize,
        text: &str,
        kind: &'static str,
        proof: Proof,
    ) {
        let mut lines = self.lines.clone();
        lines[index] = text;
        let mut project = self.project.clone();
        project.files.insert(project.entry.clone(), lines.join("\n") + "\n");
        self.mistakes.push(Mistake {
            kind,
            line: (project.entry.clone(), blamed as u64 + 1),
            project,
            proof,
        });
    }

    fn plant(&mut self, index: usize, text: &str, kind: &'static str, proof: Proof) {
        self.plant_for(index, index, text, kind, proof);
    }

    /// Most queries of a file with imports have no annotation of their own, so they get one.
    fn chart_above(&mut self, index: usize) {
        let line = self.lines[index];
        for (kind, tag) in [
            ("a new chart that does not fit", "viz=line"),
            ("a new chart with a wrong `x`", "viz=bar { x=no_such_field }"),
        ] {
            self.plant(index, &format!("# {tag}\n{line}"), kind, Proof::Drawing);
        }
    }

    fn in_chart(&mut self, index: usize) {
        let line = self.lines[index];
        let has = |chart: &&str| line.split([' ', '{']).any(|word| word == *chart);
        let Some(chart) = CHARTS.into_iter().find(has) else { return };
        let misspelt = line.replacen(chart, &format!("{}{}", &chart[..2], &chart[3..]), 1);
        for (kind, text) in [
            ("a misspelt chart", misspelt),
            ("an unknown key", format!("{line} {chart}.colour=red")),
            ("a format on a view", format!("{line} currency")),
        ] {
            self.plant(index, &text, kind, Proof::Drawing);
        }
        if !CHARTS[..2].contains(&chart) {
            return;
        }
        for (kind, tag) in [
            ("a wrong `x`", format!("{chart}.x=no_such_field")),
            ("a wrong `y`", format!("{chart}.y=no_such_field")),
            ("a wrong `series`", format!("{chart}.series=no_such_field")),
            ("a wrong value", format!("{chart}.mode=yearly")),
            ("a key outside the braces", "title=Sales".to_owned()),
        ] {
            self.plant(index, &format!("{line} {tag}"), kind, Proof::Drawing);
        }
        let code =
            (index + 1..self.lines.len()).find(|&next| !self.lines[next].trim().starts_with('#'));
        if let Some(next) = code.filter(|&next| self.lines[next].contains('{')) {
            let wider = self.lines[next].replacen('{', "{ group_by: more_a is 1, more_b is 2;", 1);
            self.plant_for(index, next, &wider, "two more dimensions", Proof::Drawing);
        }
    }

    fn in_dashboard(&mut self, index: usize) {
        let line = self.lines[index];
        for tile in line.split('"').filter(|part| line.contains("tiles=") && part.contains(" -> "))
        {
            for wrong in [format!("{tile}s"), tile.replacen(" ->", "s ->", 1)] {
                self.plant(index, &line.replace(tile, &wrong), "a wrong tile", Proof::Tile(wrong));
            }
        }
        if let Some((before, tiles)) = line.split_once("tiles=[") {
            let without = format!("{before}{}", tiles.split_once(']').unwrap().1);
            self.plant(index, &without, "an artifact without tiles", Proof::Source);
        }
        // A `suggest` counts only in a package that has dashboards.
        let has_dashboards = self.project.files.keys().any(|name| name.contains("/dashboards/"));
        for (kind, key) in [
            ("a wrong drill target", "drill { to="),
            ("a wrong given for a drill to self", "\"self\"] given="),
            ("a wrong `suggest`", "suggest { query="),
            ("a wrong `suggest`", "suggest { source="),
            ("a starting value for no given", "givens { "),
        ] {
            if let Some(name) = value_of(line, key).filter(|_| has_dashboards) {
                let (before, after) = line.split_once(key).unwrap();
                let text = format!("{before}{key}{}", after.replacen(name, &format!("{name}x"), 1));
                self.plant(index, &text, kind, Proof::Source);
            }
        }
    }

    fn in_gate(&mut self, index: usize) {
        let line = self.lines[index];
        for text in [
            "#(authorize)".to_owned(),
            line.trim_end_matches('"').to_owned(),
            format!("{line} // why"),
            line.replacen('$', "$NO_", 1),
        ] {
            self.plant(index, &text, "a broken gate", Proof::Source);
        }
    }
}
