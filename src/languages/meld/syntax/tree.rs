use crate::text::Span;

pub const QUOTES: [char; 3] = ['"', '\'', '`'];
/// Those that Meld supports.
pub const DIRECTIVES: [&str; 7] =
    ["@text", "@data", "@path", "@define", "@run", "@embed", "@import"];

#[derive(Default)]
pub struct Document<'s> {
    pub text: &'s str,
    /// Comments, fences, paragraphs of prose, directives, and the text that trails a directive.
    pub blocks: Vec<Node<'s>>,
}

/// The grammar's named nodes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Comment,
    Fence,
    Prose,
    UnknownDirective,
    TextDirective,
    DataDirective,
    PathDirective,
    DefineDirective,
    RunDirective,
    EmbedDirective,
    ImportDirective,
    ApiDirective,
    CallDirective,
    TrailingText,
    Name,
    Field,
    Schema,
    Parameters,
    Parameter,
    Concatenation,
    String,
    Template,
    Variable,
    OutdatedVariable,
    Number,
    Boolean,
    Null,
    Array,
    Object,
    Pair,
    Key,
    VariableKey,
    Run,
    Embed,
    Call,
    Command,
    CommandCall,
    Language,
    Arguments,
    Path,
    PathVariable,
    Route,
    Endpoint,
    Option,
    HeadingLevel,
    Heading,
    EmbedList,
    EmbeddedName,
    ImportList,
    ImportItem,
    ImportedName,
    Alias,
    Wildcard,
    UnclosedFence,
    Unclosed,
    BareWord,
    Missing,
    /// A keyword or punctuation.
    Mark,
}

impl Kind {
    pub(super) fn named(name: &str) -> Kind {
        match name {
            "comment" => Kind::Comment,
            "fence" => Kind::Fence,
            "prose" => Kind::Prose,
            "unknown_directive" => Kind::UnknownDirective,
            "text_directive" => Kind::TextDirective,
            "data_directive" => Kind::DataDirective,
            "path_directive" => Kind::PathDirective,
            "define_directive" => Kind::DefineDirective,
            "run_directive" => Kind::RunDirective,
            "embed_directive" => Kind::EmbedDirective,
            "import_directive" => Kind::ImportDirective,
            "api_directive" => Kind::ApiDirective,
            "call_directive" => Kind::CallDirective,
            "trailing_text" => Kind::TrailingText,
            "name" => Kind::Name,
            "field" => Kind::Field,
            "schema" => Kind::Schema,
            "parameters" => Kind::Parameters,
            "parameter" => Kind::Parameter,
            "concatenation" => Kind::Concatenation,
            "string" => Kind::String,
            "template" => Kind::Template,
            "variable" => Kind::Variable,
            "outdated_variable" => Kind::OutdatedVariable,
            "number" => Kind::Number,
            "boolean" => Kind::Boolean,
            "null" => Kind::Null,
            "array" => Kind::Array,
            "object" => Kind::Object,
            "pair" => Kind::Pair,
            "key" => Kind::Key,
            "variable_key" => Kind::VariableKey,
            "run" => Kind::Run,
            "embed" => Kind::Embed,
            "call" => Kind::Call,
            "command" => Kind::Command,
            "command_call" => Kind::CommandCall,
            "language" => Kind::Language,
            "arguments" => Kind::Arguments,
            "path" => Kind::Path,
            "path_variable" => Kind::PathVariable,
            "route" => Kind::Route,
            "endpoint" => Kind::Endpoint,
            "option" => Kind::Option,
            "heading_level" => Kind::HeadingLevel,
            "heading" => Kind::Heading,
            "embed_list" => Kind::EmbedList,
            "embedded_name" => Kind::EmbeddedName,
            "import_list" => Kind::ImportList,
            "import_item" => Kind::ImportItem,
            "imported_name" => Kind::ImportedName,
            "alias" => Kind::Alias,
            "wildcard" => Kind::Wildcard,
            "unclosed_fence" => Kind::UnclosedFence,
            "unclosed" => Kind::Unclosed,
            "bare_word" => Kind::BareWord,
            "missing" => Kind::Missing,
            _ => Kind::Mark,
        }
    }
}

pub struct Node<'s> {
    pub kind: Kind,
    pub span: Span,
    pub raw: &'s str,
    pub children: Vec<Node<'s>>,
}

impl<'s> Document<'s> {
    pub fn directives(&self) -> impl Iterator<Item = &Node<'s>> {
        self.blocks.iter().filter(|block| block.is_directive())
    }

    /// Everything but blank space and commas, which separate and no more.
    pub fn tokens(&self) -> Vec<(&Node<'s>, &'s str)> {
        let mut tokens = Vec::new();
        for block in &self.blocks {
            block.walk(&mut |node| match node.kind {
                Kind::Mark if node.raw == "," => {}
                kind if node.children.is_empty() || kind == Kind::Prose => {
                    tokens.push((node, node.raw))
                }
                _ => tokens.push((node, "")),
            });
        }
        tokens
    }
}

impl<'s> Node<'s> {
    pub fn is_directive(&self) -> bool {
        self.raw.starts_with('@') && self.children.first().is_some_and(|it| it.kind == Kind::Mark)
    }

    pub fn is_mark(&self, mark: &str) -> bool {
        self.kind == Kind::Mark && self.raw == mark
    }

    /// Whether it is brackets around items with commas between them.
    pub fn is_list(&self) -> bool {
        use Kind::*;
        matches!(self.kind, Array | Object | Parameters | ImportList | EmbedList)
    }

    pub fn child(&self, kind: Kind) -> Option<&Node<'s>> {
        self.children.iter().find(|child| child.kind == kind)
    }

    /// The children that are neither keywords nor punctuation.
    pub fn items(&self) -> impl Iterator<Item = &Node<'s>> {
        self.children.iter().filter(|child| child.kind != Kind::Mark)
    }

    /// What stands after a directive's `=`.
    pub fn value(&self) -> Option<&Node<'s>> {
        self.children.iter().skip_while(|child| !child.is_mark("=")).nth(1)
    }

    /// The parameters of a `@define`.
    pub fn parameters(&self) -> impl Iterator<Item = &Node<'s>> {
        self.child(Kind::Parameters).into_iter().flat_map(Node::items)
    }

    /// The span between one-character brackets or quotes.
    pub fn inside(&self) -> Span {
        Span::new(self.span.start() + 1, self.span.end() - 1)
    }

    /// Calls `visit` on this node and on all inside it, in reading order.
    pub fn walk<'d>(&'d self, visit: &mut impl FnMut(&'d Node<'s>)) {
        visit(self);
        self.children.iter().for_each(|child| child.walk(visit));
    }
}

/// `span` without the blank space at its ends.
pub fn trimmed(text: &str, span: Span) -> Span {
    let rest = span.of(text).trim_ascii_start();
    Span::sized(span.end() - rest.len(), rest.trim_ascii_end().len())
}
