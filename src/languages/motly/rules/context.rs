use std::cell::OnceCell;

use crate::diagnostic::Diagnostic;
use crate::languages::motly::directive::Directive;
use crate::languages::motly::loader_schedule;
use crate::languages::motly::model::{Evaluator, Model};
use crate::languages::motly::syntax::{Document, Name, Segment, Statement, Value, ValueKind, runs};
use crate::options::LintOptions;
use crate::text::{Span, Speller};

/// What a rule may look at. The tree is walked once, here, for all rules.
pub struct Context<'c, 'a> {
    pub options: &'c LintOptions,
    pub speller: Speller,
    pub model: &'c Model<'a>,
    pub document: &'a Document<'a>,
    pub text: &'a str,
    pub directive: Option<Directive>,
    /// Every statement and array element that has a value.
    pub values: Vec<(&'a Statement<'a>, &'a Value<'a>)>,
    /// Every statement that others run on from, together with them.
    pub runs: Vec<&'a [Statement<'a>]>,
    /// The names in backticks, in keys, references and `@env` values.
    pub backtick_names: Vec<&'a Name<'a>>,
    replay: OnceCell<Model<'a>>,
}

impl<'c, 'a> Context<'c, 'a> {
    /// The rules that read the text look at `document`, which is one of the model's.
    pub fn new(model: &'c Model<'a>, document: &'a Document<'a>, options: &'c LintOptions) -> Self {
        let text = document.text;
        let mut context = Self {
            options,
            speller: Speller::default(),
            model,
            document,
            text,
            directive: Directive::of(document),
            values: Vec::new(),
            runs: Vec::new(),
            backtick_names: Vec::new(),
            replay: OnceCell::new(),
        };
        let has_backticks = text.contains('`');
        for list in document.lists() {
            context.runs.extend(runs(list).filter(|run| run.len() > 1));
            context.values.extend(
                list.iter().filter_map(|statement| Some((statement, statement.value.as_ref()?))),
            );
            if has_backticks {
                let names = list.iter().flat_map(names_in);
                context
                    .backtick_names
                    .extend(names.filter(|name| name.span.of(text).starts_with('`')));
            }
        }
        context.runs.sort_by_key(|run| run[0].span.end());
        context
    }

    /// The model that the statements give in the loader's order.
    pub fn replay(&self) -> &Model<'a> {
        self.replay.get_or_init(|| {
            Evaluator::scheduled(loader_schedule::steps_in_order).run(self.model.documents)
        })
    }

    /// The findings that `check` makes of each value.
    pub fn check_values(
        &self,
        check: impl Fn(&'a Statement<'a>, &'a Value<'a>) -> Option<Diagnostic>,
    ) -> Vec<Diagnostic> {
        self.values.iter().filter_map(|&(statement, value)| check(statement, value)).collect()
    }

    /// The strings and names in which a backslash escapes, each with its number of quotes.
    pub fn escaped_texts(&self) -> impl Iterator<Item = (Span, usize)> {
        let strings = self.values.iter().filter_map(|(_, value)| match value.kind {
            ValueKind::Escaped(quotes) => Some((value.span, quotes.into())),
            _ => None,
        });
        strings
            .chain(self.backtick_names.iter().map(|name| (name.span, 1)))
            .filter(|(span, _)| span.of(self.text).contains('\\'))
    }

    /// Whether a value or statement is only the first word of what the author meant, which has its own finding.
    pub fn is_cut_short(&self, span: Span) -> bool {
        self.runs.binary_search_by_key(&span.end(), |run| run[0].span.end()).is_ok()
    }
}

fn names_in<'a>(statement: &'a Statement<'a>) -> impl Iterator<Item = &'a Name<'a>> {
    let segments = statement.reference().into_iter().flat_map(|reference| &reference.segments);
    let referenced = segments.filter_map(|segment| match segment {
        Segment::Name(name) => Some(name),
        Segment::Index(..) => None,
    });
    let variable = statement.value.as_ref().and_then(|value| match &value.kind {
        ValueKind::Env(name) => Some(&**name),
        _ => None,
    });
    statement.path.iter().chain(referenced).chain(variable)
}
