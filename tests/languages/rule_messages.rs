//! What each rule says about its bad example. Review changes with `cargo insta review`.

use std::collections::BTreeMap;

use crate::harness::rule_page::lint_rules;

#[test]
fn each_rule_keeps_its_message() {
    let mut transcripts: BTreeMap<&str, String> = BTreeMap::new();
    for rule in lint_rules() {
        let transcript = transcripts.entry(&rule.language).or_default();
        *transcript += &format!("=== {}\n", rule.name);
        if let Some(fix) = &rule.findings_in_bad()[0].fix {
            let sort = if fix.is_safe { "safe" } else { "unsafe" };
            *transcript += &format!("{sort} fix: {}\n", fix.title);
        }
        *transcript += &rule.lint(&rule.bad, "text").stdout;
    }
    for (language, transcript) in transcripts {
        insta::assert_snapshot!(language, transcript);
    }
}
