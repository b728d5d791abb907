//! Markdown around a generated MOTLY document.

/// The end of each document, which no command may change.
pub const ENDING: &str = "\n>   ```\n> - b\n";

pub fn sound(seed: u64) -> String {
    in_a_quoted_list(&super::motly::messy(seed))
}

pub fn in_a_quoted_list(code: &str) -> String {
    let code = code.replace("\r\n", "\n").replace('\r', "\n").replace('\n', "\n>   ");
    format!("> - a\n>\n>   ```motly\n>   {code}{ENDING}")
}
