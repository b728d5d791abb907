//! Reads the `.cases` file that stands beside each rule. A line is a case:
//!
//! ```text
//! pass TEXT              the rule does not report it, and nor does another
//! fail TEXT              the rule reports it once, and no other does
//! nofix TEXT             the same, and the rule offers no fix
//! safe TEXT ⇒ FIXED      the same, and `--fix` gives FIXED, which is clean
//! unsafe TEXT ⇒ FIXED    the same, but it takes `--unsafe-fixes`
//! ```
//!
//! Brackets list other findings, in order, with `*` for this rule: `fail[* * duplicate-key] TEXT`.
//! In a text, `⏎` is a line feed, `␍` a carriage return, and `<U+200B>` any other character.
//!
//! Cases have the language, target and companions of the rule's page. These lines change that for
//! the cases below them:
//!
//! ```text
//! language NAME
//! flags FLAGS            further flags for `lint`
//! file NAME TEXT         another companion, or another text for one
//! prelude TEXT           what each case starts with
//! coda TEXT              what each case ends with
//! ```

use super::rule_page::RulePage;
use super::spelling::decode;

/// Cases that can run together, because they have the same surroundings.
#[derive(Clone)]
pub struct Group {
    pub language: String,
    pub flags: String,
    pub companions: Vec<(String, String)>,
    pub cases: Vec<RuleCase>,
}

#[derive(Clone)]
pub struct RuleCase {
    pub line: usize,
    pub text: String,
    /// The rules that report the text, in order.
    pub rules: Vec<String>,
    pub claim: Claim,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Claim {
    Passes,
    Fails,
    FailsWithoutFix,
    IsFixed { is_safe: bool, fixed: String },
}

pub fn read(file: &str, rule: &RulePage) -> Result<Vec<Group>, String> {
    let mut groups = Vec::new();
    let mut group = Group {
        language: rule.language.clone(),
        flags: String::new(),
        companions: rule.companions.clone(),
        cases: Vec::new(),
    };
    let mut frame = [String::new(), String::new()];
    for (line, content) in (1..).zip(file.lines()).filter(|(_, content)| !content.is_empty()) {
        let (keyword, rest) = split_word(content);
        if matches!(keyword, "language" | "flags" | "file") {
            groups.push(group.clone());
            group.cases.clear();
        }
        match keyword {
            "language" => group.language = rest.to_owned(),
            "flags" => group.flags = rest.to_owned(),
            "file" => {
                let (name, text) = split_word(rest);
                group.companions.push((name.to_owned(), decode(text)));
            }
            "prelude" => frame[0] = decode(rest),
            "coda" => frame[1] = decode(rest),
            _ => group.cases.push(
                read_case(line, content, &frame, &rule.name)
                    .map_err(|fault| format!("line {line}: {fault}"))?,
            ),
        }
    }
    groups.push(group);
    groups.retain(|group| !group.cases.is_empty());
    Ok(groups)
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_once(' ').unwrap_or((text, ""))
}

fn read_case(
    line: usize,
    content: &str,
    [prelude, coda]: &[String; 2],
    rule: &str,
) -> Result<RuleCase, String> {
    let (keyword, listed, rest) = match split_word(content) {
        (word, _) if word.contains('[') => {
            let (head, rest) = content.split_once("] ").ok_or("`] ` is missing")?;
            let (keyword, listed) = head.split_once('[').unwrap();
            (keyword, listed, rest)
        }
        ("pass", rest) => ("pass", "", rest),
        (keyword, rest) => (keyword, "*", rest),
    };
    let whole = |text: &str| format!("{prelude}{}{coda}", decode(text));
    let (text, claim) = match (keyword, rest.split_once(" ⇒ ")) {
        ("pass", None) => (rest, Claim::Passes),
        ("fail", None) => (rest, Claim::Fails),
        ("nofix", None) => (rest, Claim::FailsWithoutFix),
        ("safe" | "unsafe", Some((text, fixed))) => {
            (text, Claim::IsFixed { is_safe: keyword == "safe", fixed: whole(fixed) })
        }
        _ => return Err("write `pass`, `fail` or `nofix`, or `safe` or `unsafe` with ` ⇒ `".into()),
    };
    let rules: Vec<String> = listed.split_whitespace().map(|it| it.replace('*', rule)).collect();
    if rules.iter().any(|listed| listed == rule) == (claim == Claim::Passes) {
        return Err(format!("the rules in brackets contradict `{keyword}`"));
    }
    Ok(RuleCase { line, text: whole(text), rules, claim })
}
