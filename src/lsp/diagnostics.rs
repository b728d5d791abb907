//! Findings, as the protocol's diagnostics.

use std::path::Path;
use std::sync::Arc;

use lsp_types::{Code, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location};

use super::buffer::{Buffer, ClosedFile, Sharing};
use super::layers::{self, Layers, MAX_EVALUATED_STACKS};
use super::{line_endings, omissions, project};
use crate::diagnostic::{Diagnostic, Place};
use crate::engine::{LintContext, Verdict, frontend};
use crate::languages::motly::{self, Motly};
use crate::text::{Source, Span};
use crate::workspace::config::ConfigError;
use crate::workspace::run::{guard, map_in_parallel};
use crate::workspace::stacks::Project;
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{Downloads, Surroundings, Workspace};

/// Editors slow down long before anyone reads this many.
const MAX_DIAGNOSTICS: usize = 1000;
/// There may be hundreds of such files, and opening one shows the rest.
const MAX_IN_CLOSED_FILE: usize = 20;

/// Runs `work` with the buffer's settings, unless it is excluded or they are broken.
pub fn with_context<R>(
    workspace: &Workspace,
    path: &Path,
    work: impl FnOnce(&LintContext) -> R,
) -> Option<R> {
    if workspace.is_excluded(path, false) {
        return None;
    }
    let settings = workspace.settings(path).ok()?;
    Some(work(&crate::languages::context(&settings.lint, &Surroundings::of(workspace, path))))
}

/// The findings in the last text that was checked, which the other cells of a notebook share.
#[derive(Default)]
pub struct Latest(Option<(Arc<Source>, Vec<Diagnostic>)>);

pub fn of(
    workspace: &Workspace,
    downloads: &Downloads,
    buffer: &mut Buffer,
    latest: &mut Latest,
) -> Vec<lsp_types::Diagnostic> {
    buffer.wishes.clear();
    buffer.closed_files.clear();
    if !buffer.is_served {
        return Vec::new();
    }
    // Only what the text asks for now is fetched, and not what it named on the way.
    downloads.take_wishes();
    let mut found = guard(|| check(workspace, buffer, latest)).unwrap_or_else(|panic| {
        vec![omissions::note(buffer, format!("this file is not checked: {panic}"))]
    });
    buffer.wishes = downloads.take_wishes();
    found.extend(line_endings::note(workspace, buffer));
    if buffer.was_edited {
        let outcome = guard(|| check_dependents(workspace, buffer));
        let omitted =
            outcome.unwrap_or_else(|panic| Some(format!("its users are not checked: {panic}")));
        found.extend(omitted.map(|message| omissions::note(buffer, message)));
    }
    if !buffer.editor.may_fetch_schemas && !buffer.wishes.is_empty() {
        found.push(omissions::note(buffer, omissions::unfetched_schema()));
    }
    found
}

fn check(
    workspace: &Workspace,
    buffer: &mut Buffer,
    latest: &mut Latest,
) -> Vec<lsp_types::Diagnostic> {
    if buffer.sharing != Sharing::Alone {
        return vec![omissions::note(buffer, omissions::MIXED_BUFFERS.to_owned())];
    }
    let (mut omitted, source) = (Vec::new(), Arc::clone(&buffer.positions.source));
    let all = match latest.0.take() {
        Some((checked, findings)) if Arc::ptr_eq(&checked, &source) => findings,
        _ => findings_in(workspace, buffer, &mut omitted),
    };
    // What belongs to no cell, such as a fault in a schema, is shown in the first.
    let is_shown_here = |finding: &&Diagnostic| {
        let span = if finding.place.file.is_some() { Span::default() } else { finding.span() };
        buffer.cell_at(span).or(buffer.cells.first()).is_none_or(|(uri, _)| *uri == buffer.uri)
    };
    let findings = match buffer.cells.is_empty() {
        true => all,
        false => latest.0.insert((source, all)).1.iter().filter(is_shown_here).cloned().collect(),
    };
    let (shown, hidden) = findings.split_at(findings.len().min(MAX_DIAGNOSTICS));
    omitted.extend(omissions::further_findings(hidden));
    let notes = omitted.into_iter().map(|message| omissions::note(buffer, message));
    notes.chain(shown.iter().map(|finding| convert(workspace, buffer, finding))).collect()
}

/// Adds to `omitted` what it could not check.
fn findings_in(
    workspace: &Workspace,
    buffer: &mut Buffer,
    omitted: &mut Vec<String>,
) -> Vec<Diagnostic> {
    match workspace.settings(&buffer.path) {
        Err(error) if !workspace.is_excluded(&buffer.path, false) => {
            config_findings(workspace, &buffer.path, &error)
        }
        _ => {
            with_context(workspace, &buffer.path.clone(), |it| lint(workspace, buffer, it, omitted))
                .unwrap_or_default()
        }
    }
}

fn lint(
    workspace: &Workspace,
    buffer: &mut Buffer,
    context: &LintContext,
    omitted: &mut Vec<String>,
) -> Vec<Diagnostic> {
    let source = Arc::clone(&buffer.positions.source);
    if !buffer.is_motly() {
        return buffer.language.lint(&source.text, context).findings;
    }
    if !layers::is_layer(workspace, buffer) {
        let parsed = motly::parsed(buffer.parser.parse(&source.text));
        return frontend::lint::<Motly>(&source.text, &parsed, context).findings;
    }
    let layers = Layers::around(workspace, buffer);
    omitted.extend(omissions::further_stacks(&layers));
    let mut verdicts = layers.project.with_parsed(&Verdicts::default(), |parsed| {
        omitted.extend(omissions::unchecked_stacks(&layers, parsed));
        parsed.verdicts_for(Some(layers.own))
    });
    let own = std::mem::take(&mut verdicts[layers.own]);
    buffer.closed_files = in_closed_layers(&layers.project, buffer, &verdicts);
    own.findings
}

fn in_closed_layers(project: &Project, buffer: &Buffer, verdicts: &[Verdict]) -> Vec<ClosedFile> {
    let files = project.files.iter().zip(verdicts);
    let closed = files.filter_map(|(file, verdict)| {
        in_closed_file(project.workspace, buffer, &file.real_path, &file.source, &verdict.findings)
    });
    closed.collect()
}

/// `None` if the file is open, or has no finding of its own.
fn in_closed_file(
    workspace: &Workspace,
    buffer: &Buffer,
    real_path: &Path,
    source: &Arc<Source>,
    findings: &[Diagnostic],
) -> Option<ClosedFile> {
    let mut own = Vec::from_iter(findings.iter().filter(|finding| finding.place.file.is_none()));
    if own.is_empty() || buffer.editor.version_of(real_path).is_some() {
        return None;
    }
    own.sort_by_key(|finding| !finding.is_error());
    own.truncate(MAX_IN_CLOSED_FILE);
    let closed = buffer.for_closed_file(real_path, source)?;
    let diagnostics = own.into_iter().map(|finding| convert(workspace, &closed, finding)).collect();
    Some(ClosedFile { real_path: closed.path, uri: closed.uri, diagnostics })
}

/// Checks the files that use the buffer as their schema or configuration, or that import it.
/// Says so if they are too many.
fn check_dependents(workspace: &Workspace, buffer: &mut Buffer) -> Option<String> {
    let mut dependents =
        buffer.dependents.clone().or_else(|| project::dependents(workspace, buffer))?;
    // A configuration's stacks change with its text.
    if !buffer.path.ends_with(crate::workspace::config::FILE_NAME) {
        buffer.dependents = Some(dependents.clone());
    }
    let count = dependents.stacks.len() + dependents.importers.len();
    dependents.stacks.truncate(MAX_EVALUATED_STACKS);
    dependents.importers.truncate(MAX_EVALUATED_STACKS);

    let project = Project::load(workspace, dependents.stacks, |_| None);
    let verdicts = project.with_parsed(&Verdicts::default(), |parsed| parsed.verdicts_for(None));
    let mut closed_files = in_closed_layers(&project, buffer, &verdicts);
    let language = buffer.language;
    let importers = map_in_parallel(&dependents.importers, |path| {
        let source = workspace.disk.source_at(path).ok()?;
        let verdict =
            with_context(workspace, path, |context| language.lint(&source.text, context))?;
        Some((path.clone(), source, verdict.findings))
    });
    for (path, source, findings) in importers.into_iter().flatten() {
        closed_files.extend(in_closed_file(workspace, buffer, &path, &source, &findings));
    }
    buffer.closed_files.append(&mut closed_files);
    (count > MAX_EVALUATED_STACKS).then(|| omissions::further_dependents(count))
}

fn config_findings(workspace: &Workspace, path: &Path, error: &ConfigError) -> Vec<Diagnostic> {
    let unchecked = |cause: &str| {
        Diagnostic::new(Span::default(), format!("this file is not checked: {cause}"))
            .of_rule(&crate::diagnostic::general::INVALID_CONFIGURATION)
    };
    match error {
        ConfigError::Invalid { source, errors }
            if workspace.disk.real_path(Path::new(&source.name))
                == workspace.disk.real_path(path) =>
        {
            errors.clone()
        }
        ConfigError::Invalid { source, errors } => {
            let mut finding = unchecked(&format!("{} is not valid", source.name));
            for error in errors {
                let place = Place { span: error.span(), file: Some(Arc::clone(source)) };
                finding = finding.with_related(place, &error.message);
            }
            vec![finding]
        }
        ConfigError::Unreadable { name, cause } => vec![unchecked(&format!("{name}: {cause}"))],
    }
}

pub fn location(workspace: &Workspace, buffer: &Buffer, place: &Place) -> Option<Location> {
    let Some(file) = &place.file else {
        let (uri, positions) = buffer.document_at(place.span);
        return Some(Location::new(uri.clone(), positions.range(place.span)));
    };
    let (uri, positions) = buffer.editor.view(&project::path_of(workspace, file)?, file)?;
    Some(Location::new(uri, positions.range(place.span)))
}

pub fn convert(
    workspace: &Workspace,
    buffer: &Buffer,
    finding: &Diagnostic,
) -> lsp_types::Diagnostic {
    let mut related: Vec<(&Place, &str)> =
        finding.related.iter().map(|related| (&related.place, related.message.as_str())).collect();
    let (mut message, mut span) = (finding.summary(), finding.span());
    // A fault in the schema shows on the first line of the file that uses it.
    if let Some(file) = &finding.place.file {
        message = format!("{}:{}: {message}", file.name, file.position(span.start()).line);
        span = buffer.positions.source.line(0);
        related.insert(0, (&finding.place, "here"));
    }
    if let Some(help) = &finding.help {
        message += &format!("\nhelp: {help}");
    }
    let is_deprecation = finding.info == motly::rules::schema::deprecated_property::RULE.info;
    let related = related.into_iter().filter_map(|(place, message)| {
        Some(DiagnosticRelatedInformation {
            location: location(workspace, buffer, place)?,
            message: message.to_owned(),
        })
    });
    lsp_types::Diagnostic {
        range: buffer.positions.range(span),
        severity: Some(if finding.is_error() {
            DiagnosticSeverity::Error
        } else {
            DiagnosticSeverity::Warning
        }),
        code: Some(Code::String(finding.rule.to_owned())),
        source: Some("motly".to_owned()),
        message: message.into(),
        related_information: Some(related.collect()),
        tags: is_deprecation.then(|| vec![DiagnosticTag::Deprecated]),
        ..lsp_types::Diagnostic::default()
    }
}
