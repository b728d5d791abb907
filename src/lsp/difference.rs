//! The smallest edits that turn one text into another.

use similar::{DiffTag, DiffableStr};

use crate::report::diff::operations;
use crate::text::{Edit, Span, common_ends};

pub fn edits_between(old: &str, new: &str) -> Vec<Edit> {
    edits_to_gaps(old, new).unwrap_or_else(|| edits_to_lines(old, new))
}

fn trimmed_edit(offset: usize, old: &str, new: &str) -> Option<Edit> {
    if old == new {
        return None;
    }
    let (start, end) = common_ends(old, new);
    Some(Edit::replace(
        Span::new(offset + start, offset + old.len() - end),
        &new[start..new.len() - end],
    ))
}

/// One edit for each gap that differs, if the texts differ only in white space and commas.
fn edits_to_gaps(old: &str, new: &str) -> Option<Vec<Edit>> {
    let split_gap =
        |text: &'_ str| text.len() - text.trim_start_matches([' ', '\t', '\r', '\n', ',']).len();
    let (mut edits, mut old_rest, mut new_rest) = (Vec::new(), old, new);
    loop {
        let ((old_gap, old_after), (new_gap, new_after)) =
            (old_rest.split_at(split_gap(old_rest)), new_rest.split_at(split_gap(new_rest)));
        edits.extend(trimmed_edit(old.len() - old_rest.len(), old_gap, new_gap));
        let Some(character) = old_after.chars().next() else {
            return new_after.is_empty().then_some(edits);
        };
        (old_rest, new_rest) =
            (old_after.strip_prefix(character)?, new_after.strip_prefix(character)?);
    }
}

fn edits_to_lines(old: &str, new: &str) -> Vec<Edit> {
    let (old_lines, new_lines) = (old.tokenize_lines(), new.tokenize_lines());
    let starts = |lines: &[&str]| -> Vec<usize> {
        let mut starts = vec![0];
        for line in lines {
            starts.push(starts[starts.len() - 1] + line.len());
        }
        starts
    };
    let (old_starts, new_starts) = (starts(&old_lines), starts(&new_lines));
    let (mut edits, mut old_line, mut new_line) = (Vec::new(), 0, 0);
    for operation in operations(&old_lines, &new_lines) {
        let (old_end, new_end) =
            (old_line + operation.old_range().len(), new_line + operation.new_range().len());
        if operation.tag() != DiffTag::Equal {
            let removed = &old[old_starts[old_line]..old_starts[old_end]];
            edits.extend(trimmed_edit(
                old_starts[old_line],
                removed,
                &new[new_starts[new_line]..new_starts[new_end]],
            ));
        }
        (old_line, new_line) = (old_end, new_end);
    }
    edits
}
