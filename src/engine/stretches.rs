//! Parses a large text a stretch at a time, and never holds its whole tree-sitter tree.
//!
//! After each stretch, the items in the middle of each long list are copied to a slim tree and
//! taken out of the text. That leaves the parser in the same state when it reads the next stretch.
//! Wherever the last parse finds the two sides of such a gap again, its items are put back.

use std::collections::BTreeMap;

use tree_sitter::Node;

use super::data::Built;
use super::fragment::Fragment;
use super::grammar::{self, Grammar, Parsed, Refusal, SyntaxErrors};
use super::slim_tree::{Run, Tree};
use crate::limits::MAX_FILE_BYTES;
use crate::options::Parsing;
use crate::text::Span;

const STRETCH_BYTES: usize = 256 << 10;
/// A node with this many items is a list, and no fixed part of a grammar.
const MIN_ITEMS: usize = 12;

/// Parses `text` and has its tree lowered, or else has the refusal near an offset explained.
pub fn read<Document: Default>(
    grammar: Grammar,
    text: &str,
    parsing: Parsing,
    lower: impl FnOnce(&Tree, &mut SyntaxErrors) -> Document,
    explain: impl FnOnce(usize, &mut SyntaxErrors),
) -> Parsed<Document> {
    let (mut document, mut errors) = (Document::default(), SyntaxErrors::new(parsing));
    match parse(grammar, text) {
        Ok(tree) => document = lower(&tree, &mut errors),
        Err(Refusal::Limit(limit)) => errors.stop(*limit),
        Err(Refusal::Near(offset)) => explain(offset, &mut errors),
    }
    Parsed { document, errors: errors.finish() }
}

fn parse(grammar: Grammar, text: &str) -> Result<Tree, Refusal> {
    let is_large = (STRETCH_BYTES..=MAX_FILE_BYTES).contains(&text.len());
    if is_large && let Some(tree) = Reading::new(grammar, text).in_stretches_of(STRETCH_BYTES)? {
        return Ok(tree);
    }
    Reading::new(grammar, text).finish()
}

/// Items that have been taken out of a list.
struct Gap {
    items: Run,
    /// The sibling before them.
    before: Span,
}

struct Reading<'r> {
    grammar: Grammar,
    text: &'r str,
    tree: Tree,
    /// By the start and kind of the sibling after them.
    gaps: BTreeMap<(usize, u16), Gap>,
    /// The text of the gaps, in order and apart from one another.
    taken: Vec<Span>,
}

impl<'r> Reading<'r> {
    fn new(grammar: Grammar, text: &'r str) -> Self {
        let tree = Tree::new(grammar());
        Self { grammar, text, tree, gaps: BTreeMap::new(), taken: Vec::new() }
    }

    /// `None` if a gap has changed how the text around it is read.
    fn in_stretches_of(mut self, stretch_bytes: usize) -> Result<Option<Tree>, Refusal> {
        let mut end = stretch_end(self.text, 0, stretch_bytes);
        while end < self.text.len() {
            let kept = self.kept_before(end);
            match self.parse(&kept) {
                // What stands near the end may be read otherwise once more follows.
                Ok(parsed) => {
                    let settled = kept.text.len().saturating_sub(stretch_bytes / 8);
                    self.take_out(parsed.root_node(), &kept, settled).map_err(Refusal::Limit)?;
                }
                // The end of the stretch may be the cause. If not, the last parse meets it again.
                Err(Refusal::Near(_)) => {}
                Err(limit) => return Err(limit),
            }
            // What could not be taken out is parsed again, so it must not outweigh what is new.
            let left = end - self.taken.iter().map(|span| span.range().len()).sum::<usize>();
            end = stretch_end(self.text, end, stretch_bytes.max(left));
        }
        self.copy_the_rest()?;
        Ok(self.gaps.is_empty().then_some(self.tree))
    }

    fn finish(mut self) -> Result<Tree, Refusal> {
        self.copy_the_rest()?;
        Ok(self.tree)
    }

    fn copy_the_rest(&mut self) -> Result<(), Refusal> {
        let kept = self.kept_before(self.text.len());
        let parsed = self.parse(&kept)?;
        self.copy(parsed.root_node(), &kept).map(drop).map_err(Refusal::Limit)
    }

    fn kept_before(&self, end: usize) -> Fragment {
        let (mut kept, mut start) = (Fragment::default(), 0);
        for gap in self.taken.iter().chain([&Span::empty(end)]) {
            kept.push(self.text, Span::new(start, gap.start()));
            start = gap.end();
        }
        kept
    }

    fn parse(&self, kept: &Fragment) -> Result<tree_sitter::Tree, Refusal> {
        grammar::parse(self.grammar, &kept.text, None).map_err(|refusal| match refusal {
            Refusal::Limit(limit) => Refusal::Limit(kept.relocate(*limit, |_, _| None).into()),
            Refusal::Near(offset) => Refusal::Near(kept.host_span(Span::empty(offset)).start()),
        })
    }

    /// Makes a gap in each list, of items that end before the offset `settled`.
    fn take_out(&mut self, root: Node, kept: &Fragment, settled: usize) -> Built<()> {
        let (mut waiting, mut cursor) = (vec![root], root.walk());
        while let Some(parent) = waiting.pop() {
            let mut children = Vec::from_iter(parent.children(&mut cursor));
            if let Some((first, after)) = middle_of(&children, settled) {
                let before = span_in_host(children[first - 1], kept);
                let (mut items, mut previous) = (Run::default(), before);
                for &child in &children[first..after] {
                    self.put_back(&mut items, previous, child, kept)?;
                    let copy = self.copy(child, kept)?;
                    self.tree.append(&mut items, copy)?;
                    previous = span_in_host(child, kept);
                }
                self.put_back(&mut items, previous, children[after], kept)?;
                let end = span_in_host(children[after], kept).start();
                self.gaps.insert((end, children[after].kind_id()), Gap { items, before });
                let start = kept.host_span(Span::new(0, children[first].start_byte())).end();
                self.taken.push(Span::new(start, end));
                children.drain(first..after);
            }
            waiting.extend(children.into_iter().filter(|child| child.child_count() > 0));
        }
        self.taken.sort_unstable();
        self.taken.dedup_by(|later, earlier| {
            let touches = later.start() <= earlier.end();
            if touches {
                *earlier = Span::new(earlier.start(), earlier.end().max(later.end()));
            }
            touches
        });
        Ok(())
    }

    /// Adds to `siblings` the items that were taken out between `previous` and `next`, if any.
    fn put_back(
        &mut self,
        siblings: &mut Run,
        previous: Span,
        next: Node,
        kept: &Fragment,
    ) -> Built<()> {
        if self.gaps.is_empty() {
            return Ok(());
        }
        let key = (span_in_host(next, kept).start(), next.kind_id());
        let Some(gap) = self.gaps.get(&key).filter(|gap| gap.before == previous) else {
            return Ok(());
        };
        self.tree.append(siblings, gap.items)?;
        self.gaps.remove(&key);
        Ok(())
    }

    /// Copies `top` and all inside it. An expression may be too deep for recursion.
    fn copy(&mut self, top: Node, kept: &Fragment) -> Built<Run> {
        let mut cursor = top.walk();
        // The children so far of each node around the cursor.
        let mut open: Vec<Run> = Vec::new();
        loop {
            while cursor.goto_first_child() {
                open.push(Run::default());
            }
            let mut children = Run::default();
            loop {
                let span = span_in_host(cursor.node(), kept);
                let copy = self.tree.add(cursor.node(), span, children)?;
                let Some(mut siblings) = open.pop() else { return Ok(copy) };
                self.tree.append(&mut siblings, copy)?;
                if cursor.goto_next_sibling() {
                    self.put_back(&mut siblings, span, cursor.node(), kept)?;
                    open.push(siblings);
                    break;
                }
                cursor.goto_parent();
                children = siblings;
            }
        }
    }
}

/// An empty node belongs to the text before it.
fn span_in_host(node: Node, kept: &Fragment) -> Span {
    match node.byte_range() {
        range if range.is_empty() => Span::empty(kept.host_span(Span::new(0, range.end)).end()),
        range => kept.host_span(Span::new(range.start, range.end)),
    }
}

/// The indexes of two items of one kind in a long list. Its first and last ones may be special.
fn middle_of(children: &[Node], settled: usize) -> Option<(usize, usize)> {
    if children.len() < MIN_ITEMS {
        return None;
    }
    let is_settled_item = |&index: &usize| {
        let child = children[index];
        child.is_named() && !child.is_extra() && child.end_byte() < settled
    };
    let items = Vec::from_iter((0..children.len()).filter(is_settled_item));
    let middle = items.get(2..items.len().checked_sub(1)?).filter(|it| it.len() >= MIN_ITEMS)?;
    middle.iter().take(MIN_ITEMS).enumerate().find_map(|(position, &first)| {
        let is_alike = |&&index: &&usize| children[index].kind_id() == children[first].kind_id();
        Some((first, *middle[position + 1..].iter().rev().take(MIN_ITEMS).find(is_alike)?))
    })
}

/// After a line if possible.
fn stretch_end(text: &str, start: usize, length: usize) -> usize {
    let Some(stretch) = text.as_bytes().get(start..start + length) else { return text.len() };
    match stretch.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
        Some(line_end) if line_end >= length / 2 => start + line_end + 1,
        _ => {
            (start + length..text.len()).find(|&at| text.is_char_boundary(at)).unwrap_or(text.len())
        }
    }
}

#[cfg(test)]
mod tests {
    use motly_grammars::{lacl, meld, moon, motion};

    use super::super::slim_tree;
    use super::*;

    const GRAMMARS: [Grammar; 4] = [
        || lacl::LANGUAGE.into(),
        || moon::LANGUAGE.into(),
        || motion::LANGUAGE.into(),
        || meld::LANGUAGE.into(),
    ];

    type Texts = &'static [&'static str];

    /// For each grammar: whole items, the brackets of a list, its elements, and text that does harm.
    const PARTS: [(Texts, [&str; 2], Texts, Texts); 4] = [
        (
            &["a = é\n", "# s // c\r\n", "\n", "b[int] := (1 + a) * 2\n", "// c\n"],
            ["l:\n", ""],
            &["- x\n", "-\n"],
            &["@", "[", "\r"],
        ),
        (
            &["a: é\n", "b: {c: 1 d: [2]} # c\n", "h: <<E\nx: ]\n\nE\n", "s: 'x\ny'; "],
            ["l: [", "]\n"],
            &["1 ", "x; ", "1 +2i ", "[]", "# c\n", "\"]\" "],
            &["\"", "]", "[", "<<X\n", ":"],
        ),
        (
            &["(f é)\n", "(g [1 2])", "; c\n", "(h \"x\n)\" #\"\"y\"\")"],
            ["(l [", "])\n"],
            &["1 ", ":k ", "(a)", "; )\n", "\"]\""],
            &["\"", ")", "(", "#\"\"\""],
        ),
        (
            &["é {{a}} b\n", "@text a = [[\nx\n]]\r\n", "\n", ">> c\n", "```\n@x\n```\n"],
            ["@data l = [", "]\n"],
            &["1,", "{ a: 'x,' },\n", "[2], ", "{{a}}, "],
            &["\"", "]", "[", "```\n", "@text\n"],
        ),
    ];

    fn outline(node: slim_tree::Node) -> String {
        let children = String::from_iter(node.children().map(outline));
        format!("({} {:?} {children})", node.kind(), node.byte_range())
    }

    #[test]
    fn stretches_give_the_tree_of_one_parse() {
        let random = &mut fastrand::Rng::with_seed(21);
        let some = |random: &mut fastrand::Rng, parts: &[&str]| {
            String::from_iter((0..random.usize(..150)).map(|_| parts[random.usize(..parts.len())]))
        };
        for (grammar, (items, [opener, closer], elements, harm)) in GRAMMARS.into_iter().zip(PARTS)
        {
            let mut joined = 0;
            for case in 0..60 {
                let mut text = String::new();
                for _ in 0..3 {
                    text +=
                        &[&some(random, items), opener, &some(random, elements), closer].concat();
                }
                let at = random.usize(..text.len());
                if case % 2 == 1 && text.is_char_boundary(at) {
                    text.insert_str(at, harm[random.usize(..harm.len())]);
                }
                let outlined = |tree: Tree| outline(tree.walk().node());
                let whole = Reading::new(grammar, &text).finish().ok().map(outlined);
                match Reading::new(grammar, &text).in_stretches_of(random.usize(200..600)) {
                    Ok(None) => continue,
                    result => assert_eq!(result.ok().flatten().map(outlined), whole, "{text}"),
                }
                joined += 1;
            }
            assert!(joined > 50, "{opener}: {joined}");
        }
    }
}
