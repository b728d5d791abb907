//! One thing that completion offers.

use crate::diagnostic::{RuleInfo, Scope};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sort {
    Key,
    Value,
    Constant,
    Path,
    Type,
}

pub struct Candidate {
    pub text: String,
    pub sort: Sort,
    pub details: Vec<String>,
}

impl Candidate {
    /// `None` unless settings and comments can name the rule.
    pub(super) fn for_rule(rule: &RuleInfo, text: String, sort: Sort) -> Option<Self> {
        let details = vec![rule.summary.trim().to_owned()];
        (rule.scope != Scope::Command).then_some(Self { text, sort, details })
    }
}
