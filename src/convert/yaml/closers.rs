//! Lets a `]` or `}` line up with its key. YAML wants it further in, but most readers do not.

use saphyr_parser::{Event, Parser};

/// A text in which each closing bracket that starts a line has one more space before it.
pub struct Indented {
    pub text: String,
    /// Where the new spaces are, counted in characters as the parser does.
    spaces: Vec<usize>,
}

impl Indented {
    pub fn of(text: &str) -> Self {
        // Only a parse can tell a closing bracket from a line of a string.
        let trial = Self::with_spaces(text, |_| true);
        if trial.spaces.is_empty() {
            return trial;
        }
        let mut closers: Vec<usize> = Parser::new_from_str(&trial.text)
            .map_while(Result::ok)
            .filter(|(event, _)| matches!(event, Event::SequenceEnd | Event::MappingEnd))
            .map(|(_, span)| trial.original(span.start.index()))
            .collect();
        closers.sort_unstable();
        Self::with_spaces(text, |index| closers.binary_search(&index).is_ok())
    }

    fn with_spaces(text: &str, is_closer: impl Fn(usize) -> bool) -> Self {
        let mut indented = Self { text: String::with_capacity(text.len()), spaces: Vec::new() };
        let mut starts_line = true;
        for (index, character) in text.chars().enumerate() {
            if starts_line && matches!(character, ']' | '}') && is_closer(index) {
                indented.spaces.push(index + indented.spaces.len());
                indented.text.push(' ');
            }
            starts_line = matches!(character, '\n' | '\r') || (starts_line && character == ' ');
            indented.text.push(character);
        }
        indented
    }

    /// The index that a character had before the spaces were added.
    pub fn original(&self, index: usize) -> usize {
        index - self.spaces.partition_point(|&space| space < index)
    }
}
