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

/// Declares each kind together with the name of its node in the grammar.
macro_rules! kinds {
    ($($kind:ident = $name:literal,)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kind {
            $($kind,)+
            /// A keyword or punctuation.
            Mark,
        }

        impl Kind {
            pub(super) fn named(name: &str) -> Kind {
                match name {
                    $($name => Kind::$kind,)+
                    _ => Kind::Mark,
                }
            }
        }
    };
}

kinds! {
    Comment = "comment",
    Fence = "fence",
    Prose = "prose",
    UnknownDirective = "unknown_directive",
    TextDirective = "text_directive",
    DataDirective = "data_directive",
    PathDirective = "path_directive",
    DefineDirective = "define_directive",
    RunDirective = "run_directive",
    EmbedDirective = "embed_directive",
    ImportDirective = "import_directive",
    ApiDirective = "api_directive",
    CallDirective = "call_directive",
    TrailingText = "trailing_text",
    Name = "name",
    Field = "field",
    Schema = "schema",
    Parameters = "parameters",
    Parameter = "parameter",
    Concatenation = "concatenation",
    String = "string",
    Template = "template",
    Variable = "variable",
    OutdatedVariable = "outdated_variable",
    Number = "number",
    Boolean = "boolean",
    Null = "null",
    Array = "array",
    Object = "object",
    Pair = "pair",
    Key = "key",
    VariableKey = "variable_key",
    Run = "run",
    Embed = "embed",
    Call = "call",
    Command = "command",
    CommandCall = "command_call",
    Language = "language",
    Arguments = "arguments",
    Path = "path",
    PathVariable = "path_variable",
    Route = "route",
    Endpoint = "endpoint",
    Option = "option",
    HeadingLevel = "heading_level",
    Heading = "heading",
    EmbedList = "embed_list",
    EmbeddedName = "embedded_name",
    ImportList = "import_list",
    ImportItem = "import_item",
    ImportedName = "imported_name",
    Alias = "alias",
    Wildcard = "wildcard",
    UnclosedFence = "unclosed_fence",
    Unclosed = "unclosed",
    BareWord = "bare_word",
    Missing = "missing",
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
