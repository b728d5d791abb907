//! Unified diffs that `git apply` and `patch -p1` accept.

use std::fmt::Write;
use std::path::Path;
use std::time::{Duration, Instant};

use anstyle::{AnsiColor, Style};
use similar::algorithms::{Capture, Compact, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{ChangeTag, DiffOp};

/// After this long a diff is still right, but no longer the shortest.
const SEARCH_TIME: Duration = Duration::from_secs(5);
const CONTEXT_LINES: usize = 3;

/// `similar`'s own shortcuts compile each of its algorithms several times over, so this names one.
pub fn operations(old: &[&str], new: &[&str]) -> Vec<DiffOp> {
    let mut hook = Compact::new(Replace::new(Capture::new()), old, new);
    let deadline = Some(Instant::now() + SEARCH_TIME);
    let Ok(()) = myers::diff_deadline(&mut hook, old, 0..old.len(), new, 0..new.len(), deadline);
    hook.into_inner().into_inner().into_ops()
}

/// A coloured diff is for people, so it spells out control characters. A plain one is exact.
pub fn render(path: &Path, old: &str, new: &str, is_coloured: bool) -> String {
    let style = |style: Style| if is_coloured { style } else { Style::new() };
    // To `patch`, only a line feed ends a line.
    let (old, new): (Vec<&str>, Vec<&str>) =
        (old.split_inclusive('\n').collect(), new.split_inclusive('\n').collect());
    let (bold, cyan) = (style(Style::new().bold()), style(AnsiColor::Cyan.on_default()));
    let mut text = format!(
        "{bold}--- {}{bold:#}\n{bold}+++ {}{bold:#}\n",
        header_name("a/", path),
        header_name("b/", path)
    );
    for hunk in similar::group_diff_ops(operations(&old, &new), CONTEXT_LINES) {
        let _ = writeln!(text, "{cyan}{}{cyan:#}", UnifiedHunkHeader::new(&hunk));
        for change in hunk.iter().flat_map(|operation| operation.iter_changes(&old, &new)) {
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
