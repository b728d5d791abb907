//! The grammars and C scanners of LACL, Moon, Motion and Meld on any bytes, as editors run them:
//! with full error recovery, and again after an edit, which makes tree-sitter save and restore
//! each scanner's state.
#![no_main]

use motly_grammars::{lacl, meld, moon, motion};
use tree_sitter::{InputEdit, Language, Parser, Point, Tree};

/// Two bytes say which part of the text is cut out, a third picks the language, and the text follows.
fn split(input: &[u8]) -> Option<(Language, &[u8], usize, usize)> {
    let [start, length, choice, text @ ..] = input else { return None };
    let languages = [lacl::LANGUAGE, moon::LANGUAGE, motion::LANGUAGE, meld::LANGUAGE];
    let start = usize::from(*start) % (text.len() + 1);
    let end = text.len().min(start + usize::from(length % 8));
    Some((languages[usize::from(choice % 4)].into(), text, start, end))
}

fn point_at(text: &[u8], offset: usize) -> Point {
    let lines = || text[..offset].split(|&byte| byte == b'\n');
    Point { row: lines().count() - 1, column: lines().next_back().map_or(0, <[u8]>::len) }
}

/// Each node's kind and place, in order.
fn nodes(tree: &Tree) -> Vec<(&str, std::ops::Range<usize>)> {
    let mut nodes = Vec::new();
    let mut waiting = vec![tree.root_node()];
    while let Some(node) = waiting.pop() {
        nodes.push((node.kind(), node.byte_range()));
        waiting.extend(node.children(&mut node.walk()));
    }
    nodes
}

/// Tells `old` of `edit`, and holds the incremental parse of `text` against the `fresh` one.
fn check_reparse(parser: &mut Parser, old: &Tree, edit: &InputEdit, text: &[u8], fresh: &Tree) {
    let mut edited = old.clone();
    edited.edit(edit);
    let reparsed = parser.parse(text, Some(&edited)).unwrap();
    assert!(nodes(&reparsed).iter().all(|(_, range)| range.end <= text.len()));
    // Error recovery may take another way when it reuses nodes. And tree-sitter itself skips a
    // byte-order mark at the start, but reuses a token that an edit has moved there.
    if !fresh.root_node().has_error() && !text.starts_with("\u{feff}".as_bytes()) {
        assert_eq!(nodes(&reparsed), nodes(fresh), "{:?} {edit:?}", String::from_utf8_lossy(text));
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((language, whole, start, end)) = split(input) else { return };
    let cut = [&whole[..start], &whole[end..]].concat();
    let mut parser = Parser::new();
    parser.set_language(&language).unwrap();
    let [whole_tree, cut_tree] = [whole, &cut].map(|text| parser.parse(text, None).unwrap());
    let edit = |old_end: usize, new_end: usize| InputEdit {
        start_byte: start,
        old_end_byte: old_end,
        new_end_byte: new_end,
        start_position: point_at(whole, start),
        old_end_position: point_at(whole, old_end),
        new_end_position: point_at(whole, new_end),
    };
    check_reparse(&mut parser, &whole_tree, &edit(end, start), &cut, &cut_tree);
    check_reparse(&mut parser, &cut_tree, &edit(start, end), whole, &whole_tree);
});
