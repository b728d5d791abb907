//! Tells a line of prose that was meant as a directive.

use super::DIRECTIVES;
use super::references::leading_name;
use crate::text::BLANKS;

/// The keyword that `line` starts with, in any case, if what follows starts as that directive does.
pub fn directive_keyword(line: &str) -> Option<&str> {
    let word = leading_name(line.strip_prefix('@')?);
    let (keyword, rest) = line.split_at(1 + word.len());
    let directive = DIRECTIVES.into_iter().find(|it| it.eq_ignore_ascii_case(keyword))?;
    let rest = rest.trim_start_matches(BLANKS);
    let is_directive = match directive {
        "@run" if rest.contains(" [[") => true,
        "@run" | "@embed" | "@import" => rest.starts_with(['[', '$']) || rest.starts_with("{{"),
        _ => starts_as_definition(rest),
    };
    is_directive.then_some(keyword)
}

/// A name, perhaps with fields, parameters or a schema, and then `=`.
fn starts_as_definition(text: &str) -> bool {
    let name = leading_name(text);
    let rest = text[name.len()..].trim_start_matches(BLANKS);
    !name.is_empty() && rest.starts_with(['=', '.', '(', ':']) && rest.contains('=')
}
