//! Which parts of a file are Malloy: all of it, or the cells of a notebook or a `.malloysql` file.

use super::token::is_one_of;
use crate::text::{BLANKS, Span, content_start, line_end, next_line_start};

/// The language of the Markdown fences that hold Malloy.
pub const FENCE: &str = "malloy";

const SQL_OPENERS: [&str; 10] =
    ["select", "with", "create", "insert", "update", "delete", "drop", "alter", "copy", "merge"];

pub struct Cells {
    pub code: Vec<Span>,
    pub markdown: Vec<Span>,
    pub is_notebook: bool,
}

pub fn of(text: &str) -> Cells {
    let start = content_start(text);
    if !has_cells(&text[start..]) {
        let code = vec![Span::new(start, text.len())];
        return Cells { code, markdown: Vec::new(), is_notebook: false };
    }
    let lines = std::iter::successors(Some(start), |&line| {
        Some(next_line_start(text, line)).filter(|&next| next < text.len())
    });
    let headers: Vec<usize> = lines.filter(|&line| text[line..].starts_with(">>>")).collect();
    let cells = |name: &str| {
        let ends = headers.iter().skip(1).copied().chain([text.len()]);
        let named = headers.iter().zip(ends).filter(|&(&header, _)| {
            text[header..line_end(text, header)].split_whitespace().next() == Some(name)
        });
        named.map(|(&header, end)| Span::new(next_line_start(text, header), end)).collect()
    };
    Cells { code: cells(">>>malloy"), markdown: cells(">>>markdown"), is_notebook: true }
}

/// After its comments, no Malloy starts with `>>>` or with SQL.
fn has_cells(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        text = match text.get(..2) {
            Some("//" | "--") => &text[line_end(text, 0)..],
            Some("/*") => text.split_once("*/").map_or("", |(_, rest)| rest),
            _ => break,
        };
    }
    let (word, rest) = text.split_at(text.find([':', ' ', '\t', '\n', '\r']).unwrap_or(0));
    text.starts_with(">>>")
        || (is_one_of(word, &SQL_OPENERS) && !rest.trim_start_matches(BLANKS).starts_with(':'))
}
