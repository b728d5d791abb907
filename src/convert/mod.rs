//! Writes MOTLY from other languages: a reader gives [`Data`], and one writer serves them all.

mod comments;
mod json;
pub mod json_schema;
mod layer;
mod scalar;
mod toml;
mod verify;
mod writer;
mod yaml;

use std::path::Path;

use indexmap::IndexMap;

use crate::diagnostic::{self, Diagnostic, Scope};
use crate::engine::data::{self, Built, Data, Member, Members, Value};
use crate::engine::{Language, LintContext, NoFiles};
use crate::languages::motly::model::Model;
use crate::languages::motly::rules::evaluation_errors;
use crate::languages::motly::{Motly, syntax};
use crate::languages::{self, LANGUAGES};
use crate::options::{FormatOptions, LintOptions, Target};
use crate::text::{Source, Span, code, content_start, plural};
pub use layer::to_layer;
use writer::{References, Written};
pub use yaml::Document as YamlDocument;

/// What `motly convert` reads.
#[derive(Clone, Copy)]
pub enum Format {
    /// One of ours that holds data.
    Language(&'static dyn Language),
    Foreign(&'static str, fn(&str, Origin) -> Built<Data>),
}

impl Format {
    pub fn all() -> impl Iterator<Item = Format> {
        let ours = LANGUAGES.into_iter().filter(|language| language.profile().holds_data);
        ours.map(Format::Language).chain([
            Format::Foreign("json", json::read),
            Format::Foreign("toml", toml::read),
            Format::Foreign("yaml", yaml::read),
        ])
    }

    pub fn name(self) -> &'static str {
        match self {
            Format::Language(language) => language.name(),
            Format::Foreign(name, _) => name,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = match name {
            "jsonc" => "json",
            "yml" => "yaml",
            name => name,
        };
        Self::all().find(|format| format.name() == name)
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(&path.extension()?.to_str()?.to_lowercase())
    }
}

pub fn read(format: Format, text: &str, context: &LintContext) -> Result<Data, Vec<Diagnostic>> {
    match format {
        Format::Language(language) => language.evaluate(text, context)?.ok_or_else(Vec::new),
        Format::Foreign(_, read) => {
            // Not every parser skips a byte-order mark.
            let start = content_start(text);
            read(&text[start..], Origin(start)).map_err(|error| vec![*error])
        }
    }
}

/// Where the text that a reader sees starts in its file.
#[derive(Clone, Copy)]
pub struct Origin(usize);

impl Origin {
    fn span(self, range: std::ops::Range<usize>) -> Span {
        Span::new(self.0 + range.start, self.0 + range.end)
    }
}

fn syntax_error(span: Span, format: &str, cause: &str) -> Box<Diagnostic> {
    let mut letters = cause.trim_end().chars();
    let first = letters.next().into_iter().flat_map(char::to_lowercase);
    let cause: String = first.chain(letters).collect();
    Diagnostic::syntax_error(span, format!("this is not {format}: {cause}")).into()
}

fn insert_or_replace(data: &mut Data, members: &mut Members, key: String, member: Member) {
    if let Some(earlier) = members.get(&key) {
        let message =
            format!("the key {} is repeated, and only its last value is kept", code(&key));
        data.warnings.push(data::loss(member.key, message).with_related(earlier.key, "dropped"));
    }
    members.insert(key, member);
}

/// Adds a decimal number.
fn add_number(data: &mut Data, span: Span, digits: &str) -> Built<data::NodeId> {
    let is_whole = !digits.contains(['.', 'e', 'E']);
    let is_zero = scalar::significant_digits(digits).is_empty();
    let float = digits
        .parse::<f64>()
        .ok()
        .filter(|float| !is_whole && float.is_finite() && (*float != 0.0 || is_zero));
    let (value, loss) = match (digits.parse(), float) {
        (Ok(integer), _) => (Value::Integer(integer), None),
        (_, Some(float)) => (Value::Float(float), None),
        _ => (
            Value::Text(digits.to_owned()),
            Some("this number is outside MOTLY's range, so it is written as a string"),
        ),
    };
    let node = data.add(span, value)?;
    data.mark_loss(node, loss);
    Ok(node)
}

pub struct Converted {
    pub text: String,
    pub warnings: Vec<Diagnostic>,
}

/// Writes `data`, which was read from `source`, and checks that the result evaluates to it.
pub fn to_motly(
    data: &Data,
    source: &Source,
    options: &FormatOptions,
) -> Result<Converted, Vec<Diagnostic>> {
    let speller = scalar::Speller::of(data, source);
    // With the result comes whether plainer references could give a better one.
    let attempt = |references| match writer::write(&speller, references) {
        Ok(Written { draft, losses, depends_on_order }) => {
            let text = lay_out(&draft, &speller, options);
            let is_unfit = depends_on_order && !text.as_deref().is_ok_and(suits_the_loader);
            (text.map(|text| (text, losses)), is_unfit)
        }
        Err(error) => (Err(vec![*error]), false),
    };
    let (mut result, mut is_unfit) = attempt(References::ClonesAndLinks);
    for references in [References::Links, References::LinksOutsideLists] {
        if is_unfit {
            let plainer = attempt(references);
            (result, is_unfit) = (plainer.0.or(result), plainer.1);
        }
    }
    let (text, losses) = result?;
    Ok(Converted { text, warnings: warnings_about(data, losses) })
}

fn warnings_about(data: &Data, losses: writer::Losses) -> Vec<Diagnostic> {
    let mut warnings = data.warnings.clone();
    warnings.extend(once_for_each_kind([losses, data.losses.clone()].concat()));
    diagnostic::sort(&mut warnings);
    warnings
}

fn format_draft(draft: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
    Motly.format(draft, options).map_err(relocated)
}

/// The errors are in a text that is not printed.
fn relocated(errors: Vec<Diagnostic>) -> Vec<Diagnostic> {
    Vec::from_iter(errors.first().map(|error| error.unseen("as MOTLY")))
}

fn lay_out(
    draft: &str,
    speller: &scalar::Speller,
    options: &FormatOptions,
) -> Result<String, Vec<Diagnostic>> {
    let text = format_draft(draft, options)?;
    let documents = [syntax::parse(&text)];
    let model = Model::evaluate(&documents);
    let errors = evaluation_errors(&model);
    if !errors.is_empty() {
        return Err(relocated(errors));
    }
    if !verify::holds_the_same(speller, &model) {
        let what = "the conversion would change the data";
        return Err(vec![Diagnostic::internal_error(Span::default(), what)]);
    }
    Ok(text)
}

fn suits_the_loader(text: &str) -> bool {
    let options = LintOptions { target: Target::Loader09, ..LintOptions::default() };
    let findings = Motly.lint(text, &languages::context(&options, &NoFiles)).findings;
    findings.iter().all(|finding| finding.info.scope != Scope::Loader)
}

fn once_for_each_kind(mut losses: Vec<(Span, &str)>) -> impl Iterator<Item = Diagnostic> {
    losses.sort_unstable();
    losses.dedup();
    let mut kinds: IndexMap<&str, (Span, usize)> = IndexMap::new();
    for (span, message) in losses {
        kinds.entry(message).and_modify(|(_, others)| *others += 1).or_insert((span, 0));
    }
    kinds.into_iter().map(|(message, (span, others))| match others {
        0 => data::loss(span, message),
        _ => data::loss(span, message)
            .labelled(format!("here, and in {} below", plural(others, "more place"))),
    })
}
