//! The changes, for a comment on a pull request. All of the users' text is in code spans.

use super::holders::Families;
use super::outline::{
    arrivals_and_departures, cause_lines, headline, not_compared, sections, totals,
};
use super::values::on_one_line;
use crate::diff::{Kind, Summary};
use crate::text::{clip, plural, visible};

/// A comment on GitHub holds 65,536 characters. The rest is for the last line, and for a bot's own words.
const MAX_BYTES: usize = 60_000;
/// So that no one change can crowd out the others.
const MAX_SPAN_CHARACTERS: usize = 300;
const MAX_NAMES_IN_LINE: usize = 20;

pub fn render(summary: &Summary) -> String {
    if !summary.has_changes() && summary.failed.is_empty() {
        return String::new();
    }
    let mut report = format!("### Configuration: {}\n", totals(summary));
    if let Some(line) = not_compared(summary, &code_span) {
        report += &format!("\n**{line}**\n");
    }
    for (_, line) in arrivals_and_departures(summary, MAX_NAMES_IN_LINE, &code_span) {
        report += &format!("\n{line}\n");
    }

    let (families, mut shown) = (Families::of(&summary.kept), 0);
    for (holders, changes) in sections(summary) {
        let mut heading = format!("\n#### In {}\n\n", families.name(holders, &code_span));
        for (difference, entry) in changes {
            let line = headline(difference, &|it| code_span(&on_one_line(it)), &code_span);
            let mut item =
                format!("{}- {} {line}\n", std::mem::take(&mut heading), verb(difference.kind));
            for cause in cause_lines(entry, summary.hides_values, &code_span) {
                item += &format!("  - {cause}\n");
            }
            if report.len() + item.len() > MAX_BYTES {
                return report + &cut_notice(summary.entries.len() - shown);
            }
            report += &item;
            shown += 1;
        }
    }
    report
}

fn verb(kind: Kind) -> &'static str {
    match kind {
        Kind::Added => "Added",
        Kind::Removed => "Removed",
        Kind::Changed | Kind::Moved => "Changed",
    }
}

fn cut_notice(left_out: usize) -> String {
    let changes = plural(left_out, "more change");
    format!("\n**This report was cut to fit a comment. `motly diff` shows {changes}.**\n")
}

/// In it, Markdown, HTML and mentions have no effect.
fn code_span(text: &str) -> String {
    let text = visible(text);
    let text = clip(&text, MAX_SPAN_CHARACTERS);
    let longest_run = text.split(|it| it != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run + 1);
    let needs_padding = longest_run > 0 || text.is_empty() || text.starts_with(' ');
    let padding = if needs_padding { " " } else { "" };
    format!("{fence}{padding}{text}{padding}{fence}")
}
