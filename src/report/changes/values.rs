//! Values for people to read: JSON, in which dates and `@env` values keep their `@`.

use crate::diff::{Datum, Scalar};
use crate::text::common_ends;

/// A longer value is spread over lines.
const LINE_CHARACTERS: usize = 80;
/// What is kept, on each side of an edit, of a long text that both versions share.
const CONTEXT_CHARACTERS: usize = 24;

pub fn on_one_line(datum: &Datum) -> String {
    match datum {
        Datum::Scalar(Scalar::Date(text)) => format!("@{text}"),
        Datum::Scalar(Scalar::Variable(name)) => format!("@env.{name}"),
        Datum::Scalar(scalar) => json(scalar),
        Datum::Array(elements) => {
            format!("[{}]", Vec::from_iter(elements.iter().map(on_one_line)).join(", "))
        }
        Datum::Map(members) => {
            let member =
                |(key, value): &(String, Datum)| format!("{}: {}", json(key), on_one_line(value));
            format!("{{{}}}", Vec::from_iter(members.iter().map(member)).join(", "))
        }
    }
}

/// Each line after the first starts with `margin`.
pub fn on_lines(datum: &Datum, margin: &str) -> String {
    let mut room = LINE_CHARACTERS;
    let (brackets, items): (_, Vec<(String, &Datum)>) = match datum {
        Datum::Scalar(_) => return on_one_line(datum),
        _ if fits(datum, &mut room) => return on_one_line(datum),
        Datum::Array(elements) => {
            (['[', ']'], elements.iter().map(|it| (String::new(), it)).collect())
        }
        Datum::Map(members) => {
            (['{', '}'], members.iter().map(|(key, it)| (format!("{}: ", json(key)), it)).collect())
        }
    };
    let inner = format!("{margin}  ");
    let lines = items.iter().map(|(key, value)| format!("{inner}{key}{}", on_lines(value, &inner)));
    format!("{}\n{}\n{margin}{}", brackets[0], Vec::from_iter(lines).join(",\n"), brackets[1])
}

/// Takes about the value's length from `room`, and stops as soon as that has run out.
fn fits(datum: &Datum, room: &mut usize) -> bool {
    const PUNCTUATION: usize = 4;
    fn take(room: &mut usize, length: usize) -> bool {
        *room = room.saturating_sub(length + PUNCTUATION);
        *room > 0
    }
    match datum {
        Datum::Scalar(Scalar::Text(text)) => take(room, text.len()),
        Datum::Scalar(_) => take(room, on_one_line(datum).len()),
        Datum::Array(elements) => take(room, 0) && elements.iter().all(|it| fits(it, room)),
        Datum::Map(members) => {
            take(room, 0) && members.iter().all(|(key, it)| take(room, key.len()) && fits(it, room))
        }
    }
}

/// Of two long texts, the parts that differ. `None` for other values.
pub fn edited_parts(old: &Datum, new: &Datum) -> Option<[String; 2]> {
    let (Datum::Scalar(Scalar::Text(old)), Datum::Scalar(Scalar::Text(new))) = (old, new) else {
        return None;
    };
    if old.len().max(new.len()) <= LINE_CHARACTERS {
        return None;
    }
    let (start, end) = common_ends(old, new);
    let context_start = old[..start].char_indices().nth_back(CONTEXT_CHARACTERS);
    let context_end = old[old.len() - end..].char_indices().nth(CONTEXT_CHARACTERS);
    let cut_before = context_start.map_or(0, |(offset, _)| offset);
    let cut_after = context_end.map_or(0, |(offset, _)| end - offset);
    let mark = |cut: usize| if cut > 0 { "…" } else { "" };
    Some([old, new].map(|text| {
        let part = json(&text[cut_before..text.len() - cut_after]);
        format!("{}{part}{}", mark(cut_before), mark(cut_after))
    }))
}

fn json(value: &(impl serde::Serialize + ?Sized)) -> String {
    serde_json::to_string(value).unwrap_or_default()
}
