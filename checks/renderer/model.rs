//! Turns a recipe into a model: what its query outputs and how that is tagged, but not its text.

use std::collections::HashSet;
use std::sync::LazyLock;

use fastrand::Rng;

use crate::chance::Chance;
use crate::recipe::{Choices, Column, Place, Recipe, Shape, Sort};
use crate::{right, slips, traps};

pub static RIGHT: LazyLock<Vec<Recipe>> = LazyLock::new(right::recipes);
pub static SLIPS: LazyLock<Vec<Recipe>> =
    LazyLock::new(|| slips::recipes().into_iter().chain(traps::recipes()).collect());

pub type Insert = (Place, &'static str);

pub struct Model {
    pub recipe: &'static Recipe,
    pub query: View,
    pub insert: Option<Insert>,
}

pub struct View {
    pub shape: Shape,
    pub tags: Vec<Tag>,
    pub fields: Vec<Field>,
    /// No field's tag depends on the view's.
    pub has_independent_fields: bool,
    pub insert: Option<Insert>,
}

pub struct Field {
    pub name: String,
    pub column: Column,
    pub value: Value,
    pub tags: Vec<Tag>,
}

pub enum Value {
    /// A column, whose name the field takes.
    Path(&'static str),
    Expression(&'static str),
    /// An expression in the joined source.
    Joined(&'static str),
    /// It holds the field's tags.
    View(View),
}

pub struct Tag {
    pub head: String,
    pub keys: Vec<String>,
    /// If it holds the mistake, how many of its keys the recipe gave it.
    pub faulty_keys: Option<usize>,
}

impl Tag {
    fn parse(text: &str, is_faulty: bool) -> Tag {
        let (head, keys) = match text.strip_suffix(" }").and_then(|text| text.split_once(" { ")) {
            Some((head, keys)) => (head, keys.split(", ").map(str::to_owned).collect()),
            None => (text, Vec::new()),
        };
        Tag { head: head.into(), faulty_keys: is_faulty.then_some(keys.len()), keys }
    }
}

pub fn generate(rng: &mut Rng) -> Model {
    let recipes = if rng.happens(40) { &RIGHT } else { &SLIPS };
    let recipe = rng.pick(recipes);
    let insert = recipe.insert.map(|(place, texts)| (place, *rng.pick(texts)));
    let mut builder = Builder { rng, names: HashSet::new() };
    let mut query = builder.view(recipe, None);
    query.insert = insert;
    // What must be nested is a pivot, which needs a plain table around it.
    let is_host =
        |host: &&Recipe| host.has_nest() && (!recipe.is_always_nested || host.view_tags.is_empty());
    let hosts: Vec<&Recipe> = RIGHT.iter().filter(is_host).collect();
    for percent in [if recipe.is_always_nested { 100 } else { 30 }, 5] {
        if builder.rng.happens(percent) {
            let host = *builder.rng.pick(&hosts);
            query = builder.view(host, Some(query));
        }
    }
    Model { recipe, query, insert }
}

struct Builder<'r> {
    rng: &'r mut Rng,
    names: HashSet<String>,
}

impl Builder<'_> {
    fn view(&mut self, recipe: &Recipe, mut guest: Option<View>) -> View {
        let mut fields: Vec<Field> = Vec::new();
        for &(column, _) in &recipe.fields {
            let (name, value) = self.named_value(column, &fields, &mut guest);
            fields.push(Field { name, column, value, tags: Vec::new() });
        }
        let names: Vec<String> = fields.iter().map(|field| field.name.clone()).collect();
        for (field, &(column, choices)) in fields.iter_mut().zip(&recipe.fields) {
            let is_formatted = choices.is_empty() && self.rng.happens(35);
            let chosen = match is_formatted {
                true => self.tag(right::formats(column), &names, false),
                false => self.tag(choices, &names, recipe.blames_fields()),
            };
            let tags = match &mut field.value {
                Value::View(view) => &mut view.tags,
                _ => &mut field.tags,
            };
            tags.extend(chosen);
            if self.rng.happens(15) && !tags.iter().any(|tag| tag.head.contains("label")) {
                tags.extend(self.tag(right::LABELS, &[], false));
            }
        }
        if self.rng.happens(25) {
            self.rng.shuffle(&mut fields);
        }
        // A view that starts with a calculation is of no kind yet, so nothing could refine it.
        fields.sort_by_key(|field| field.column == Column::Calculation);

        let is_faulty = recipe.sort != Sort::Right && !recipe.blames_fields();
        let mut tags = Vec::from_iter(self.tag(recipe.view_tags, &names, is_faulty));
        for key in recipe.optional_keys.iter().filter(|_| self.rng.happens(40)) {
            tags[0].keys.push(with_names(key, &names));
        }
        let has_independent_fields = recipe.fields.iter().all(|(_, tags)| tags.is_empty());
        View { shape: recipe.shape, tags, fields, has_independent_fields, insert: None }
    }

    fn tag(&mut self, choices: Choices, names: &[String], is_faulty: bool) -> Option<Tag> {
        let text = self.rng.choice(choices).filter(|text| !text.is_empty())?;
        Some(Tag::parse(&with_names(text, names), is_faulty))
    }

    fn named_value(
        &mut self,
        column: Column,
        siblings: &[Field],
        guest: &mut Option<View>,
    ) -> (String, Value) {
        let Vocabulary { names, paths, expressions, joined } = vocabulary(column);
        if let Some(path) = self.rng.choice(paths).filter(|_| self.rng.happens(45)) {
            let name = path.trim_start_matches("maker.").split('.').next().unwrap();
            if siblings.iter().all(|sibling| sibling.name != name) {
                return (name.to_owned(), Value::Path(path));
            }
        }
        let value = match column {
            Column::Nest => Value::View(guest.take().unwrap_or_else(|| self.leaf_view())),
            Column::Trend => Value::View(self.untagged_view(&[Column::Month, Column::Measure])),
            Column::Totals => Value::View(self.untagged_view(&[Column::Measure])),
            _ => match self.rng.choice(joined).filter(|_| self.rng.happens(12)) {
                Some(expression) => Value::Joined(expression),
                None => Value::Expression(self.rng.pick::<&str>(expressions)),
            },
        };
        (self.new_name(names), value)
    }

    fn leaf_view(&mut self) -> View {
        let is_leaf = |recipe: &&Recipe| {
            !recipe.has_nest() && !recipe.is_always_nested && recipe.insert.is_none()
        };
        let leaves: Vec<&Recipe> = RIGHT.iter().filter(is_leaf).collect();
        let recipe = *self.rng.pick(&leaves);
        self.view(recipe, None)
    }

    fn untagged_view(&mut self, columns: &[Column]) -> View {
        self.view(&Sort::Right.recipe("", columns), None)
    }

    /// Any field may end up defined in the source, so no two share a name.
    fn new_name(&mut self, stems: Choices) -> String {
        let stem = *self.rng.pick(stems);
        let numbered = (2..).map(|number| format!("{stem}{number}"));
        let mut candidates = std::iter::once(stem.to_owned()).chain(numbered);
        candidates.find(|name| self.names.insert(name.clone())).unwrap()
    }
}

fn with_names(text: &str, names: &[String]) -> String {
    let quoted = |name: &str| if name.contains(' ') { format!("'{name}'") } else { name.into() };
    names.iter().enumerate().fold(text.to_owned(), |text, (index, name)| {
        text.replace(&format!("<{index}>"), &quoted(name))
            .replace(&format!("<{index}?>"), &quoted(&format!("{name}z")))
    })
}

#[derive(Default)]
struct Vocabulary {
    names: Choices,
    paths: Choices,
    expressions: Choices,
    joined: Choices,
}

fn vocabulary(column: Column) -> Vocabulary {
    let none = Vocabulary::default();
    match column {
        Column::Text => Vocabulary {
            names: &["category", "shop", "sales area", "kind"],
            paths: &["brand", "region", "maker.country"],
            expressions: &[
                "upper(brand)",
                "region",
                "concat(brand, ' # ', region)",
                "pick 'dear' when price > 10 else 'cheap'",
                "brand ?? '}'",
                "maker_id::string",
            ],
            joined: &["lower(country)"],
        },
        Column::Number => Vocabulary {
            names: &["amount", "weight", "unit cost"],
            paths: &["price", "quantity"],
            expressions: &["price * quantity", "round(price, 1)", "(price - 1) / 2", "price ?? 0"],
            joined: &["id + 1"],
        },
        Column::Boolean => Vocabulary {
            names: &["is_dear", "flagged"],
            expressions: &["price > 10", "brand is not null", "brand ~ r'^#'"],
            ..none
        },
        Column::Month => Vocabulary {
            names: &["sale_month", "period"],
            paths: &["sold_on.month", "sold_on"],
            expressions: &["sold_on.month", "(sold_on + 1 day).month"],
            ..none
        },
        Column::Year => Vocabulary {
            names: &["sale_year"],
            paths: &["sold_on.year"],
            expressions: &["sold_on.year"],
            ..none
        },
        Column::Measure => Vocabulary {
            names: &["revenue", "orders", "net sales", "average"],
            expressions: &[
                "count()",
                "price.sum()",
                "avg(price)",
                "total / nullif(row_count, 0)",
                "count() { where: price > 1 }",
                "count(brand)",
            ],
            joined: &["count()"],
            ..none
        },
        Column::Calculation => {
            Vocabulary { names: &["place"], expressions: &["rank()", "row_number()"], ..none }
        }
        Column::Nest | Column::Trend | Column::Totals => {
            Vocabulary { names: &["detail", "breakdown", "by kind"], ..none }
        }
    }
}
