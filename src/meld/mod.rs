use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::language::{Claim, Language, LintContext};
use crate::options::FormatOptions;

pub struct Meld;

impl Language for Meld {
    fn name(&self) -> &'static str {
        "meld"
    }
    fn claim(&self, _: &str) -> Claim {
        Claim::No
    }
    fn rules(&self) -> Vec<&'static RuleInfo> {
        Vec::new()
    }
    fn broken_parts(&self, _: &str) -> usize {
        todo!()
    }
    fn format(&self, _: &str, _: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        todo!()
    }
    fn lint(&self, _: &str, _: &LintContext) -> Vec<Diagnostic> {
        todo!()
    }
    fn means_the_same(&self, _: &str, _: &str) -> bool {
        todo!()
    }
}
