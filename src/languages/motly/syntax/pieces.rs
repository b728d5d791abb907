//! Parses a large text in pieces, on the caller's workers, and never holds its whole tree-sitter tree.
//!
//! A piece is a run of one list's items, with the insides of its large lists left out. If every
//! piece is valid alone, each cut lies between two items, so together they are the document.

use super::cuts::{self, List, ListKind};
use super::{Document, GRAMMAR, Slip, Statement, errors, lower, slips};
use crate::diagnostic::Diagnostic;
use crate::engine::Fragment;
use crate::engine::grammar::{self, Refusal};
use crate::limits::{Limit, MAX_NODES};
use crate::options::Parsing;
use crate::text::Span;
use crate::workers::Workers;

const PIECE_BYTES: usize = 64 << 10;
/// The statements of these are held twice, until they have joined the whole.
const PIECES_AT_ONCE: usize = 64;
/// Below this, threads cost more than they save.
pub const MIN_TEXT_BYTES: usize = 256 << 10;

/// A longer text is not parsed again as a whole to confirm an error, since its tree may not fit in memory.
const MAX_CONFIRMED_BYTES: usize = 8 << 20;

enum Failure {
    /// The grammar refused this piece, or read it otherwise than its cuts foretold.
    Refused(Span),
    Error(Box<Diagnostic>),
}

/// `None` if only a parse of the whole text can say what it holds.
pub fn parse(parsing: Parsing, text: &str) -> Option<Document<'_>> {
    parse_in_pieces_of(parsing, text, PIECE_BYTES, MAX_CONFIRMED_BYTES)
}

fn parse_in_pieces_of(
    parsing: Parsing,
    text: &str,
    piece_bytes: usize,
    max_confirmed_bytes: usize,
) -> Option<Document<'_>> {
    let top = cuts::find(text, piece_bytes)?;
    if top.is_one_piece() {
        return None;
    }
    let mut whole = Document { text, ..Document::default() };
    let slips = match parse_list(parsing.workers, &top, 0, &mut whole) {
        Ok(statements) => {
            whole.comments.sort();
            whole.multiline_values.sort();
            return Some(Document { statements, ..whole });
        }
        Err(Failure::Error(error)) => vec![(*error).into()],
        Err(Failure::Refused(_)) if text.len() <= max_confirmed_bytes => return None,
        Err(Failure::Refused(piece)) => slips_that_explain(text, parsing, piece)?,
    };
    Some(Document { text, slips, ..Document::default() })
}

/// `None` if none of them is in the refused piece, which may then have been cut in a wrong place.
fn slips_that_explain(text: &str, parsing: Parsing, piece: Span) -> Option<Vec<Slip>> {
    let slips = errors::slips_in(text, parsing);
    let is_in_piece = |slip: &Slip| piece.touches(slip.finding.span().start());
    slips.iter().any(is_in_piece).then_some(slips)
}

/// The list's statements. Its comments and multi-line values are added to `whole`.
fn parse_list<'s>(
    workers: Workers,
    list: &List,
    depth: usize,
    whole: &mut Document<'s>,
) -> Result<Box<[Statement<'s>]>, Failure> {
    let (text, pieces) = (whole.text, list.pieces());
    let mut statements = Vec::new();
    for round in pieces.chunks(PIECES_AT_ONCE) {
        for piece in workers.map(round, |&piece| parse_piece(text, list, piece, depth)) {
            let piece = piece?;
            if statements.is_empty() {
                // Growing would hold two copies, and unused pages cost nothing.
                statements.reserve((piece.statements.len() * pieces.len() * 5 / 4).min(MAX_NODES));
            }
            if let Some(surplus) = piece.statements.get(MAX_NODES - statements.len()) {
                return Err(Failure::Error(Limit::Items.at(surplus.span).into()));
            }
            append(text, &mut statements, piece.statements);
            whole.comments.extend(piece.comments);
            whole.multiline_values.extend(piece.multiline_values);
        }
    }
    let mut statements = statements.into_boxed_slice();
    for inner in &list.inner {
        let with_brackets = Span::new(inner.inside.start() - 1, inner.inside.end() + 1);
        let owner = statements.partition_point(|it| it.span.end() < with_brackets.end());
        let place = statements.get_mut(owner).and_then(|it| it.inner_list_mut(with_brackets));
        *place.ok_or(Failure::Refused(with_brackets))? =
            parse_list(workers, inner, depth + 1, whole)?;
    }
    Ok(statements)
}

/// Words that run on from a statement may do so across a cut.
fn append<'s>(text: &str, statements: &mut Vec<Statement<'s>>, piece: Box<[Statement<'s>]>) {
    let cut = statements.len();
    statements.extend(piece);
    for index in cut.max(1)..statements.len() {
        let run_on = slips::run_on(text, &statements[index - 1], &statements[index]);
        if std::mem::replace(&mut statements[index].run_on, run_on) == run_on {
            break;
        }
    }
}

fn parse_piece<'s>(
    text: &'s str,
    list: &List,
    piece: Span,
    depth: usize,
) -> Result<Document<'s>, Failure> {
    let (opener, closer) = match list.kind {
        ListKind::Document => ("", ""),
        ListKind::Block => ("_{", "}"),
        ListKind::Array => ("_=[", "]"),
    };
    let mut fragment = Fragment::default();
    fragment.push_filler(opener);
    let mut start = piece.start();
    for inner in list.inner_within(piece) {
        fragment.push(text, Span::new(start, inner.inside.start()));
        start = inner.inside.end();
    }
    fragment.push(text, Span::new(start, piece.end()));
    fragment.push_filler(closer);

    let tree = grammar::parse(GRAMMAR, &fragment.text, None).map_err(|refusal| match refusal {
        Refusal::Limit(limit) => Failure::Error(fragment.relocate(*limit, |_, _| None).into()),
        Refusal::Near(_) => Failure::Refused(piece),
    })?;
    let mut cursor = tree.walk();
    if list.kind != ListKind::Document {
        cursor.goto_first_child();
        cursor.goto_last_child();
        if cursor.node().byte_range() != (opener.len() - 1..fragment.text.len()) {
            return Err(Failure::Refused(piece));
        }
    }
    lower::lower_piece(text, &fragment, cursor, depth).map_err(Failure::Error)
}

#[cfg(test)]
mod tests {
    use super::super::parse_from;
    use super::*;
    use crate::limits::MAX_NESTING;

    const SAMPLE: &str = concat!(
        "#! schema=x\né = [1, 2, [3, { a b }, $a[ 0 ].b] { p }, # ] \" ,\n 'x,]' { q = 1 },] { # {\n",
        "  b = '''x\n y '' \\''' z'''  c = \"\"\"a \"\" b\n\\\"\"\" }\"\"\" }\n",
        "label = Total Sales by region  n = 1,000,000  h = staging-db -gone -...\n",
        "`k }` := # c d\n  word  e: { f = \"\\\" g\"h='' i = \"\" }j{k{l=[[[]],[]]}m}\n",
        "doc = <<< \r\n a >>> b\n >>> c\n >>>> \n  >>> \r\nin = <<<a { b>>> o.p = @env.X\r\n",
        "q = $^.a r = @2024-01-01 s = -1e-5 # t u\rv",
    );

    fn assert_same_as_whole(text: &str, pieces: &Document) {
        assert_eq!(
            format!("{pieces:?}"),
            format!("{:?}", parse_from(text, Parsing::default(), None).0),
            "{text}"
        );
    }

    #[test]
    fn pieces_of_any_size_give_the_tree_of_one_parse() {
        let text = format!("{SAMPLE}\nouter {{ {SAMPLE}\n list = [{{ {SAMPLE} }}, 1] }}");
        for piece_bytes in 1..150 {
            let document = parse_in_pieces_of(Parsing::default(), &text, piece_bytes, 0).unwrap();
            assert!(document.slips.is_empty(), "{piece_bytes}: {:?}", document.slips);
            assert_same_as_whole(&text, &document);
        }
    }

    #[test]
    fn a_damaged_text_gets_the_verdict_of_one_parse() {
        let characters = Vec::from_iter(SAMPLE.chars());
        let mut random = fastrand::Rng::with_seed(21);
        let (mut sound, mut broken) = (0, 0);
        for _ in 0..1500 {
            let mut damaged = characters.clone();
            let at = random.usize(..damaged.len());
            match random.bool() {
                true => drop(damaged.remove(at)),
                false => damaged.insert(at, characters[random.usize(..characters.len())]),
            }
            let text = String::from_iter(damaged);
            let Some(document) =
                parse_in_pieces_of(Parsing::default(), &text, random.usize(1..12), 0)
            else {
                continue;
            };
            // Lowering finds this one, so a piece can show it before the grammar refuses a later one.
            if document.slips.iter().any(|it| it.finding.message.contains("lone carriage return")) {
                assert!(!parse_from(&text, Parsing::default(), None).0.slips.is_empty(), "{text}");
                continue;
            }
            assert_same_as_whole(&text, &document);
            *(if document.slips.is_empty() { &mut sound } else { &mut broken }) += 1;
        }
        assert!(sound > 300 && broken > 300, "{sound} sound, {broken} broken");
    }

    #[test]
    fn a_wrong_cut_is_no_syntax_error() {
        // The brackets of an index are taken for those of an array.
        let text = "h = staging-db  a = [1]  b = $a[      0      ]";
        for max_confirmed_bytes in [0, usize::MAX] {
            assert!(parse_in_pieces_of(Parsing::default(), text, 1, max_confirmed_bytes).is_none());
        }
    }

    #[test]
    fn nesting_is_counted_across_pieces() {
        for depth in [MAX_NESTING, MAX_NESTING + 1] {
            let text = format!("{}b c d e f g{}", "a { ".repeat(depth), " }".repeat(depth));
            for piece_bytes in [1, 40] {
                assert_same_as_whole(
                    &text,
                    &parse_in_pieces_of(Parsing::default(), &text, piece_bytes, 0).unwrap(),
                );
            }
        }
    }

    #[test]
    fn the_pieces_of_several_rounds_keep_their_order() {
        let (padding, count) = ("x".repeat(4000), PIECES_AT_ONCE * 20);
        let text = String::from_iter((0..count).map(|at| format!("k{at} = 1  # {padding}\n")));
        assert!(cuts::find(&text, PIECE_BYTES).unwrap().pieces().len() > PIECES_AT_ONCE);
        let workers = Workers(|count, job| (0..count).rev().for_each(job));
        let document = parse(Parsing { workers, ..Parsing::default() }, &text).unwrap();
        let names = document.statements.iter().map(|it| it.path[0].text().to_owned());
        assert!(names.eq((0..count).map(|at| format!("k{at}"))));
        assert!(document.comments.len() == count && document.comments.is_sorted());
    }
}
