//! Turns the typed tree into a layout document.
//!
//! Comments are taken from one ordered queue as the items go by, so each stays between the same two.

use crate::engine::Verbatim;
use crate::languages::motion::forms::{Form, Slot};
use crate::languages::motion::syntax::{Document, Item, Kind};
use crate::options::FormatOptions;
use crate::pretty::Layout;
use crate::text::{BLANKS, Span, blanks_before, has_blank_line, has_line_break, starts_line};

/// The arguments of a longer name are indented, since aligning them would drift to the right.
const MAX_ALIGNING_HEAD: usize = 3;

#[derive(Clone, Copy)]
enum Style {
    Program,
    /// The first arguments stay beside the name, and the others are indented.
    Special(&'static Form),
    /// Every argument is indented.
    Call,
    /// The arguments stand under the first.
    Operation,
    /// The items stand under the first.
    Column,
    /// A column whose items are not calls.
    Pairs,
    /// As many atoms as fit on each line.
    Filled,
}

impl Style {
    fn of(list: &Item, slot: Slot) -> Style {
        let all_atoms = list.children.iter().all(Item::is_atom);
        let head = list.children.first().filter(|head| {
            list.is_list() && matches!(head.kind, Kind::Symbol | Kind::Operator | Kind::Member)
        });
        match (slot, head) {
            (Slot::Bindings, _) => Style::Pairs,
            (Slot::Clause | Slot::Group(_), _) => Style::Column,
            (Slot::Parameters, _) | (_, None) if all_atoms => Style::Filled,
            (_, None) => Style::Column,
            (_, Some(head)) => match Form::of(list) {
                Some(form) => Style::Special(form),
                None if head.raw.chars().count() <= MAX_ALIGNING_HEAD => Style::Operation,
                None => Style::Call,
            },
        }
    }

    /// How many positions, with the head's, share the first line.
    fn header(self) -> usize {
        match self {
            Style::Special(form) => 1 + form.header(),
            Style::Operation => 2,
            _ => 0,
        }
    }

    fn slot(self, position: usize) -> Slot {
        match self {
            Style::Special(form) if position > 0 => form.slot(position - 1),
            Style::Pairs => Slot::Clause,
            _ => Slot::Value,
        }
    }
}

pub fn print(
    document: &Document,
    verbatim: &Verbatim,
    options: &FormatOptions,
    line_break: &'static str,
) -> String {
    let text = document.text;
    let layout = Layout::new(options, line_break, text.len() + 64);
    let mut builder = Builder { text, comments: &document.comments, verbatim, layout };
    builder.items(Style::Program, &document.items, Span::new(0, text.len()));
    builder.layout.finish()
}

struct Builder<'s, 'd> {
    text: &'s str,
    /// The comments that are not yet printed.
    comments: &'d [Span],
    verbatim: &'d Verbatim,
    layout: Layout<'s>,
}

/// How far a list has been printed.
struct Progress {
    end: usize,
    last: Last,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Opener,
    Comment,
    Keyword,
    Value,
}

impl<'s> Builder<'s, '_> {
    fn list(&mut self, list: &Item<'s>, slot: Slot) {
        let style = Style::of(list, slot);
        let (open, close) = match list.kind {
            Kind::List => ("(", ")"),
            Kind::Array => ("[", "]"),
            _ => ("", ""),
        };
        self.layout.begin();
        self.layout.align();
        self.layout.text(open);
        let (enter, leave): (fn(&mut _), fn(&mut _)) = match style {
            Style::Special(_) | Style::Call => (Layout::indent, Layout::dedent),
            _ => (Layout::align, Layout::unalign),
        };
        enter(&mut self.layout);
        self.items(style, &list.children, list.inside());
        leave(&mut self.layout);
        self.layout.text(close);
        self.layout.unalign();
        self.layout.end();
    }

    fn items(&mut self, style: Style, items: &[Item<'s>], inside: Span) {
        let mut progress = Progress { end: inside.start(), last: Last::Opener };
        let mut position = 0;
        let is_aligned = matches!(style, Style::Operation) && items.len() > 1;
        for (index, item) in items.iter().enumerate() {
            self.comments_before(&mut progress, item.span.start());
            let is_printed = item.span.start() < progress.end;
            if !is_printed {
                self.separator(style, position, &progress, item);
            }
            if is_aligned && index == 1 {
                self.layout.align();
            }
            if !is_printed {
                progress = self.item(item, style.slot(position));
            }
            position += usize::from(item.kind != Kind::Keyword);
        }
        self.comments_before(&mut progress, inside.end());
        if is_aligned {
            self.layout.unalign();
        }
    }

    fn separator(&mut self, style: Style, position: usize, progress: &Progress, item: &Item) {
        let gap = &self.text[progress.end..item.span.start()];
        match (progress.last, style) {
            (Last::Opener, _) => {}
            (Last::Comment, _) => self.layout.line("", has_blank_line(gap)),
            (_, Style::Program) => self.layout.line("", has_blank_line(gap)),
            (Last::Keyword, _) if item.kind != Kind::Keyword => self.layout.gap(" "),
            _ if position < style.header() => self.layout.gap(" "),
            (_, Style::Filled) => self.layout.line_if_full(),
            _ => {
                // The author's line break is kept, except between the arguments of a call.
                if !matches!(style, Style::Call | Style::Operation) && has_line_break(gap) {
                    self.layout.break_group();
                }
                self.layout.line(" ", has_blank_line(gap));
            }
        }
    }

    fn item(&mut self, item: &Item<'s>, slot: Slot) -> Progress {
        let kept = self.verbatim.skipped.get(&item.span.start()).copied();
        // An implicit list starts where its first item does.
        let kept = kept.filter(|kept| kept.end() >= item.span.end());
        let span = kept.unwrap_or(item.span);
        if kept.is_none() && !item.is_atom() {
            self.list(item, slot);
        } else {
            self.layout.text(span.of(self.text));
            self.drop_comments_before(span.end());
        }
        let is_label = item.kind == Kind::Keyword && span == item.span;
        Progress { end: span.end(), last: if is_label { Last::Keyword } else { Last::Value } }
    }

    fn drop_comments_before(&mut self, offset: usize) {
        let count = self.comments.iter().take_while(|comment| comment.start() < offset).count();
        self.comments = &self.comments[count..];
    }

    fn comments_before(&mut self, progress: &mut Progress, until: usize) {
        while let Some(&comment) = self.comments.first().filter(|it| it.start() < until) {
            let region = self.verbatim.regions.get(&comment.start()).copied();
            let span = region.unwrap_or(comment);
            let words = span.of(self.text).trim_end_matches(BLANKS);
            if !starts_line(self.text, comment.start()) {
                self.layout.line_comment(" ", words);
            } else {
                let gap = &self.text[progress.end..span.start()];
                self.layout.line("", progress.last != Last::Opener && has_blank_line(gap));
                if region.is_some() {
                    let start = span.start() - blanks_before(self.text, span.start()).len();
                    self.layout.verbatim_lines(&self.text[start..span.start() + words.len()]);
                } else {
                    self.layout.line_comment("", words);
                }
            }
            self.drop_comments_before(span.end().max(comment.end()));
            *progress = Progress { end: span.end(), last: Last::Comment };
        }
    }
}
