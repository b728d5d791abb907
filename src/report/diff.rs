//! Unified diffs that `git apply` and `patch -p1` accept.

use std::fmt::Write;
use std::path::Path;
use std::time::Duration;

use anstyle::{AnsiColor, Style};
use similar::{ChangeTag, TextDiff};

/// After this long a diff is still right, but no longer the shortest.
pub const SEARCH_TIME: Duration = Duration::from_secs(5);

/// A coloured diff is for people, so it spells out control characters. A plain one is exact.
pub fn render(path: &Path, old: &str, new: &str, is_coloured: bool) -> String {
    let style = |style: Style| if is_coloured { style } else { Style::new() };
    // To `patch`, only a line feed ends a line.
    let (old, new): (Vec<&str>, Vec<&str>) =
        (old.split_inclusive('\n').collect(), new.split_inclusive('\n').collect());
    let diff = TextDiff::configure().timeout(SEARCH_TIME).diff_slices(&old, &new);
    let (bold, cyan) = (style(Style::new().bold()), style(AnsiColor::Cyan.on_default()));
    let mut text = format!(
        "{bold}--- {}{bold:#}\n{bold}+++ {}{bold:#}\n",
        header_name("a/", path),
        header_name("b/", path)
    );
    for hunk in diff.unified_diff().iter_hunks() {
        let _ = writeln!(text, "{cyan}{}{cyan:#}", hunk.header());
        for change in hunk.iter_changes() {
            let (sign, colour) = match change.tag() {
                ChangeTag::Equal => (' ', Style::new()),
                ChangeTag::Delete => ('-', style(AnsiColor::Red.on_default())),
                ChangeTag::Insert => ('+', style(AnsiColor::Green.on_default())),
            };
            let line = change.value().strip_suffix('\n').unwrap_or(change.value());
            let shown = if is_coloured {
                crate::text::visible(line.strip_suffix('\r').unwrap_or(line))
            } else {
                line.into()
            };
            let _ = writeln!(text, "{colour}{sign}{shown}{colour:#}");
            if !change.value().ends_with('\n') {
                text += "\\ No newline at end of file\n";
            }
        }
    }
    text
}

/// The name as git writes it: in C quotes if it is odd, and ended by a tab if it holds a space.
fn header_name(prefix: &str, path: &Path) -> String {
    let name = crate::text::display_name(path);
    if path.to_str().is_some() && !name.contains(|c: char| c.is_control() || c == '"' || c == '\\')
    {
        return format!("{prefix}{name}{}", if name.contains(' ') { "\t" } else { "" });
    }
    let escaped = path.as_os_str().as_encoded_bytes().iter().map(|&byte| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03o}"),
    });
    format!("\"{prefix}{}\"", escaped.collect::<String>())
}
