//! Every reference and call in a file, with the sort of text that it stands in.

use rustc_hash::FxHashSet;

use super::syntax::references::{self, Call, Form, Reference};
use super::syntax::{Document, Kind, Node};
use crate::text::Span;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Prose,
    /// The reference is a token of its own.
    Value,
    /// A template, or the heading after `under`.
    Template,
    /// A string in `"` or `'`.
    String,
    Path,
    /// A shell command, or the arguments of a call.
    Command,
    /// A command in a named language, where `$` is that language's own.
    Script,
}

pub struct Use<'d> {
    pub reference: Reference<'d>,
    pub site: Site,
    /// The token, or the paragraph.
    pub node: &'d Node<'d>,
    pub block: &'d Node<'d>,
    pub is_parameter: bool,
}

#[derive(Default)]
pub struct Uses<'d> {
    pub references: Vec<Use<'d>>,
    /// Those that are a whole command.
    pub calls: Vec<Call<'d>>,
    /// Each `$name` in a longer command. It is a call only if `name` is a command's.
    pub possible_calls: Vec<Call<'d>>,
    /// Each `$name(` there that no `)` closes.
    pub unclosed_calls: Vec<Reference<'d>>,
}

impl<'d> Uses<'d> {
    pub fn of(document: &'d Document<'d>) -> Self {
        let mut uses = Uses::default();
        for block in &document.blocks {
            let parameters = block.parameters().map(|parameter| parameter.raw).collect();
            let mut walk = Walk { text: document.text, block, parameters, uses: &mut uses };
            match block.kind {
                Kind::Prose => walk.token(block, Site::Prose),
                // A command's metadata only describes it.
                Kind::DefineDirective if block.child(Kind::Field).is_some() => {}
                _ => walk.children(block),
            }
        }
        uses
    }
}

struct Walk<'d, 'u> {
    text: &'d str,
    block: &'d Node<'d>,
    parameters: FxHashSet<&'d str>,
    uses: &'u mut Uses<'d>,
}

impl<'d> Walk<'d, '_> {
    fn children(&mut self, parent: &'d Node<'d>) {
        if matches!(parent.kind, Kind::ApiDirective | Kind::CallDirective | Kind::Call) {
            return;
        }
        let is_script = parent.child(Kind::Language).is_some();
        for node in &parent.children {
            let site = match node.kind {
                Kind::Variable | Kind::VariableKey | Kind::OutdatedVariable => Site::Value,
                Kind::String if parent.kind == Kind::PathDirective => Site::Path,
                Kind::String if !node.raw.starts_with('`') => Site::String,
                Kind::String | Kind::Template | Kind::Heading => Site::Template,
                Kind::Path | Kind::PathVariable => Site::Path,
                Kind::Command if is_script => Site::Script,
                Kind::Command | Kind::CommandCall | Kind::Arguments => Site::Command,
                _ => {
                    self.children(node);
                    continue;
                }
            };
            self.token(node, site);
        }
    }

    fn token(&mut self, node: &'d Node<'d>, site: Site) {
        let call = Call::of(self.text, node).filter(|_| site == Site::Command);
        let mut found = references::scan(self.text, node.span);
        let assigned = match site {
            Site::Command => shell_variables(node.raw),
            _ => FxHashSet::default(),
        };
        found.retain(|reference| match (reference.form, site) {
            (Form::Dollar, _) if call.as_ref().is_some_and(|it| it.name_span == reference.span) => {
                false
            }
            (Form::Dollar | Form::Outdated, Site::Command) => !assigned.contains(reference.name),
            (Form::Dollar, _) => site == Site::Path,
            (Form::Outdated, _) => site != Site::Script,
            _ => true,
        });
        if call.is_none() && site == Site::Command && node.kind == Kind::Command {
            self.possible_calls(node, &found);
        }
        self.uses.calls.extend(call);
        self.uses.references.extend(found.into_iter().map(|reference| Use {
            reference,
            site,
            node,
            block: self.block,
            is_parameter: self.parameters.contains(reference.name),
        }));
    }

    fn possible_calls(&mut self, command: &Node, found: &[Reference<'d>]) {
        let mut read_until = 0;
        for reference in found.iter().filter(|it| it.form == Form::Dollar) {
            if reference.span.start() < read_until {
                continue;
            }
            let rest = Span::new(reference.span.start(), command.inside().end());
            let Some(call) = Call::starting(self.text, rest) else {
                return self.uses.unclosed_calls.push(*reference);
            };
            read_until = call.end;
            self.uses.possible_calls.push(call);
        }
    }
}

/// The names that a command gives a value itself, so that `$name` there is the shell's.
fn shell_variables(command: &str) -> FxHashSet<&str> {
    let mut names = FxHashSet::default();
    let mut binds_next = false;
    for word in command.split(|c: char| c.is_whitespace() || "[(;&|".contains(c)) {
        let name = references::leading_name(word);
        if binds_next || word[name.len()..].starts_with('=') {
            names.insert(name);
        }
        binds_next = matches!(word, "for" | "read") || (binds_next && name.is_empty());
    }
    names
}
