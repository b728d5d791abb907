//! The findings that belong to no language.

use super::{RuleInfo, rule_info};

pub static ALL: [&RuleInfo; 11] = [
    &SYNTAX_ERROR,
    &MERGE_CONFLICT,
    &LIMIT_EXCEEDED,
    &UNUSED_SUPPRESSION,
    &INTERNAL_ERROR,
    &INVALID_CONFIGURATION,
    &LOSSY_CONVERSION,
    &UNFORMATTABLE_BLOCK,
    &UNFORMATTED,
    &UNPRINTABLE_VALUE,
    &UNUSABLE_FILE,
];

pub static SYNTAX_ERROR: RuleInfo = rule_info! {
    /// The text does not parse.
    ///
    /// Each independent error is reported. No other rule runs until the file parses, and
    /// `motly fmt` leaves it alone.
    ///
    /// Unsafe fixes are offered for common slips. They are written only if the file parses
    /// afterwards.
    "syntax-error": Error, Fatal,
    bad: "port: 8080",
    good: "port = 8080",
};

pub static MERGE_CONFLICT: RuleInfo = rule_info! {
    /// The file holds the markers of an unresolved merge.
    ///
    /// A conflict is a line of seven or more `<`, then one of as many `=`, then one of as many `>`,
    /// each at the left margin. Jujutsu's `%` and `+` count as `=`.
    ///
    /// It counts in strings, comments and prose too. Only the first one is
    /// reported, no other rule runs, and `motly fmt` and `--fix` leave the file alone.
    ///
    /// To show such markers on purpose, indent them.
    "merge-conflict": Error, Fatal,
    bad: "<<<<<<< HEAD\nport = 80\n=======\nport = 8080\n>>>>>>> topic",
    good: "port = 8080",
};

pub static LIMIT_EXCEEDED: RuleInfo = rule_info! {
    /// The file is too large, too deep, or expands too far to be checked.
    ///
    /// The limits lie well above real use, and the message names the one that was met. The usual
    /// cause is a chain of clones in which each doubles the one before. A single value gets this
    /// finding if its schema's pattern takes too many steps on it.
    "limit-exceeded": Error, Fatal,
    bad: "\
a.x
a.k0 := $a  a.k1 := $a  a.k2 := $a  a.k3 := $a  a.k4 := $a  a.k5 := $a
a.k6 := $a  a.k7 := $a  a.k8 := $a  a.k9 := $a  a.k10 := $a  a.k11 := $a
a.k12 := $a  a.k13 := $a  a.k14 := $a  a.k15 := $a  a.k16 := $a  a.k17 := $a
a.k18 := $a  a.k19 := $a  a.k20 := $a  a.k21 := $a  a.k22 := $a  a.k23 := $a",
    good: "a = [1]\nb = [$a, $a]",
};

pub static UNUSED_SUPPRESSION: RuleInfo = rule_info! {
    /// A `motly:` comment has no effect.
    ///
    /// A suppression that hides nothing today will hide a real finding tomorrow. This also reports
    /// a misspelt command or rule name, a `fmt-off`, `fmt-on` or `fmt-skip` where it cannot work,
    /// and a `fmt-off` while formatting is off. A rule that is off in this run is not reported.
    ///
    /// The safe fix removes an idle name from a list. The unsafe fix corrects a misspelt name, or
    /// removes a comment that holds nothing else.
    "unused-suppression": Warning, Lint,
    bad: "port = 8080  # motly: ignore[duplicate-key]",
    good: "port = 80\nport = 8080  # motly: ignore[duplicate-key]",
};

pub static INTERNAL_ERROR: RuleInfo = rule_info! {
    /// motly caught a fault of its own before it could do harm.
    ///
    /// Whatever `fmt`, `lint --fix` or `convert` makes is read again and compared with the input.
    /// If the two differ, nothing is written. Please report it with the file. Until it is mended,
    /// `exclude` the file, or put the place between `fmt-off` and `fmt-on` comments.
    "internal-error": Error, Command,
};

pub static INVALID_CONFIGURATION: RuleInfo = rule_info! {
    /// A setting in `motly-config.motly` cannot be used.
    ///
    /// These are the mistakes that its schema cannot see, such as the name of a rule or language
    /// that does not exist, or a broken pattern. No file under that configuration is checked until
    /// it is mended.
    "invalid-configuration": Error, Command,
};

pub static LOSSY_CONVERSION: RuleInfo = rule_info! {
    /// `motly convert`, `motly eval` or `motly schema import` cannot keep all that its input says.
    ///
    /// MOTLY has no null, durations or templates, for example. The result is still printed, and the
    /// message says what stands in for the original. Check that its readers can use that.
    "lossy-conversion": Warning, Command,
};

pub static UNFORMATTABLE_BLOCK: RuleInfo = rule_info! {
    /// Formatting a code block would change the Markdown around it.
    ///
    /// A line of a heredoc can move to where it would close the fence, for example. `motly fmt`
    /// leaves the block alone. Use a longer fence, or mark the block `motly ignore`.
    "unformattable-block": Error, Command,
};

pub static UNFORMATTED: RuleInfo = rule_info! {
    /// `motly fmt` would change the file.
    ///
    /// `motly fmt --check --output-format` reports this once for a file, at the first line that
    /// would change. The exit code is 1.
    "unformatted": Error, Command,
};

pub static UNPRINTABLE_VALUE: RuleInfo = rule_info! {
    /// The file has no data that `motly eval` or `motly convert` could print.
    ///
    /// In JSON, a MOTLY node's own value stands under `"="`, so the node cannot also have a
    /// property of that name; `--to tree` shows both. A LACL schema holds no data at all, and
    /// `convert --over` can make a layer only of a map.
    "unprintable-value": Error, Command,
};

pub static UNUSABLE_FILE: RuleInfo = rule_info! {
    /// A file or folder could not be read, checked or written.
    ///
    /// The message names the cause. Reports for programs list it as a finding at the start of the
    /// file, so that a run that failed does not look clean. The exit code is 2.
    "unusable-file": Error, Command,
};
