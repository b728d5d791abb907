//! The changes, for a terminal.

use anstyle::{AnsiColor, Style};

use super::holders::Families;
use super::outline::{arrivals_and_departures, cause_lines, headline, sections};
use super::values::on_lines;
use crate::diff::{Kind, Summary};
use crate::text::{visible, visible_lines};

const MARGIN: &str = "      ";

pub fn render(summary: &Summary, is_coloured: bool) -> String {
    let paint = |style: Style, text: &str| {
        let style = if is_coloured { style } else { Style::new() };
        format!("{style}{text}{style:#}")
    };
    let quote = |text: &str| visible(text).into_owned();
    let families = Families::of(&summary.kept);
    let mut paragraphs = Vec::new();
    for (holders, changes) in sections(summary) {
        let heading = format!("In {}:", families.name(holders, &quote));
        let mut lines = vec![paint(Style::new().bold(), &heading)];
        for (difference, entry) in changes {
            let (sign, colour) = sign_of(difference.kind);
            let line = headline(difference, &|it| visible_lines(&on_lines(it, MARGIN)), &quote);
            lines.push(paint(colour.on_default(), &format!("  {sign} {line}")));
            for cause in cause_lines(entry, summary.hides_values, &quote) {
                lines.push(paint(Style::new().dimmed(), &format!("{MARGIN}{cause}")));
            }
        }
        paragraphs.push(lines.join("\n") + "\n");
    }
    let comings = arrivals_and_departures(summary, usize::MAX, &quote).into_iter();
    let comings = comings.map(|(kind, line)| paint(sign_of(kind).1.on_default(), &line) + "\n");
    paragraphs.push(comings.collect());
    paragraphs.retain(|paragraph| !paragraph.is_empty());
    paragraphs.join("\n")
}

fn sign_of(kind: Kind) -> (char, AnsiColor) {
    match kind {
        Kind::Added => ('+', AnsiColor::Green),
        Kind::Removed => ('-', AnsiColor::Red),
        Kind::Changed | Kind::Moved => ('~', AnsiColor::Yellow),
    }
}
