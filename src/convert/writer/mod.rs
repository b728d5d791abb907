//! Writes data as a draft of MOTLY, which the formatter then lays out.

use rustc_hash::{FxHashMap, FxHashSet};

use super::comments::Comments;
use super::scalar;
use crate::engine::commands::Command;
use crate::engine::data::{Built, Comment, Data, Member, Members, NodeId, Value};
use crate::languages::motly::syntax::literal::spell_name;
use crate::limits::{Limit, MAX_FILE_BYTES, MAX_NESTING};
use crate::text::{LINE_BREAKS, Source, Span};

/// The key for data that is not a map.
pub const ROOT_KEY: &str = "value";

type Losses = Vec<(Span, &'static str)>;

pub fn write(data: &Data, source: &Source) -> Built<(String, Losses)> {
    let mut writer = Writer {
        data,
        source,
        comments: Comments::attach(data, source),
        text: String::new(),
        losses: Vec::new(),
        steps: Vec::new(),
        path: None,
        homes: FxHashMap::default(),
        written: FxHashSet::default(),
        depth: 0,
        last_line: 0,
    };
    let (root, start) = (data.root(), Span::empty(data[data.root()].span.start()));
    if let Value::Map(members) = data.value(root) {
        writer.members(members)?;
    } else {
        let loss = "a MOTLY file holds keys, so this is written under the key `value`";
        writer.losses.push((start, loss));
        writer.member(ROOT_KEY, Member { key: start, node: root })?;
    }
    let at_end = std::mem::take(&mut writer.comments.at_end);
    writer.comment_lines(&at_end);
    Ok((writer.text, writer.losses))
}

#[derive(Clone, Copy)]
enum Step<'d> {
    Key(&'d str),
    Index(usize),
}

/// An index into `Writer::steps`, or `None` for the root.
type PathId = Option<usize>;

struct Writer<'d> {
    data: &'d Data,
    source: &'d Source,
    comments: Comments<'d>,
    text: String,
    losses: Losses,
    /// Each step, with the path that leads to it.
    steps: Vec<(PathId, Step<'d>)>,
    path: PathId,
    /// Where each node was first written, if a link can name that place.
    homes: FxHashMap<NodeId, PathId>,
    /// The targets of links whose data has been written out.
    written: FxHashSet<NodeId>,
    depth: usize,
    /// The source line of the last key or comment.
    last_line: usize,
}

impl<'d> Writer<'d> {
    fn members(&mut self, members: &'d Members) -> Built<()> {
        members.iter().try_for_each(|(key, &member)| self.member(key, member))
    }

    fn member(&mut self, key: &'d str, member: Member) -> Built<()> {
        let mut attached = self.comments.take(member.key.start());
        let link = self.link(member.node);
        let value = self.data.value(member.node);
        let heredoc = match value {
            Value::Text(text) if link.is_none() && scalar::fits_heredoc(text) => Some(text),
            _ => None,
        };
        // Nothing can follow either end of a heredoc on its line.
        attached.above.extend(attached.beside.take_if(|_| heredoc.is_some()));
        self.comment_lines(&attached.above);
        self.keep_blank_line(member.key.start());
        self.text += &spell_name(key);
        self.text += if link.is_none() && matches!(value, Value::Map(_)) { ": " } else { " = " };
        let outer = self.enter(Step::Key(key), member.node, link.is_some());
        match heredoc {
            Some(text) => self.heredoc(text, member.key)?,
            None => self.value(member.node, link, &mut attached.beside)?,
        }
        self.path = outer;
        self.end_line(attached.beside);
        Ok(())
    }

    fn list(&mut self, items: &[NodeId]) -> Built<()> {
        for (index, &item) in items.iter().enumerate() {
            let anchor = self.data[item].span.start();
            let link = self.link(item);
            // In some languages a map starts where its first key does.
            let starts_with_key = matches!(&self.data[item].value, Value::Map(members)
                if members.values().any(|member| member.key.start() == anchor));
            let mut attached = match starts_with_key {
                true => Default::default(),
                false => self.comments.take(anchor),
            };
            self.comment_lines(&attached.above);
            let outer = self.enter(Step::Index(index), item, link.is_some());
            self.value(item, link, &mut attached.beside)?;
            self.path = outer;
            self.text += if index + 1 < items.len() { "," } else { "" };
            if attached.beside.is_some() {
                self.end_line(attached.beside);
            }
        }
        Ok(())
    }

    /// Takes `beside` if it belongs after the opening bracket.
    fn value(
        &mut self,
        node: NodeId,
        link: Option<String>,
        beside: &mut Option<&'d Comment>,
    ) -> Built<()> {
        let (span, value) = (self.data[node].span, self.data.value(node));
        self.check_size(span)?;
        if let Some(link) = link {
            self.text += &link;
            return Ok(());
        }
        if let Some(scalar) = scalar::spell(value) {
            self.text += &scalar.spelling;
            self.losses.extend(scalar.loss.map(|loss| (span, loss)));
            return Ok(());
        }
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(Limit::Nesting.at(span).into());
        }
        match value {
            Value::Map(members) if !members.is_empty() => {
                self.text.push('{');
                self.end_line(beside.take());
                self.members(members)?;
                self.text.push('}');
            }
            Value::List(items) => {
                self.text.push('[');
                let last_start = items.last().map(|&last| self.data[last].span.start());
                if let Some(comment) = beside.take_if(|it| Some(it.span.start()) < last_start) {
                    self.end_line(Some(comment));
                }
                self.list(items)?;
                self.text.push(']');
            }
            _ => self.text += "{}",
        }
        self.depth -= 1;
        Ok(())
    }

    fn check_size(&self, span: Span) -> Built<()> {
        if self.text.len() <= MAX_FILE_BYTES {
            return Ok(());
        }
        let mut error = Limit::FileSize.at(span);
        error.message.insert_str(0, "as MOTLY, ");
        Err(error.into())
    }

    fn heredoc(&mut self, text: &str, key: Span) -> Built<()> {
        let indent = "  ".repeat(self.depth);
        self.text += "<<<\n";
        for line in text.lines() {
            self.check_size(key)?;
            let indent = if line.is_empty() { ["", ""] } else { [indent.as_str(), "  "] };
            self.text.extend(indent.into_iter().chain([line, "\n"]));
        }
        self.text.extend([&indent, ">>>"]);
        Ok(())
    }

    /// Steps down to `node`, and gives the path to come back to.
    fn enter(&mut self, step: Step<'d>, node: NodeId, is_link: bool) -> PathId {
        let outer = self.path.replace(self.steps.len());
        self.steps.push((outer, step));
        let (span, end) = (self.data[node].span, self.data[node].end);
        if !is_link && self.data[end].is_link_target && !self.written.insert(end) && node != end {
            let loss = "a MOTLY link cannot reach into a list in a list, so this is a copy";
            self.losses.push((span, loss));
        }
        for id in [node, if is_link { node } else { end }] {
            self.losses.extend(self.data[id].loss.map(|loss| (self.data[id].span, loss)));
            if self.data[id].is_link_target && !self.homes.contains_key(&id) && self.has_name() {
                self.homes.insert(id, self.path);
            }
        }
        outer
    }

    fn steps_back_from(&self, path: PathId) -> impl Iterator<Item = Step<'d>> {
        std::iter::successors(path, |&at| self.steps[at].0).map(|at| self.steps[at].1)
    }

    /// A link cannot hold two indexes in a row.
    fn has_name(&self) -> bool {
        let steps = || self.steps_back_from(self.path);
        !steps().zip(steps().skip(1)).any(|pair| matches!(pair, (Step::Index(_), Step::Index(_))))
    }

    /// The link that stands for `node`, if its data has been written already.
    fn link(&self, node: NodeId) -> Option<String> {
        let Value::Link(target) = self.data[node].value else { return None };
        let home = self.homes.get(&target).or_else(|| self.homes.get(&self.data[node].end))?;
        let steps: Vec<Step> = self.steps_back_from(*home).collect();
        let mut link = String::from("$");
        for step in steps.into_iter().rev() {
            match step {
                Step::Key(key) if link == "$" => link += &spell_name(key),
                Step::Key(key) => link.extend([".", &spell_name(key)]),
                Step::Index(index) => link += &format!("[{index}]"),
            }
        }
        Some(link)
    }

    fn keep_blank_line(&mut self, offset: usize) {
        let line = self.source.line_of(offset);
        let is_blank = |line: usize| self.source.line(line).of(&self.source.text).trim().is_empty();
        if std::mem::replace(&mut self.last_line, line) != line && line > 0 && is_blank(line - 1) {
            self.text.push('\n');
        }
    }

    fn comment_lines(&mut self, comments: &[&Comment]) {
        for comment in comments {
            if !self.text.is_empty() && !self.text.ends_with('\n') {
                self.text.push('\n');
            }
            self.keep_blank_line(comment.span.start());
            self.comment(comment);
        }
    }

    fn end_line(&mut self, comment: Option<&Comment>) {
        match comment {
            Some(comment) => {
                self.text += "  ";
                self.comment(comment);
            }
            None => self.text.push('\n'),
        }
    }

    fn comment(&mut self, comment: &Comment) {
        let words = comment.words.of(&self.source.text).trim_end().replace("\r\n", "\n");
        for line in words.trim_start_matches(LINE_BREAKS).split(LINE_BREAKS) {
            // Without a space, `#!` would be a directive and `#fff` would look like a value.
            let gap = if line.is_empty() || line.starts_with([' ', '\t', '#']) { "" } else { " " };
            // A command was meant for the source's own rules and layout.
            let prefix = if Command::parse(line).is_some() { " formerly" } else { "" };
            self.text.extend(["#", prefix, gap, line, "\n"]);
        }
    }
}
