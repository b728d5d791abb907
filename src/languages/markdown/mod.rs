//! Formats and lints the `motly` code blocks of a Markdown file, and lints its `malloy` ones.
//! Every other byte is left alone.

use pulldown_cmark::Event;

use crate::diagnostic::{self, Diagnostic, RuleInfo, general};
use crate::engine::fences::{self, Block};
use crate::engine::{
    Capped, Claim, Code, Formatted, Fragment, Language, LintContext, Profile, Verdict,
    merge_conflict,
};
use crate::languages::malloy::{self, Malloy};
use crate::languages::motly::Motly;
use crate::languages::motly::fragment::{FragmentResolver, mean_the_same};
use crate::options::{FormatOptions, LineEnding};
use crate::text::{Edit, Span, apply_edits, line_end};

pub struct Markdown;

fn whole(text: &str) -> Span {
    Span::new(0, text.len())
}

fn read(text: &str) -> (Vec<Block>, Vec<Event<'static>>) {
    fences::read(text, whole(text), &[Motly.name()])
}

fn format_block(
    block: &Block,
    text: &str,
    options: &FormatOptions,
) -> Result<String, Vec<Diagnostic>> {
    let code = Motly.format(&block.code.text, options).map_err(|errors| {
        errors.into_iter().map(|error| block.relocate(text, error)).collect::<Vec<_>>()
    })?;
    let opener = &text[block.fence..line_end(text, block.fence)];
    let alone = || read(&format!("{opener}\n{code}")).0;
    // A tab or a prefix can still move a line in place, which the check of the whole file finds.
    if code != block.code.text && alone().first().is_some_and(|block| block.code.text != code) {
        return Err(vec![unformattable(block.lines, "it")]);
    }
    Ok(code)
}

fn unformattable(place: Span, spared: &str) -> Diagnostic {
    let message = format!(
        "formatting this block would change the Markdown around it, so {spared} was left as it is"
    );
    Diagnostic::new(place, message)
        .of_rule(&general::UNFORMATTABLE_BLOCK)
        .with_help("use a longer fence, or mark the block `motly ignore`")
}

impl Language for Markdown {
    fn profile(&self) -> &'static Profile {
        const ENDINGS: &[(&str, Claim)] =
            &[(".md", Claim::WhenNamed), (".markdown", Claim::WhenNamed)];
        const { &Profile { is_host: true, ..Profile::new("markdown", "#", ENDINGS) } }
    }

    fn rules(&self) -> Vec<&'static RuleInfo> {
        Vec::new()
    }

    fn format_sound_parts(
        &self,
        text: &str,
        options: &FormatOptions,
    ) -> Result<Formatted, Vec<Diagnostic>> {
        merge_conflict::check(text)?;
        let options = FormatOptions { line_ending: LineEnding::Lf, ..options.clone() };
        let (blocks, others) = read(text);
        let (mut expected, mut edits, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for block in &blocks {
            let code = format_block(block, text, &options).unwrap_or_else(|found| {
                errors.extend(found);
                block.code.text.clone()
            });
            if code != block.code.text {
                edits.push(Edit::replace(block.lines, block.as_lines(&code)));
            }
            expected.push(code);
        }
        if edits.is_empty() {
            return Ok(Formatted { new_text: None, errors });
        }
        let formatted = apply_edits(text, &edits);
        let (new_blocks, new_others) = read(&formatted);
        if new_others != others || !new_blocks.iter().map(|block| &block.code.text).eq(&expected) {
            let changed = blocks
                .iter()
                .zip(&expected)
                .zip(&new_blocks)
                .find(|((_, code), new)| **code != new.code.text);
            let place = changed.map(|((block, _), _)| block.lines).unwrap_or_default();
            errors.push(unformattable(place, "the file"));
            return Err(errors);
        }
        Ok(Formatted { new_text: Some(formatted).filter(|it| it != text), errors })
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        if let Some(verdict) = merge_conflict::verdict(text) {
            return verdict;
        }
        let mut verdict = Verdict::default();
        malloy::lint_fences(text, whole(text), context, &mut verdict);
        let context = LintContext {
            resolver: &FragmentResolver { host: context.resolver, schema: None },
            ..*context
        };
        let findings = read(text).0.into_iter().flat_map(|block| {
            let own = block.code.lint(&block.code.parse(), &context);
            verdict.broken_parts += own.broken_parts;
            own.findings.into_iter().map(move |it| block.relocate(text, it))
        });
        verdict.findings.extend(findings.capped());
        diagnostic::sort(&mut verdict.findings);
        verdict
    }

    fn code(&self, text: &str, context: &LintContext) -> Option<Code> {
        let own =
            |block: Block| block.in_host(Motly.code(&block.code.text, context).unwrap_or_default());
        let mut code = malloy::fenced_code(text, whole(text));
        code.extend(read(text).0.into_iter().flat_map(own));
        code.sort_unstable();
        Some(code)
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        let parts = |text: &str| {
            let (blocks, others) = fences::read(text, whole(text), &[Motly.name(), Malloy.name()]);
            let motly = blocks.into_iter().filter(|block| block.language == Motly.name());
            let code = motly.map(|block| block.code).chain(malloy::fenced_tags(text, whole(text)));
            (code.collect::<Vec<Fragment>>(), others)
        };
        let ((old_code, old_others), (new_code, new_others)) = (parts(before), parts(after));
        old_others == new_others && mean_the_same(&old_code, &new_code, context)
    }
}
