//! The output formats of `motly lint`, and the choice between them.

use super::{
    FileReport, Finding, Paths, concise, github, gitlab, is_url, json, junit, sarif, text,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    /// With source excerpts
    Text,
    /// One line a finding
    Concise,
    /// An array of findings
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
    /// A GitLab Code Quality report
    Gitlab,
    /// JUnit XML
    Junit,
}

impl Format {
    pub fn is_for_programs(self) -> bool {
        !matches!(self, Format::Text | Format::Concise)
    }
}

fn paths_in<'r>(reports: &'r [FileReport], path_of: impl Fn(&str) -> String) -> Paths<'r> {
    let mut paths = Paths::default();
    for report in reports {
        let places = report.diagnostics.iter().flat_map(|diagnostic| {
            diagnostic.related.iter().map(|related| &related.place).chain([&diagnostic.place])
        });
        let names = places.map(|place| place.file.as_ref().unwrap_or(&report.source).name.as_str());
        for name in names.filter(|name| !is_url(name)) {
            paths.entry(name).or_insert_with(|| path_of(name));
        }
    }
    paths
}

/// `repository_path` turns a file's name into the path that a code host knows it by.
pub fn render(
    format: Format,
    reports: &[FileReport],
    is_coloured: bool,
    repository_path: impl Fn(&str) -> String,
) -> String {
    let is_for_code_host = matches!(format, Format::Sarif | Format::Github | Format::Gitlab);
    let paths = is_for_code_host.then(|| paths_in(reports, repository_path));
    let findings = reports.iter().flat_map(FileReport::findings);
    let findings = findings.map(|finding| Finding { paths: paths.as_ref(), ..finding });
    match format {
        Format::Text => reports.iter().map(|report| text::render(report, is_coloured)).collect(),
        Format::Concise => findings.map(|finding| concise::render(finding, is_coloured)).collect(),
        Format::Json => json::render(findings),
        Format::Sarif => sarif::render(findings),
        Format::Github => findings.map(github::render).collect(),
        Format::Gitlab => gitlab::render(findings),
        Format::Junit => junit::render(findings),
    }
}
