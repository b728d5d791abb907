//! Describes a family of views: their fields, and the tags to choose among.
//!
//! A tag is written `name { key, key }`, with `, ` only between the keys that may be spread over
//! lines. In it, `<1>` stands for the second field's name, and `<1?>` for that name misspelt.

pub type Choices = &'static [&'static str];

#[derive(Clone, Copy, PartialEq)]
pub enum Column {
    Text,
    Number,
    Boolean,
    Month,
    Year,
    Measure,
    Calculation,
    /// Any right view, or the view under test.
    Nest,
    /// A nest of a month and a measure, with no chart of its own.
    Trend,
    /// A nest of measures alone, which Malloy makes a single record.
    Totals,
}

/// What the real tools make of a model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Right,
    /// The compiler or the renderer complains.
    Loud,
    /// They may be silent, but the tag is known not to do what it says.
    Trap,
    /// They are silent, and the tag is at worst useless.
    Harmless,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    TopOfFile,
    AboveSource,
    InSource,
    EndOfSource,
    AboveRun,
    EndOfFile,
    InView,
    EndOfView,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Grouped,
    /// Uses `select:` in place of `group_by:`.
    Selected,
    /// A last stage selects every field, which turns the measures into dimensions.
    Reselected,
}

pub struct Recipe {
    pub name: &'static str,
    pub sort: Sort,
    pub shape: Shape,
    pub is_always_nested: bool,
    /// A field without choices gets any tags that suit its type.
    pub fields: Vec<(Column, Choices)>,
    pub view_tags: Choices,
    /// Any of these may join the view's tag.
    pub optional_keys: Choices,
    /// Malloy text to insert as it is.
    pub insert: Option<(Place, Choices)>,
    /// One of these must report the mistake. Where there are several, that depends on the choice.
    pub rules: Choices,
    /// Whether the finding belongs at the view's tag, though a field has one too.
    pub blames_view: bool,
}

impl Sort {
    pub fn recipe(self, name: &'static str, columns: &[Column]) -> Recipe {
        Recipe {
            name,
            sort: self,
            shape: Shape::Grouped,
            is_always_nested: false,
            fields: columns.iter().map(|&column| (column, Choices::default())).collect(),
            view_tags: &[],
            optional_keys: &[],
            insert: None,
            rules: &[],
            blames_view: false,
        }
    }
}

impl Recipe {
    pub fn view(self, view_tags: Choices) -> Self {
        Recipe { view_tags, ..self }
    }

    pub fn keys(self, optional_keys: Choices) -> Self {
        Recipe { optional_keys, ..self }
    }

    pub fn field(mut self, column: Column, tags: Choices) -> Self {
        self.fields.push((column, tags));
        self
    }

    pub fn shaped(self, shape: Shape) -> Self {
        Recipe { shape, ..self }
    }

    pub fn nested(self) -> Self {
        Recipe { is_always_nested: true, ..self }
    }

    pub fn insert(self, place: Place, texts: Choices) -> Self {
        Recipe { insert: Some((place, texts)), ..self }
    }

    pub fn found_by(self, rules: Choices) -> Self {
        Recipe { rules, ..self }
    }

    pub fn at_view(self) -> Self {
        Recipe { blames_view: true, ..self }
    }

    /// Whether the mistake is in the tags of its fields.
    pub fn blames_fields(&self) -> bool {
        let has_choices = self.fields.iter().any(|(_, choices)| !choices.is_empty());
        self.sort != Sort::Right && !self.blames_view && has_choices
    }

    pub fn has_nest(&self) -> bool {
        self.fields.iter().any(|(column, _)| *column == Column::Nest)
    }
}
