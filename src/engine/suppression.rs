//! `motly:` comments. A language finds them and says what code each stands by.

use rustc_hash::FxHashMap;

use crate::diagnostic::general::UNUSED_SUPPRESSION;
use crate::diagnostic::{Diagnostic, RuleInfo, Scope};
use crate::options::LintOptions;
use crate::text::{Edit, Span, code, nearest};

pub static UNUSED_RULE_NAME: &str = UNUSED_SUPPRESSION.name;
const COMMANDS: [&str; 5] = ["ignore", "ignore-file", "fmt-skip", "fmt-off", "fmt-on"];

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

    fn rules(&self) -> &[&'s str] {
        match self {
            Command::Ignore(rules) | Command::IgnoreFile(rules) => rules,
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub struct Suppression<'s> {
    pub comment: Span,
    pub command: Command<'s>,
    /// The code that the comment stands on or above, if the command takes effect there.
    pub subject: Option<Span>,
}

/// One rule name in one comment.
struct Claim {
    scope: Span,
    comment: Span,
    is_used: bool,
}

/// Drops the suppressed findings, and adds one for each comment that has no effect.
pub fn apply(
    text: &str,
    suppressions: &[Suppression],
    findings: &mut Vec<Diagnostic>,
    options: &LintOptions,
) {
    suppress(text, suppressions, findings, options, false);
}

/// In a host file a syntax error spoils one piece and no more, so it can be suppressed too.
pub fn apply_in_host(
    text: &str,
    suppressions: &[Suppression],
    findings: &mut Vec<Diagnostic>,
    options: &LintOptions,
) {
    suppress(text, suppressions, findings, options, true);
}

fn suppress(
    text: &str,
    suppressions: &[Suppression],
    findings: &mut Vec<Diagnostic>,
    options: &LintOptions,
    is_host: bool,
) {
    if suppressions.is_empty() {
        return;
    }
    let mut claims: FxHashMap<&str, Vec<Claim>> = FxHashMap::default();
    for suppression in suppressions {
        let scope = match (&suppression.command, suppression.subject) {
            (Command::IgnoreFile(_), _) => Span::new(0, text.len() + 1),
            (_, Some(subject)) => subject.to(suppression.comment),
            (_, None) => Span::default(),
        };
        for rule in suppression.command.rules() {
            claims.entry(rule).or_default().push(Claim {
                scope,
                comment: suppression.comment,
                is_used: false,
            });
        }
    }
    claims.retain(|name, _| {
        is_host
            || crate::languages::RULES
                .find(name, &Default::default())
                .ok()
                .is_some_and(|rule| rule.scope != Scope::Fatal)
    });
    drop_claimed(findings, &mut claims);

    let unused_rule = crate::languages::RULES.find(UNUSED_RULE_NAME, &Default::default()).ok();
    let Some(severity) = unused_rule.and_then(|rule| options.severity_of(rule)) else { return };
    let mut used: Vec<(Span, &str)> = Vec::new();
    for (rule, claims) in &claims {
        used.extend(
            claims.iter().filter(|claim| claim.is_used).map(|claim| (claim.comment, *rule)),
        );
    }
    used.sort_unstable();
    let mut unused: Vec<Diagnostic> = suppressions
        .iter()
        .filter_map(|suppression| {
            let is_used = |rule: &str| used.binary_search(&(suppression.comment, rule)).is_ok();
            explain_unused(text, suppression, is_used, options)
        })
        .map(|finding| Diagnostic { severity, ..finding.of_rule(&UNUSED_SUPPRESSION) })
        .collect();
    drop_claimed(&mut unused, &mut claims);
    findings.append(&mut unused);
}

/// Sweeps findings and claims together in text order, so that many of both stay cheap.
fn drop_claimed(findings: &mut Vec<Diagnostic>, claims: &mut FxHashMap<&str, Vec<Claim>>) {
    crate::diagnostic::sort(findings);
    for list in claims.values_mut() {
        list.sort_by_key(|claim| claim.scope.start());
    }
    let mut sweeps: FxHashMap<&str, (usize, Vec<usize>)> = FxHashMap::default();
    findings.retain(|finding| {
        let Some(list) = claims.get_mut(finding.rule) else { return true };
        if finding.place.file.is_some() {
            return true;
        }
        let offset = finding.span().start();
        let (next, open) = sweeps.entry(finding.rule).or_default();
        while list.get(*next).is_some_and(|claim| claim.scope.start() <= offset) {
            open.push(*next);
            *next += 1;
        }
        while open.pop_if(|&mut claim| !list[claim].scope.contains(offset)).is_some() {}
        open.last().map(|&claim| list[claim].is_used = true).is_none()
    });
}

fn explain_unused(
    text: &str,
    suppression: &Suppression,
    is_used: impl Fn(&str) -> bool,
    options: &LintOptions,
) -> Option<Diagnostic> {
    let finding = |message: &str| Diagnostic::new(suppression.comment, message);
    let misplaced = |help: &str| {
        suppression
            .subject
            .is_none()
            .then(|| finding("this comment has no effect here").with_help(help))
    };
    let names = match &suppression.command {
        Command::Ignore(names) | Command::IgnoreFile(names) => names,
        Command::FormatSkip => return misplaced("put it on or above a statement"),
        Command::FormatOff => return misplaced("put it on a line of its own, between statements"),
        Command::FormatOn => {
            return misplaced("put it on a line of its own, in the same block as its `fmt-off`");
        }
        Command::Malformed(word) if COMMANDS.contains(word) => {
            return Some(
                finding("this comment names no rule")
                    .with_help(format!("write `motly: {word}[rule-name]`")),
            );
        }
        Command::Malformed(word) => {
            let help = match nearest(word, COMMANDS) {
                Some(command) => format!("did you mean `{command}`?"),
                None => format!("the commands are `{}`", COMMANDS.join("`, `")),
            };
            return Some(
                finding(&format!("{} is not a motly command", code(word))).with_help(help),
            );
        }
    };
    if let Some(error) = names
        .iter()
        .find_map(|name| crate::languages::RULES.find_for_lint(name, &Default::default()).err())
    {
        return Some(finding(&error.to_string()).with_help(error.help()));
    }
    // A rule that is off in this run may be on in another.
    let ran =
        |rule: &RuleInfo| options.severity_of(rule).is_some() && rule.name != UNUSED_RULE_NAME;
    let (idle, needed): (Vec<&str>, Vec<&str>) = names.iter().partition(|name| {
        !is_used(name)
            && crate::languages::RULES.find(name, &Default::default()).ok().is_some_and(ran)
    });
    if idle.is_empty() {
        return None;
    }
    let finding =
        finding(&format!("there is no `{}` finding here to suppress", idle.join("` or `")));
    let comment = suppression.comment.of(text);
    let (open, close) = (comment.find('[')?, comment.find(']')?);
    Some(if !needed.is_empty() {
        let list =
            Span::new(suppression.comment.start() + open + 1, suppression.comment.start() + close);
        finding
            .with_help("remove it from the list")
            .with_safe_fix("remove the rule name", [Edit::replace(list, needed.join(", "))])
    } else if comment[close + 1..].trim().is_empty() {
        // Removing a comment is a guess: safe fixes keep every one.
        let edit = Edit::delete_tidily(text, suppression.comment);
        finding.with_help("remove the comment").with_unsafe_fix("remove the comment", [edit])
    } else {
        finding.with_help("remove the comment")
    })
}
