//! A MOTLY buffer among the layers that it is loaded with. A file in no stack is its only layer.

use std::path::Path;
use std::sync::Arc;

use indexmap::IndexSet;
use lsp_types::{Location, Uri};

use super::buffer::Buffer;
use super::editor::FileEdits;
use super::positions::Positions;
use crate::engine::rewrite::{Alone, Judge};
use crate::engine::{LintContext, SchemaFile};
use crate::languages::motly::editing::Repaired;
use crate::languages::motly::model::Model;
use crate::languages::motly::syntax::Document;
use crate::text::{Edit, Source, Span};
use crate::workspace::config::Stack;
use crate::workspace::stacks::{OneLayer, Project};
use crate::workspace::verdicts::Verdicts;
use crate::workspace::{Encoding, Input, Surroundings, Workspace};

/// Each is evaluated at every keystroke, and a base layer may be in thousands.
pub const MAX_EVALUATED_STACKS: usize = 200;

pub struct Layers<'w> {
    pub buffer: &'w Buffer,
    pub project: Project<'w>,
    /// The index of the buffer's own file.
    pub own: usize,
    /// How many further stacks hold the buffer.
    pub stacks_left_out: usize,
}

/// One stack that holds the buffer, evaluated.
pub struct Evaluated<'e> {
    pub name: Option<&'e str>,
    pub model: Model<'e>,
    /// The project's index for each of the model's documents.
    pub files: &'e [usize],
    /// The model's index for the buffer's document.
    pub own: usize,
    pub schema: Option<Arc<SchemaFile>>,
}

impl<'w> Layers<'w> {
    /// With the stacks that hold the buffer, or the first of them if they are many.
    pub fn around(workspace: &'w Workspace, buffer: &'w Buffer) -> Self {
        let mut stacks = workspace.stacks_holding(&[&workspace.disk.real_path(&buffer.path)]);
        let stacks_left_out = stacks.len().saturating_sub(MAX_EVALUATED_STACKS);
        stacks.truncate(MAX_EVALUATED_STACKS);
        let mut layers = Self::load(workspace, buffer, stacks);
        layers.project.files[layers.own].has_all_stacks = stacks_left_out == 0;
        layers.project.is_for_editor = true;
        layers.stacks_left_out = stacks_left_out;
        layers
    }

    /// With the stack of this name, or alone if none is named. `None` if no such stack holds it.
    pub fn in_stack(
        workspace: &'w Workspace,
        buffer: &'w Buffer,
        name: Option<&str>,
    ) -> Option<Self> {
        let Some(name) = name else { return Some(Self::load(workspace, buffer, Vec::new())) };
        let stacks = workspace.stacks_holding(&[&workspace.disk.real_path(&buffer.path)]);
        let stack = stacks.into_iter().find(|stack| stack.name.as_deref() == Some(name))?;
        Some(Self::load(workspace, buffer, vec![stack]))
    }

    /// With every file that can mention one of the buffer's keys.
    pub fn joined(workspace: &'w Workspace, buffer: &'w Buffer) -> Self {
        Self::load(
            workspace,
            buffer,
            workspace.stacks_joined_to(&workspace.disk.real_path(&buffer.path)),
        )
    }

    /// The buffer gets a stack of its own if none of these holds it.
    pub fn load(workspace: &'w Workspace, buffer: &'w Buffer, mut stacks: Vec<Arc<Stack>>) -> Self {
        let real = workspace.disk.real_path(&buffer.path);
        if !stacks.iter().flat_map(|stack| &stack.layers).any(|layer| **layer == *real) {
            stacks.push(Stack::of_lone_file(&real));
        }
        let read = |path: &Path| {
            if path != real {
                return None;
            }
            let source = Arc::new(Source::new(workspace.disk.name_of(&buffer.path), buffer.text()));
            Some((source.name.clone(), Ok(Input { source, encoding: Encoding::Utf8 })))
        };
        let project = Project::load(workspace, stacks, read);
        Self {
            buffer,
            own: project.files.iter().position(|it| it.is_subject).unwrap_or(0),
            project,
            stacks_left_out: 0,
        }
    }

    /// Gives `work` a document for each file, with half-typed lines repaired.
    pub fn with_documents<R>(&self, work: impl FnOnce(&[Document]) -> R) -> R {
        let sources = || self.project.files.iter().map(|file| &file.source);
        let repaired = Vec::from_iter(sources().map(|source| Repaired::of(&source.text)));
        let parsed = repaired.iter().zip(sources());
        work(&Vec::from_iter(
            parsed.map(|(it, source)| Document { file: Some(Arc::clone(source)), ..it.parse() }),
        ))
    }

    pub fn evaluated<'e>(
        &'e self,
        documents: &'e [Document<'e>],
    ) -> impl Iterator<Item = Evaluated<'e>> {
        let holding = self.project.files[self.own].stacks.iter().take(MAX_EVALUATED_STACKS);
        holding.map(move |&number| {
            let (stack, files) = &self.project.stacks[number];
            let model = Model::evaluate(files.iter().map(|&file| &documents[file]));
            let own = files.iter().position(|&file| file == self.own).unwrap_or(0);
            Evaluated {
                name: stack.name.as_deref(),
                model,
                files,
                own,
                schema: self.project.schema_of(number),
            }
        })
    }

    /// The layers below the buffer, once for each way in which its stacks have them.
    pub fn lower_layers<'d>(&self, documents: &'d [Document<'d>]) -> Vec<Vec<&'d Document<'d>>> {
        let stacks =
            self.project.files[self.own].stacks.iter().map(|&it| &self.project.stacks[it].1);
        let lower: IndexSet<&[usize]> =
            stacks.filter_map(|files| files.split(|&file| file == self.own).next()).collect();
        lower.iter().map(|files| files.iter().map(|&file| &documents[file]).collect()).collect()
    }

    fn view(&self, file: usize) -> Option<(Uri, Positions)> {
        if file == self.own {
            return Some((self.buffer.uri.clone(), self.buffer.positions.clone()));
        }
        let file = &self.project.files[file];
        self.buffer.editor.view(&file.real_path, &file.source)
    }

    pub fn location(&self, (file, span): (usize, Span)) -> Option<Location> {
        let (uri, positions) = self.view(file)?;
        Some(Location::new(uri, positions.range(span)))
    }

    pub fn file_edits(&self, file: usize, edits: &[Edit]) -> Option<FileEdits> {
        if file == self.own {
            return Some(self.buffer.file_edits(edits));
        }
        let (uri, positions) = self.view(file)?;
        let version = self.buffer.editor.version_of(&self.project.files[file].real_path);
        Some(FileEdits { uri, version, edits: positions.text_edits(edits) })
    }
}

pub fn is_layer(workspace: &Workspace, buffer: &Buffer) -> bool {
    buffer.is_motly()
        && !workspace.stacks_holding(&[&workspace.disk.real_path(&buffer.path)]).is_empty()
}

/// Gives `work` the judge of the buffer's text: for a layer, all of its stacks.
pub fn with_judge<R>(
    workspace: &Workspace,
    buffer: &Buffer,
    context: &LintContext,
    work: impl FnOnce(&dyn Judge) -> R,
) -> R {
    if !is_layer(workspace, buffer) {
        return work(&Alone { language: buffer.language, context: *context });
    }
    let layers = Layers::around(workspace, buffer);
    let file = layers.own;
    layers.project.with_parsed(&Verdicts::default(), |parsed| work(&OneLayer { parsed, file }))
}

/// Gives `work` the buffer's settings. A broken configuration has its own finding, and leaves the defaults here.
pub fn with_any_context<R>(
    workspace: &Workspace,
    buffer: &Buffer,
    work: impl FnOnce(&LintContext) -> R,
) -> R {
    let options = workspace.settings(&buffer.path).map(|it| it.lint).unwrap_or_default();
    work(&crate::languages::context(&options, &Surroundings::of(workspace, &buffer.path)))
}
