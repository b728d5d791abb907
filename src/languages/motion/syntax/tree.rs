use crate::text::Span;

#[derive(Default)]
pub struct Document<'s> {
    pub text: &'s str,
    /// Lists, of which the last may be an implicit one.
    pub items: Vec<Item<'s>>,
    pub comments: Vec<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    /// The outermost list of a parenthesis-less program.
    ImplicitList,
    Array,
    String,
    VerbatimString,
    RawString,
    Operator,
    /// `true`, `false` or `nil`.
    Constant,
    Character,
    Symbol,
    Member,
    Type,
    Keyword,
    Number,
}

pub struct Item<'s> {
    pub kind: Kind,
    pub span: Span,
    pub raw: &'s str,
    pub children: Vec<Item<'s>>,
}

const CHARACTER_NAMES: [(&str, char); 8] = [
    ("newline", '\n'),
    ("space", ' '),
    ("tab", '\t'),
    ("formfeed", '\u{c}'),
    ("backspace", '\u{8}'),
    ("return", '\r'),
    ("semicolon", ';'),
    ("nil", '\0'),
];

pub fn character_names() -> impl Iterator<Item = &'static str> {
    CHARACTER_NAMES.iter().map(|&(name, _)| name)
}

impl<'s> Item<'s> {
    pub fn is_list(&self) -> bool {
        matches!(self.kind, Kind::List | Kind::ImplicitList)
    }

    pub fn is_atom(&self) -> bool {
        !self.is_list() && self.kind != Kind::Array
    }

    pub fn is_string(&self) -> bool {
        matches!(self.kind, Kind::String | Kind::VerbatimString | Kind::RawString)
    }

    /// A bare atom, without the `#` that the reader drops.
    pub fn word(&self) -> &'s str {
        self.raw.strip_prefix('#').unwrap_or(self.raw)
    }

    /// A symbol, in the one spelling that all its spellings share.
    pub fn name(&self) -> Option<String> {
        (self.kind == Kind::Symbol).then(|| self.word().to_lowercase())
    }

    /// The children without the keywords, which hold no position.
    pub fn positional(&self) -> impl Iterator<Item = &Item<'s>> {
        self.children.iter().filter(|child| child.kind != Kind::Keyword)
    }

    /// The span between the brackets.
    pub fn inside(&self) -> Span {
        match self.kind {
            Kind::List | Kind::Array => Span::new(self.span.start() + 1, self.span.end() - 1),
            _ => self.span,
        }
    }

    /// A character's code, which stops growing at `u32::MAX`.
    pub fn character(&self) -> Option<u32> {
        let name = self.word().strip_prefix('\\').filter(|_| self.kind == Kind::Character)?;
        let named = CHARACTER_NAMES.iter().find(|&&(known, _)| known == name);
        let first = name.chars().next()?;
        Some(match (named, &name[first.len_utf8()..]) {
            (Some(&(_, character)), _) => character.into(),
            (None, "") => first.into(),
            (None, digits) => {
                u32::from_str_radix(digits, if first == 'u' { 16 } else { 8 }).unwrap_or(u32::MAX)
            }
        })
    }

    /// Whether it is a string that Motion's reader, unlike the specification, does not end here.
    pub fn runs_on_in_reader(&self) -> bool {
        self.kind == Kind::String && self.raw.ends_with("\\\"")
    }

    /// Calls `visit` on this item and on all inside it, in reading order.
    pub fn walk<'d>(&'d self, visit: &mut impl FnMut(&'d Item<'s>)) {
        visit(self);
        self.children.iter().for_each(|child| child.walk(visit));
    }
}
