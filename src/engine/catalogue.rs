//! Every rule by its name, for the names that users type.

use crate::diagnostic::{Diagnostic, RuleInfo, Scope, general};
use crate::text::{Span, Speller, code, did_you_mean};

/// Each rule with the language of its examples, sorted by name.
pub struct Catalogue(Vec<(&'static RuleInfo, &'static str)>);

#[derive(Debug, thiserror::Error)]
pub enum UnknownRule {
    #[error("there is no rule named {}", code(.name))]
    Missing { name: String, near: Option<&'static str> },
    #[error("`{0}` is not a lint rule")]
    NoLintRule(&'static str),
}

impl UnknownRule {
    pub fn help(&self) -> String {
        match self {
            UnknownRule::Missing { near: Some(near), .. } => did_you_mean(near),
            UnknownRule::Missing { .. } => "`motly rule` lists the rules".to_owned(),
            UnknownRule::NoLintRule(name) => format!("`motly rule {name}` says what it is"),
        }
    }

    /// The finding at `place`, for a name that is `typed` there.
    pub fn at(&self, place: Span, typed: Option<Span>) -> Diagnostic {
        let finding = Diagnostic::new(place, self.to_string()).with_help(self.help());
        match self {
            UnknownRule::Missing { near, .. } => finding.did_you_mean_at(typed, *near),
            UnknownRule::NoLintRule(_) => finding,
        }
    }
}

impl Catalogue {
    /// A rule that several languages have belongs to the first.
    pub fn new(own: impl Iterator<Item = (&'static RuleInfo, &'static str)>) -> Self {
        let mut rules: Vec<_> = own.chain(general::ALL.map(|rule| (rule, "motly"))).collect();
        rules.sort_by_key(|(rule, _)| rule.name);
        rules.dedup_by_key(|(rule, _)| rule.name);
        Self(rules)
    }

    pub fn all(&self) -> impl Iterator<Item = &'static RuleInfo> {
        self.0.iter().map(|&(rule, _)| rule)
    }

    fn entry(&self, name: &str) -> Option<(&'static RuleInfo, &'static str)> {
        self.0.binary_search_by_key(&name, |(rule, _)| rule.name).ok().map(|index| self.0[index])
    }

    /// The rule's documentation, in Markdown.
    pub fn page(&self, rule: &RuleInfo) -> String {
        rule.page(self.entry(rule.name).map_or("", |(_, language)| language))
    }

    pub fn find(&self, name: &str, speller: &Speller) -> Result<&'static RuleInfo, UnknownRule> {
        self.entry(name).map(|(rule, _)| rule).ok_or_else(|| {
            let names = || self.all().map(|rule| rule.name);
            let longer = || names().find(|known| name.len() > 3 && known.contains(name));
            UnknownRule::Missing {
                name: name.to_owned(),
                near: speller.nearest(name, names()).or_else(longer),
            }
        })
    }

    /// A rule that settings and comments can name.
    pub fn find_for_lint(
        &self,
        name: &str,
        speller: &Speller,
    ) -> Result<&'static RuleInfo, UnknownRule> {
        let rule = self.find(name, speller)?;
        if rule.scope == Scope::Command {
            Err(UnknownRule::NoLintRule(rule.name))
        } else {
            Ok(rule)
        }
    }
}
