//! Writes a model as a Malloy project. It chooses where each field and view is defined, and spreads the tags
//! between definition and use, but only in ways that bring every tag to the final `run:`.

use fastrand::Rng;

use crate::chance::Chance;
use crate::layout::{Entry, FAULT_MARK, Layout};
use crate::model::{Field, Insert, Model, Value, View};
use crate::project::{Line, Project};
use crate::recipe::{Column, Place, Shape};
use crate::right::MODEL_TAGS;

const SALES: &str = r#"duckdb.sql("""
  select '#1' as brand, 'West' as region, date '2024-01-01' as sold_on,
    1.5::double as price, 2 as quantity, 1 as maker_id
""")"#;
const MAKERS: &str = r#"duckdb.sql("""select 1 as id, 'NZ' as country""")"#;
/// Stands where an inserted text says `ONE_ROW`.
const ONE_ROW: &str = r#"duckdb.sql("select 1 as a, 2 as b")"#;
const JOINS: &[&str] = &[
    "join_one: maker is makers with maker_id",
    "join_one: maker is makers on maker_id = maker.id",
    "join_many: maker is makers on maker_id = maker.id",
];
const FILTERS: &[&str] = &["where: price > 0", "where: region = 'West' | 'East', quantity < 9"];

const ENTRY: &str = "main.malloy";

/// Also gives the lines that hold the model's mistake.
pub fn malloy(model: &Model, rng: Rng) -> (Project, Vec<Line>) {
    // A later block's end would close a block that was left open on purpose.
    let may_use_blocks = model.insert.is_none_or(|(_, text)| !text.contains("#|"));
    let writer = Writer {
        layout: Layout { rng, may_use_blocks },
        definitions: Vec::new(),
        joined_definitions: Vec::new(),
        needs_join: false,
        view_count: 0,
        depth: 0,
        files: Vec::new(),
    };
    let (mut project, mut lines) =
        (Project { entry: ENTRY.into(), ..Project::default() }, Vec::new());
    for (name, text) in writer.files(model) {
        let marked = text.lines().zip(1..).filter(|(line, _)| line.contains(FAULT_MARK));
        lines.extend(marked.map(|(_, number)| (name.clone(), number)));
        project.files.insert(name, text.replace(FAULT_MARK, ""));
    }
    (project, lines)
}

struct Writer {
    layout: Layout,
    definitions: Vec<Entry>,
    joined_definitions: Vec<Entry>,
    needs_join: bool,
    view_count: usize,
    /// The number of nests around the view that is being written.
    depth: usize,
    /// The name and text of each that is finished.
    files: Vec<(String, String)>,
}

fn identifier(name: &str) -> String {
    if name.contains(' ') { format!("`{name}`") } else { name.to_owned() }
}

fn inserted(insert: Option<Insert>, place: Place) -> Option<String> {
    let (_, text) = insert.filter(|(at, _)| *at == place)?;
    let marked = |line: &str| line.to_owned() + if line.contains('#') { FAULT_MARK } else { "" };
    Some(Vec::from_iter(text.lines().map(marked)).join("\n").replace("ONE_ROW", ONE_ROW))
}

fn keyword(field: &Field, shape: Shape) -> &'static str {
    match field.column {
        Column::Measure => "aggregate",
        Column::Calculation => "calculate",
        Column::Nest | Column::Trend | Column::Totals => "nest",
        _ if shape == Shape::Selected => "select",
        _ => "group_by",
    }
}

fn is_plain_scalar(field: &Field) -> bool {
    matches!(keyword(field, Shape::Grouped), "aggregate" | "group_by")
}

impl Writer {
    fn happens(&mut self, percent: u32) -> bool {
        self.layout.rng.happens(percent)
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        (*self.layout.rng.pick(choices)).to_owned()
    }

    /// Perhaps moves all the parts so far to a file of their own, and imports `name` from there.
    /// Gives the name that it then has.
    fn perhaps_import(&mut self, parts: &mut Vec<String>, name: &str) -> String {
        if !self.happens(35) {
            return name.to_owned();
        }
        if self.happens(20) {
            parts.push(format!("export {{ {name} }}"));
        }
        let mut path = self.finish_file(std::mem::take(parts));
        if self.happens(20) {
            path = self
                .finish_file(vec![format!("import \"{path}\""), format!("export {{ {name} }}")]);
        }
        let (selection, new_name) = match self.layout.rng.u8(..3) {
            0 => (String::new(), name.to_owned()),
            1 => (format!("{{ {name} }} from "), name.to_owned()),
            _ => (format!("{{ their_{name} is {name} }} from "), format!("their_{name}")),
        };
        parts.push(format!("import {selection}\"{path}\""));
        new_name
    }

    fn finish_file(&mut self, parts: Vec<String>) -> String {
        let name = format!("part{}.malloy", self.files.len());
        self.files.push((name.clone(), parts.join("\n") + "\n"));
        name
    }

    fn files(mut self, model: &Model) -> Vec<(String, String)> {
        let (view, mut tags) = self.view(&model.query, None);
        let at = |place| inserted(model.insert, place);
        let mut parts = Vec::new();
        parts.extend(
            at(Place::TopOfFile).or_else(|| self.happens(15).then(|| self.pick(MODEL_TAGS))),
        );

        let mut body = vec!["measure: total is price.sum(), row_count is count()".to_owned()];
        if self.needs_join {
            let mut joined = vec!["primary_key: id".to_owned()];
            joined.extend(self.layout.statements(std::mem::take(&mut self.joined_definitions)));
            parts
                .push(format!("source: makers is {MAKERS} extend {}", self.layout.braces(&joined)));
            body.push(self.pick(JOINS));
        }
        body.extend(at(Place::InSource));
        let mut definitions = self.layout.statements(std::mem::take(&mut self.definitions));
        let extension = match self.happens(25) {
            true => definitions.split_off(self.layout.rng.usize(..=definitions.len())),
            false => Vec::new(),
        };
        body.extend(definitions);
        body.extend(at(Place::EndOfSource));
        parts.extend(at(Place::AboveSource));
        parts.push(format!("source: sales is {SALES} extend {}", self.layout.braces(&body)));

        let mut source = self.perhaps_import(&mut parts, "sales");
        if !extension.is_empty() {
            source = format!("{source} extend {}", self.layout.braces(&extension));
            if self.happens(60) {
                parts.push(format!("source: more_sales is {source}"));
                source = self.perhaps_import(&mut parts, "more_sales");
            }
        }
        let mut query = format!("{source} -> {view}");
        if self.happens(20) {
            // A named query is judged as it stands in its own file, so there it gets all its tags.
            let is_imported = self.happens(35);
            let tags = if is_imported {
                std::mem::take(&mut tags)
            } else {
                self.layout.take_some(&mut tags)
            };
            let entry = Entry { keyword: "query", tags, name: Some("report".into()), value: query };
            parts.push(self.layout.statement(vec![entry]));
            query = "report".to_owned();
            // Malloy can run it only where its source comes along.
            if is_imported {
                parts = vec![format!("import \"{}\"", self.finish_file(parts))];
            }
        }
        parts.extend(at(Place::AboveRun));
        parts.push(self.layout.statement(vec![Entry {
            keyword: "run",
            tags,
            name: None,
            value: query,
        }]));
        parts.extend(at(Place::EndOfFile));
        self.files.push((ENTRY.to_owned(), parts.join("\n") + "\n"));
        self.files
    }

    /// The view's expression, and the tags that are left for its use. If it is defined in the
    /// source, that may be under `own_name`.
    fn view(&mut self, view: &View, own_name: Option<&str>) -> (String, Vec<String>) {
        let mut tags = self.layout.spell(&view.tags);
        let may_regroup = view.shape == Shape::Grouped
            && view.insert.is_none()
            && view.fields.iter().all(is_plain_scalar);
        let has_stages = view.shape == Shape::Reselected || (may_regroup && self.happens(15));
        let is_split = !has_stages && self.happens(25);
        let base_size = self.layout.rng.usize(1..=view.fields.len());
        let (base, added) =
            view.fields.split_at(if is_split { base_size } else { view.fields.len() });

        let mut expression =
            if has_stages { self.pipeline(view) } else { self.stage(view, base, true) };
        let mut is_named = false;
        if self.happens(40) {
            let inherited = self.view_tags_to_inherit(view, &mut tags);
            expression = self.define_view(expression, inherited, own_name);
            is_named = true;
        }
        if !added.is_empty() {
            expression += &format!(" + {}", self.refinement(view, added));
        } else if !has_stages && is_named && self.happens(20) {
            expression += &format!(" + {{ {} }}", self.pick(FILTERS));
        }
        if is_named && self.happens(15) {
            let inherited = self.layout.take_some(&mut tags);
            expression = self.define_view(expression, inherited, None);
        }
        (expression, tags)
    }

    fn view_tags_to_inherit(&mut self, view: &View, tags: &mut Vec<String>) -> Vec<String> {
        let has = |name: &str| tags.iter().any(|tag| tag.contains(name));
        let is_pair = matches!(&view.fields[..], [first, second]
            if keyword(first, view.shape) == "group_by" && second.column == Column::Measure);
        let deleted =
            if is_pair && view.shape == Shape::Grouped { "line_chart" } else { "dashboard" };
        if view.has_independent_fields && !has(deleted) && self.happens(20) {
            tags.insert(0, format!("-{deleted}"));
            return vec![deleted.to_owned()];
        }
        self.layout.take_some(tags)
    }

    fn define_view(&mut self, value: String, tags: Vec<String>, name: Option<&str>) -> String {
        self.view_count += 1;
        let name = name.map_or(format!("view_{}", self.view_count), str::to_owned);
        self.definitions.push(Entry { keyword: "view", tags, name: Some(name.clone()), value });
        name
    }

    fn refinement(&mut self, view: &View, added: &[Field]) -> String {
        if let [field @ Field { value: Value::Expression(expression), .. }] = added
            && view.shape == Shape::Grouped
            && is_plain_scalar(field)
            // A field that is used as a view loses its tags.
            && field.tags.is_empty()
            && self.happens(50)
        {
            self.definitions.push(definition(field, expression, Vec::new()));
            return identifier(&field.name);
        }
        let stage = self.stage(view, added, false);
        // Malloy forgets the `extend:` of a named view that refines another.
        let stands_alone = added[0].column != Column::Calculation && !stage.contains("extend:");
        if stands_alone && self.happens(30) {
            self.define_view(stage, Vec::new(), None)
        } else {
            stage
        }
    }

    fn stage(&mut self, view: &View, fields: &[Field], is_base: bool) -> String {
        let mut locals = Vec::new();
        let mut entries = Vec::new();
        for field in fields {
            let tags = self.layout.spell(&field.tags);
            entries.push(self.output(field, view.shape, tags, &mut locals));
        }
        let mut statements = self.stage_statements(locals, entries);
        if is_base {
            if let Some(field) = fields.iter().find(|it| keyword(it, view.shape) == "group_by")
                && self.happens(15)
            {
                statements.push(format!("order_by: {} desc", identifier(&field.name)));
                statements.push("limit: 10".to_owned());
            }
            if let Some(text) = inserted(view.insert, Place::InView) {
                statements.insert(self.layout.rng.usize(..=statements.len()), text);
            }
            statements.extend(inserted(view.insert, Place::EndOfView));
        }
        self.layout.braces(&statements)
    }

    fn stage_statements(&mut self, locals: Vec<Entry>, entries: Vec<Entry>) -> Vec<String> {
        let mut statements = self.layout.statements(entries);
        if self.happens(15) {
            let filter = self.pick(FILTERS);
            statements.insert(self.layout.rng.usize(..=statements.len()), filter);
        }
        if !locals.is_empty() {
            let locals = self.layout.statements(locals);
            statements.insert(0, format!("extend: {}", self.layout.braces(&locals)));
        }
        statements
    }

    /// The second stage either selects the first one's fields, or groups and sums them again.
    fn pipeline(&mut self, view: &View) -> String {
        let is_reselected = view.shape == Shape::Reselected;
        let has_wildcard = is_reselected && self.happens(40);
        let (mut locals, mut first, mut second) = (Vec::new(), Vec::new(), Vec::new());
        for field in &view.fields {
            let mut tags = self.layout.spell(&field.tags);
            let name = identifier(&field.name);
            if field.column == Column::Measure && !is_reselected {
                let part = format!("part_{}", first.len());
                let value = format!("{part}.sum()");
                second.push(Entry { keyword: "aggregate", tags, name: Some(name), value });
                let (tags, value) = (Vec::new(), "total".to_owned());
                first.push(Entry { keyword: "aggregate", tags, name: Some(part), value });
            } else {
                let early = match has_wildcard {
                    true => std::mem::take(&mut tags),
                    false => self.layout.take_some(&mut tags),
                };
                first.push(self.output(field, Shape::Grouped, early, &mut locals));
                let keyword = if is_reselected { "select" } else { "group_by" };
                second.push(Entry { keyword, tags, name: None, value: name });
            }
        }
        if !has_wildcard && self.happens(40) {
            let (tags, name) = (Vec::new(), Some("dropped".to_owned()));
            first.push(Entry { keyword: "group_by", tags, name, value: "maker_id".into() });
        }
        let first = self.stage_statements(locals, first);
        let second =
            if has_wildcard { vec!["select: *".into()] } else { self.layout.statements(second) };
        format!("{} -> {}", self.layout.braces(&first), self.layout.braces(&second))
    }

    /// The entry that outputs `field`. `locals` gets what the stage must define in its `extend:`.
    fn output(
        &mut self,
        field: &Field,
        shape: Shape,
        mut tags: Vec<String>,
        locals: &mut Vec<Entry>,
    ) -> Entry {
        let name = identifier(&field.name);
        let (name, value) = match &field.value {
            Value::Path(path) => {
                self.needs_join |= path.starts_with("maker.");
                (None, (*path).to_owned())
            }
            Value::Expression(expression) if !is_plain_scalar(field) || self.happens(50) => {
                (Some(name), (*expression).to_owned())
            }
            Value::Expression(expression) => {
                let entry = definition(field, expression, self.field_tags_to_inherit(&mut tags));
                // Malloy drops the tags of a field from `extend:`, and fails on one in a nest.
                let may_be_local =
                    field.tags.is_empty() && entry.tags.is_empty() && self.depth == 0;
                if may_be_local && self.happens(25) { locals } else { &mut self.definitions }
                    .push(entry);
                (None, name)
            }
            Value::Joined(expression) => {
                let entry = definition(field, expression, self.field_tags_to_inherit(&mut tags));
                self.joined_definitions.push(entry);
                self.needs_join = true;
                (None, format!("maker.{name}"))
            }
            Value::View(view) => {
                let own_name = self.happens(50).then_some(name.as_str());
                self.depth += 1;
                let (expression, left) = self.view(view, own_name);
                self.depth -= 1;
                tags = left;
                // `nest: a + { … }` takes the name of the view that it refines.
                ((!expression.starts_with(&name)).then_some(name), expression)
            }
        };
        Entry { keyword: keyword(field, shape), tags, name, value }
    }

    fn field_tags_to_inherit(&mut self, tags: &mut Vec<String>) -> Vec<String> {
        if tags.iter().any(|tag| tag.starts_with("label=")) && self.happens(25) {
            return vec!["label=Overridden".to_owned()];
        }
        if !tags.iter().any(|tag| tag.contains("hidden")) && self.happens(8) {
            tags.insert(0, "-hidden".to_owned());
            return vec!["hidden".to_owned()];
        }
        self.layout.take_some(tags)
    }
}

fn definition(field: &Field, expression: &str, tags: Vec<String>) -> Entry {
    let keyword = if field.column == Column::Measure { "measure" } else { "dimension" };
    Entry { keyword, tags, name: Some(identifier(&field.name)), value: expression.to_owned() }
}
