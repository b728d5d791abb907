//! Adapts the languages that still carry a pipeline of their own to the engine's interface.

use crate::diagnostic::{Diagnostic, RuleInfo};
use crate::engine::Claim::{Always, WhenNamed};
use crate::engine::data::Data;
use crate::engine::{Language, LintContext, Profile, Verdict};
use crate::options::{FormatOptions, Target};

pub trait Pipeline {
    fn rules(&self) -> Vec<&'static RuleInfo>;
    fn broken_parts(&self, text: &str) -> usize;
    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>>;
    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic>;
    fn means_the_same(&self, before: &str, after: &str) -> bool;
    fn evaluate(&self, _: &str, _: &LintContext) -> Option<Result<Data, Vec<Diagnostic>>> {
        None
    }
}

macro_rules! adapt {
    ($language:ty, $profile:expr) => {
        impl Language for $language {
            fn profile(&self) -> &'static Profile {
                const { &$profile }
            }
            fn rules(&self) -> Vec<&'static RuleInfo> {
                Pipeline::rules(self)
            }
            fn format(
                &self,
                text: &str,
                options: &FormatOptions,
            ) -> Result<String, Vec<Diagnostic>> {
                Pipeline::format(self, text, options)
            }
            fn lint(&self, text: &str, context: &LintContext) -> Verdict {
                Verdict {
                    findings: Pipeline::lint(self, text, context),
                    broken_parts: self.broken_parts(text),
                }
            }
            fn means_the_same(&self, before: &str, after: &str, _: &LintContext) -> bool {
                Pipeline::means_the_same(self, before, after)
            }
            fn evaluate(
                &self,
                text: &str,
                context: &LintContext,
            ) -> Result<Option<Data>, Vec<Diagnostic>> {
                Pipeline::evaluate(self, text, context).transpose()
            }
        }
    };
}

adapt! { super::malloy::Malloy, Profile { is_host: true, is_formatted: false, target: Some(Target::Loader09), ..Profile::new("malloy", "//", &[(".malloy", Always), (".malloynb", Always)]) } }
adapt! { super::markdown::Markdown, Profile { is_host: true, ..Profile::new("markdown", "#", &[(".md", WhenNamed), (".markdown", WhenNamed)]) } }

impl Pipeline for super::motly::Motly {
    fn rules(&self) -> Vec<&'static RuleInfo> {
        Language::rules(self)
    }
    fn broken_parts(&self, text: &str) -> usize {
        usize::from(!super::motly::syntax::parse(text).slips.is_empty())
    }
    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        Language::format(self, text, options)
    }
    fn lint(&self, text: &str, context: &LintContext) -> Vec<Diagnostic> {
        Language::lint(self, text, context).findings
    }
    fn means_the_same(&self, before: &str, after: &str) -> bool {
        Language::means_the_same(
            self,
            before,
            after,
            &super::context(&Default::default(), &super::NoFiles),
        )
    }
}
