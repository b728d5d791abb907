use super::{Context, Rule};
use crate::diagnostic::{Diagnostic, RuleInfo, Scope, Severity};

pub static RULE: Rule = Rule {
    info: RuleInfo {
        name: "limit-exceeded",
        severity: Severity::Error,
        scope: Scope::Fatal,
        summary: "The file is too large, too deep, or expands too far to be checked.",
        explanation: "\
The limits lie well above real use, and the message names the one that was met. The usual cause
is a chain of clones in which each doubles the one before.",
        companions: &[],
        bad: "\
a.x
a.k0 := $a  a.k1 := $a  a.k2 := $a  a.k3 := $a  a.k4 := $a  a.k5 := $a
a.k6 := $a  a.k7 := $a  a.k8 := $a  a.k9 := $a  a.k10 := $a  a.k11 := $a
a.k12 := $a  a.k13 := $a  a.k14 := $a  a.k15 := $a  a.k16 := $a  a.k17 := $a
a.k18 := $a  a.k19 := $a  a.k20 := $a  a.k21 := $a  a.k22 := $a  a.k23 := $a
",
        good: "\
a = [1]
b = [$a, $a]
",
    },
    check: Some(check),
};

fn check(context: &Context) -> Vec<Diagnostic> {
    let model = context.model;
    model.facts.limit.iter().map(|&(limit, site)| limit.at(model.name_place(site))).collect()
}
