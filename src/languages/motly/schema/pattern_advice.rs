//! Explains the forms that other regular expressions have, and that JavaScript takes for plain text.

use crate::text::code;

/// What to write for the commonest Unicode properties.
const PROPERTIES: [(&[&str], &str, &str); 5] = [
    (&["L", "Letter", "Alpha", "Alphabetic"], "[A-Za-zÀ-ÖØ-öø-ɏ]", "Latin letters"),
    (&["Lu", "Uppercase_Letter", "Upper", "Uppercase"], "[A-ZÀ-ÖØ-Þ]", "Western capitals"),
    (&["Ll", "Lowercase_Letter", "Lower", "Lowercase"], "[a-zß-öø-ÿ]", "Western small letters"),
    (&["N", "Nd", "Number", "Digit"], "[0-9]", "digits"),
    (&["Z", "Zs", "Space", "White_Space"], r"[\s]", "white space"),
];

/// Why the first such form in the pattern does not work, and what to write instead.
pub fn on_foreign_form(pattern: &str) -> Option<String> {
    let mut characters = pattern.char_indices();
    while let Some((at, character)) = characters.next() {
        let advice = match character {
            '\\' => on_escape(&pattern[at..], characters.next()?.1),
            '[' => on_posix_class(&pattern[at..]),
            _ => None,
        };
        if advice.is_some() {
            return advice;
        }
    }
    None
}

/// `rest` starts with a backslash and the `letter`.
fn on_escape(rest: &str, letter: char) -> Option<String> {
    match letter {
        'A' => Some(r"to JavaScript, `\A` is the letter `A`: write `^`".to_owned()),
        'z' | 'Z' => {
            Some(format!(r"to JavaScript, `\{letter}` is the letter `{letter}`: write `$`"))
        }
        'p' | 'P' | 'u' => {
            let (name, _) = rest[2..].strip_prefix('{')?.split_once('}')?;
            let instead = match letter {
                'u' => "write the character itself".to_owned(),
                _ => instead_of_property(name, letter == 'P'),
            };
            Some(format!(
                "a pattern has no `u` flag, so {} does not stand for a Unicode character, here or in JavaScript: {instead}",
                code(&rest[..name.len() + 4])
            ))
        }
        _ => None,
    }
}

fn instead_of_property(name: &str, is_negated: bool) -> String {
    let Some((_, class, meaning)) = PROPERTIES.iter().find(|(names, ..)| names.contains(&name))
    else {
        return "list the characters in a class, as in `[α-ω]`".to_owned();
    };
    if is_negated {
        format!("list the characters, as in `[^{}` for all but {meaning}", &class[1..])
    } else {
        format!("list the characters, as in `{class}` for {meaning}")
    }
}

fn on_posix_class(rest: &str) -> Option<String> {
    let (name, _) = rest.strip_prefix("[:")?.split_once(":]")?;
    if name.is_empty() || !name.chars().all(|c| c.is_ascii_lowercase()) {
        return None;
    }
    let class = code(&rest[..name.len() + 4]);
    Some(format!("JavaScript has no class {class}: list the characters, as in `[A-Za-z0-9]`"))
}
