//! Finds the fenced code blocks of some languages in Markdown.

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

use super::fragment::Fragment;
use super::language::Code;
use crate::diagnostic::Diagnostic;
use crate::text::{self, Edit, Span, content_start, line_start, next_line_start};

pub struct Block {
    pub language: &'static str,
    pub code: Fragment,
    /// Where the opening fence starts.
    pub fence: usize,
    /// The lines between the fences, with their quote marks and indentation.
    pub lines: Span,
    /// What puts a new line into the same list item or quote.
    prefix: String,
    line_break: &'static str,
}

fn checked_language(info: &str, languages: &[&'static str]) -> Option<&'static str> {
    let mut words = info.split([' ', '\t', ',']);
    let first = words.next()?;
    let language = languages.iter().find(|language| first.eq_ignore_ascii_case(language))?;
    words.all(|word| word != "ignore").then_some(language)
}

/// The languages' blocks in `part` of the text, and everything else there as the parser sees it.
pub fn read(
    text: &str,
    part: Span,
    languages: &[&'static str],
) -> (Vec<Block>, Vec<Event<'static>>) {
    let skipped = part.start().max(content_start(text));
    // The parser does not take a lone CR for a line ending. Swapping it moves no offset.
    let fed = text[skipped..part.end()]
        .split("\r\n")
        .map(|part| part.replace('\r', "\n"))
        .collect::<Vec<String>>()
        .join("\r\n");
    let (mut blocks, mut others) = (Vec::new(), Vec::new());
    let mut open: Option<Block> = None;
    for (event, range) in Parser::new_ext(&fed, Options::empty()).into_offset_iter() {
        let span = Span::new(skipped + range.start, skipped + range.end);
        match (&event, &mut open) {
            (Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))), _) => {
                let language = checked_language(info, languages);
                open = language.map(|language| Block::opened_at(text, span.start(), language));
            }
            (Event::End(TagEnd::CodeBlock), Some(_)) => blocks.extend(open.take()),
            (Event::Text(code), Some(block)) => {
                // What is left of a tab that the indentation cuts through is not in the file.
                if fed[range] == **code {
                    block.code.push_as(code, span);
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
    fn opened_at(text: &str, offset: usize, language: &'static str) -> Self {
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
            language,
            code: Fragment::at(first),
            fence,
            lines: Span::empty(first),
            prefix,
            line_break: text::first_line_break(&text[fence..]),
        }
    }

    pub fn in_host(&self, code: Code) -> Code {
        code.into_iter().map(|(span, marker)| (self.code.host_span(span), marker)).collect()
    }

    pub fn as_lines(&self, code: &str) -> String {
        let line = |line: &str| {
            format!(
                "{}{line}{}",
                if line.is_empty() { self.prefix.trim_end() } else { &self.prefix },
                self.line_break
            )
        };
        code.split_terminator('\n').map(line).collect()
    }

    pub fn relocate(&self, text: &str, finding: Diagnostic) -> Diagnostic {
        self.code.relocate(finding, |edit, span| {
            // Whole lines go with their own prefixes.
            let starts_line =
                |offset: usize| offset == 0 || self.code.text[..offset].ends_with('\n');
            let removes_lines = edit.content.is_empty()
                && starts_line(edit.span.start())
                && starts_line(edit.span.end());
            let span = if removes_lines {
                Span::new(line_start(text, span.start()), span.end())
            } else if starts_line(edit.span.end()) {
                span.to(self.code.host_span(Span::empty(edit.span.end())))
            } else {
                span
            };
            Some(Edit::replace(
                span,
                edit.content.replace('\n', &format!("{}{}", self.line_break, self.prefix)),
            ))
        })
    }
}
