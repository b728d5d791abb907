//! The `motly:` comments, and the code that each one governs. A language says where they stand.

use rustc_hash::FxHashMap;

use crate::text::{Span, nearest};

pub const COMMANDS: [&str; 5] = ["ignore", "ignore-file", "fmt-skip", "fmt-off", "fmt-on"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Command<'s> {
    Ignore(Vec<&'s str>),
    IgnoreFile(Vec<&'s str>),
    FormatSkip,
    FormatOff,
    FormatOn,
    Malformed(&'s str),
}

impl<'s> Command<'s> {
    /// Reads a comment's text after its marker. Any words after the command are the author's reason.
    pub fn parse(comment: &'s str) -> Option<Self> {
        let rest = comment.trim_start().strip_prefix("motly:")?.trim_start();
        let end =
            rest.find(|c: char| !c.is_alphanumeric() && c != '-' && c != '_').unwrap_or(rest.len());
        let (word, rest) = rest.split_at(end);
        let rules = || {
            let (list, _) = rest.trim_start().strip_prefix('[')?.split_once(']')?;
            let names: Vec<&str> =
                list.split(',').map(str::trim).filter(|name| !name.is_empty()).collect();
            (!names.is_empty()).then_some(names)
        };
        Some(match word {
            "ignore" => rules().map_or(Command::Malformed(word), Command::Ignore),
            "ignore-file" => rules().map_or(Command::Malformed(word), Command::IgnoreFile),
            "fmt-skip" => Command::FormatSkip,
            "fmt-off" => Command::FormatOff,
            "fmt-on" => Command::FormatOn,
            _ if nearest(word, COMMANDS).is_some()
                || word.starts_with("fmt")
                || rules().is_some() =>
            {
                Command::Malformed(word)
            }
            // Prose that happens to start with our name.
            _ => return None,
        })
    }

    pub fn rules(&self) -> &[&'s str] {
        match self {
            Command::Ignore(rules) | Command::IgnoreFile(rules) => rules,
            _ => &[],
        }
    }
}

/// Where a comment stands. It belongs to code, never to a line, so formatting keeps its reach.
#[derive(Default)]
pub struct Site {
    /// The code that it stands on or above.
    pub subject: Option<Span>,
    /// Set if the formatter never touches that code, so that there is nothing to skip.
    pub is_never_formatted: bool,
    /// The list between whose items it has a line of its own. A region ends with its list.
    pub list: Option<Span>,
}

/// Says where a comment stands.
pub type Sites<'d> = Box<dyn Fn(Span) -> Site + 'd>;

pub struct Suppression<'s> {
    pub comment: Span,
    pub command: Command<'s>,
    /// The code that the command governs, if it takes effect where it stands.
    pub subject: Option<Span>,
    /// For a `fmt-off`, the one whose region is still open.
    pub repeats: Option<Span>,
}

/// Reads the commands among `comments`, each of which comes with its text after the marker.
pub fn find<'s, 'd>(
    comments: impl Iterator<Item = (Span, &'s str)>,
    sites: impl FnOnce() -> Sites<'d>,
) -> Vec<Suppression<'s>> {
    let site_of = std::cell::LazyCell::new(sites);
    let mut found: Vec<Suppression> = Vec::new();
    // For each list with an open region, the index of its `fmt-off`.
    let mut open_regions: FxHashMap<Span, usize> = FxHashMap::default();
    for (comment, words) in comments {
        let Some(command) = Command::parse(words) else { continue };
        let (site, mut repeats) = (site_of(comment), None);
        let subject = match (&command, site.list) {
            (Command::FormatOff, Some(list)) => {
                let first = *open_regions.entry(list).or_insert(found.len());
                repeats = found.get(first).map(|first| first.comment);
                repeats.is_none().then(|| Span::new(comment.start(), list.end()))
            }
            (Command::FormatOn, Some(list)) => open_regions.remove(&list).map(|off| {
                let region = found[off].comment.to(comment);
                found[off].subject = Some(region);
                region
            }),
            (Command::FormatOff | Command::FormatOn, None) => None,
            (Command::FormatSkip, _) if site.is_never_formatted => None,
            _ => site.subject,
        };
        found.push(Suppression { comment, command, subject, repeats });
    }
    found
}

/// What the formatter prints as typed. Each span is found by where it starts.
#[derive(Default)]
pub struct Verbatim {
    /// Code under `fmt-skip`, which may move as a whole.
    pub skipped: FxHashMap<usize, Span>,
    /// Whole lines, from a `fmt-off` comment on.
    pub regions: FxHashMap<usize, Span>,
}

impl Verbatim {
    pub fn of(suppressions: &[Suppression]) -> Self {
        let mut verbatim = Verbatim::default();
        for suppression in suppressions {
            match (&suppression.command, suppression.subject) {
                (Command::FormatSkip, Some(code)) => verbatim.skip(code),
                (Command::FormatOff, Some(region)) => verbatim.freeze(region),
                _ => {}
            }
        }
        verbatim
    }

    pub fn skip(&mut self, code: Span) {
        let known = self.skipped.entry(code.start()).or_insert(code);
        *known = known.to(code);
    }

    pub fn freeze(&mut self, region: Span) {
        self.regions.insert(region.start(), region);
    }

    /// Both sorts of span, in no order.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.skipped.values().chain(self.regions.values()).copied()
    }
}
