//! Formats and lints the `motly` code blocks of a Markdown file, and leaves every other byte alone.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use crate::diagnostic::{Diagnostic, RuleInfo, general};
use crate::engine::{Claim, Formatted, Language, LintContext, Profile, Verdict, merge_conflict};
use crate::languages::motly::Motly;
use crate::languages::motly::fragment::{Fragment, FragmentResolver, mean_the_same};
use crate::options::{FormatOptions, LineEnding};
use crate::text::{self, Edit, LINE_BREAKS, Span, apply_edits, content_start, next_line_start};

pub struct Markdown;

struct Block {
    code: Fragment,
    /// Where the opening fence starts.
    fence: usize,
    /// The lines between the fences, with their quote marks and indentation.
    lines: Span,
    /// What puts a new line into the same list item or quote.
    prefix: String,
    line_break: &'static str,
}

fn is_checked(info: &str) -> bool {
    let mut words = info.split([' ', '\t', ',']);
    words.next().is_some_and(|language| language.eq_ignore_ascii_case("motly"))
        && words.all(|word| word != "ignore")
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(LINE_BREAKS).map_or(content_start(text), |line_break| line_break + 1)
}

/// The blocks, and everything else in the document as the parser sees it.
fn read(text: &str) -> (Vec<Block>, Vec<Event<'static>>) {
    // The parser does not take a lone CR for a line ending. Swapping it moves no offset.
    let fed = text
        .split("\r\n")
        .map(|part| part.replace('\r', "\n"))
        .collect::<Vec<String>>()
        .join("\r\n");
    let skipped = content_start(text);
    let (mut blocks, mut others) = (Vec::new(), Vec::new());
    let mut open: Option<Block> = None;
    for (event, range) in Parser::new_ext(&fed[skipped..], Options::empty()).into_offset_iter() {
        let span = Span::new(skipped + range.start, skipped + range.end);
        match (&event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) if is_checked(info) => {
                open = Some(Block::opened_at(text, span.start()))
            }
            (Event::End(TagEnd::CodeBlock), Some(_)) => blocks.extend(open.take()),
            (Event::Text(code), Some(block)) => {
                // What is left of a tab that the indentation cuts through is not in the file.
                if span.of(&fed) == code.as_ref() {
                    block.code.push(&fed, span);
                } else {
                    block.code.push_filler(code);
                }
                block.lines = block.lines.to(span);
                continue;
            }
            _ => {}
        }
        others.push(event.into_static());
    }
    (blocks, others)
}

impl Block {
    fn opened_at(text: &str, offset: usize) -> Self {
        let fence = offset + text[offset..].find(['`', '~']).unwrap_or(0);
        let mut prefix = String::new();
        let mut before = text[line_start(text, fence)..fence].chars().peekable();
        while let Some(character) = before.next() {
            prefix.push(if character == '>' || character == '\t' { character } else { ' ' });
            // A quote mark takes one space after it, which must not be the code's own.
            if character == '>' && !matches!(before.peek(), Some(' ' | '\t')) {
                prefix.push(' ');
            }
        }
        let first = next_line_start(text, fence);
        Self {
            code: Fragment::at(first),
            fence,
            lines: Span::empty(first),
            prefix,
            line_break: text::first_line_break(&text[fence..]),
        }
    }

    fn as_lines(&self, code: &str) -> String {
        let line = |line: &str| {
            format!(
                "{}{line}{}",
                if line.is_empty() { self.prefix.trim_end() } else { &self.prefix },
                self.line_break
            )
        };
        code.split_terminator('\n').map(line).collect()
    }

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        let code = Motly.format(&self.code.text, options).map_err(|errors| {
            errors.into_iter().map(|error| self.relocate(text, error)).collect::<Vec<_>>()
        })?;
        let opener = &text[self.fence..text::line_end(text, self.fence)];
        let alone = || read(&format!("{opener}\n{code}")).0;
        // A tab or a prefix can still move a line in place, which the check of the whole file finds.
        if code != self.code.text && alone().first().is_some_and(|block| block.code.text != code) {
            return Err(vec![unformattable(self.lines, "it")]);
        }
        Ok(code)
    }

    fn relocate(&self, text: &str, finding: Diagnostic) -> Diagnostic {
        self.code.relocate(finding, |edit, span| {
            // Whole lines go with their own prefixes.
            let starts_line =
                |offset: usize| offset == 0 || self.code.text[..offset].ends_with('\n');
            let removes_lines = edit.content.is_empty()
                && starts_line(edit.span.start())
                && starts_line(edit.span.end());
            let span = match removes_lines {
                true => Span::new(line_start(text, span.start()), span.end()),
                false => span.to(self.code.host_span(Span::empty(edit.span.end()))),
            };
            Some(Edit::replace(
                span,
                edit.content.replace('\n', &format!("{}{}", self.line_break, self.prefix)),
            ))
        })
    }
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

    fn format(&self, text: &str, options: &FormatOptions) -> Result<String, Vec<Diagnostic>> {
        let Formatted { text, errors } = self.format_sound_parts(text, options)?;
        if errors.is_empty() { Ok(text) } else { Err(errors) }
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
            let code = block.format(text, &options).unwrap_or_else(|found| {
                errors.extend(found);
                block.code.text.clone()
            });
            if code != block.code.text {
                edits.push(Edit::replace(block.lines, block.as_lines(&code)));
            }
            expected.push(code);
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
        Ok(Formatted { text: formatted, errors })
    }

    fn lint(&self, text: &str, context: &LintContext) -> Verdict {
        if let Some(verdict) = merge_conflict::verdict(text) {
            return verdict;
        }
        let context = LintContext {
            resolver: &FragmentResolver { host: context.resolver, schema: None },
            ..*context
        };
        let mut verdict = Verdict::default();
        for block in read(text).0 {
            let own = block.code.lint(&block.code.parse(), &context);
            verdict.findings.extend(own.findings.into_iter().map(|it| block.relocate(text, it)));
            verdict.broken_parts += own.broken_parts;
        }
        verdict
    }

    fn means_the_same(&self, before: &str, after: &str, context: &LintContext) -> bool {
        let code = |blocks: Vec<Block>| -> Vec<Fragment> {
            blocks.into_iter().map(|block| block.code).collect()
        };
        let ((old_blocks, old_others), (new_blocks, new_others)) = (read(before), read(after));
        old_others == new_others && mean_the_same(&code(old_blocks), &code(new_blocks), context)
    }
}
