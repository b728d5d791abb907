use crate::diagnostic::Diagnostic;
use crate::engine::Resolver;
use crate::engine::{Capped, Located};
use crate::languages::meld::paths::Written;
use crate::languages::meld::scope::{Entry, Scope};
use crate::languages::meld::syntax::references::{Call, Form};
use crate::languages::meld::syntax::{Document, Kind, Node};
use crate::languages::meld::uses::{Use, Uses};
use crate::text::{Span, Speller};

/// What the rules know of one file.
pub struct Context<'d> {
    pub text: &'d str,
    pub document: &'d Document<'d>,
    pub scope: Scope,
    pub uses: Uses<'d>,
    /// The embedded paths that can be followed, and where each leads.
    pub embeds: Vec<(Written<'d>, Result<Located, String>)>,
    pub resolver: &'d dyn Resolver,
    speller: Speller,
}

impl<'d> Context<'d> {
    pub fn new(document: &'d Document<'d>, resolver: &'d dyn Resolver) -> Self {
        let (text, scope, uses) =
            (document.text, Scope::of(document, resolver), Uses::of(document));
        let mut context = Context {
            text,
            document,
            scope,
            uses,
            embeds: Vec::new(),
            resolver,
            speller: Speller::default(),
        };
        context.embeds = context.each_node(|node| {
            let is_embed = matches!(node.kind, Kind::EmbedDirective | Kind::Embed);
            let path = Written::of(text, node).filter(|_| is_embed)?;
            let located = context.scope.locate(&path, None, resolver)?;
            Some((path, located))
        });
        context
    }

    /// What `test` makes of every node at any depth.
    pub fn each_node<T>(&self, mut test: impl FnMut(&'d Node<'d>) -> Option<T>) -> Vec<T> {
        let mut results = Vec::new();
        for block in &self.document.blocks {
            block.walk(&mut |node| results.extend(test(node)));
        }
        results
    }

    pub fn each_use(&self, test: impl FnMut(&Use<'d>) -> Option<Diagnostic>) -> Vec<Diagnostic> {
        self.uses.references.iter().filter_map(test).capped()
    }

    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.scope.names.get(name)
    }

    /// Whether `$name` can only be a command.
    pub fn is_command(&self, name: &str) -> bool {
        self.entry(name).is_some_and(|entry| entry.command.is_some() && entry.path.is_none())
    }

    /// The calls in longer commands. No shell takes `$name({{`, so that is one whatever its name.
    pub fn inner_calls(&self) -> impl Iterator<Item = &Call<'d>> {
        self.uses.possible_calls.iter().filter(|call| {
            self.is_command(call.name) || self.text[call.name_span.end()..].starts_with("({{")
        })
    }

    /// Whether nothing in or around the file can define `name`.
    pub fn is_unknown(&self, name: &str) -> bool {
        !self.scope.is_open && self.entry(name).is_none()
    }

    /// Whether it is a `{{name}}` that is neither a variable, a parameter nor from the environment.
    pub fn is_undefined(&self, usage: &Use) -> bool {
        let name = usage.reference.name;
        matches!(usage.reference.form, Form::Braced { .. })
            && !usage.is_parameter
            && !name.starts_with("ENV_")
            && self.is_unknown(name)
    }

    /// Offers, for an undefined `name`, a like one of the `parameters`, or else one that `fits`.
    pub fn advise<'n>(
        &'n self,
        finding: Diagnostic,
        name: &str,
        parameters: impl IntoIterator<Item = &'n str>,
        fits: fn(&Entry) -> bool,
    ) -> Diagnostic {
        // Only the advice is bounded, so that many findings among many names stay cheap.
        let known = self.scope.names.iter().take(500).filter(|(_, entry)| fits(entry));
        let near = self.speller.nearest(name, parameters);
        let near =
            near.or_else(|| self.speller.nearest(name, known.map(|(name, _)| name.as_str())));
        finding.did_you_mean_at(Some(Span::of_part(self.text, name)), near)
    }
}

/// Whether a name is spelt like a variable of the environment.
pub fn is_in_capitals(name: &str) -> bool {
    !name.contains(|c: char| c.is_ascii_lowercase())
}
