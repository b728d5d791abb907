use super::{BLANKS, Context, Diagnostic, Kind, Node, Rule, Span, code, rule};
use crate::languages::meld::syntax::directive_keyword;
use crate::text::{LINE_BREAKS, blanks_before};

rule! {
    /// A directive is indented, so Meld takes it for prose.
    ///
    /// A directive must start its line. This one does nothing, and its text goes into the output.
    /// There is no fix, since that could start a command which has never run.
    ///
    /// An example is left alone: one in a fence of backticks or tildes, or in an indented code block
    /// after a sentence that ends in a colon.
    "meld-indented-directive": Warning, Lint,
    bad: "  @text name = \"Ada\"",
    good: "@text name = \"Ada\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = Vec::new();
    let (mut follows_colon, mut is_in_tildes) = (false, false);
    for block in &context.document.blocks {
        if block.kind != Kind::Prose {
            follows_colon = false;
            continue;
        }
        let is_code_block = is_indented_as_code(context.text, block);
        let is_example = is_code_block && follows_colon;
        if !is_code_block {
            follows_colon = block.raw.trim_end().ends_with(':');
        }
        for line in block.raw.split(LINE_BREAKS).map(|line| line.trim_start_matches(BLANKS)) {
            if line.starts_with("~~~") {
                is_in_tildes = !is_in_tildes;
            }
            if !is_example && !is_in_tildes {
                findings.extend(finding(context.text, line));
            }
        }
    }
    findings
}

fn is_indented_as_code(text: &str, paragraph: &Node) -> bool {
    let start = Span::of_part(text, paragraph.raw.trim_start_matches(BLANKS)).start();
    let indent = blanks_before(text, start);
    indent.len() >= 4 || indent.contains('\t')
}

fn finding(text: &str, line: &str) -> Option<Diagnostic> {
    let keyword = directive_keyword(line)?;
    let span = Span::of_part(text, keyword);
    if blanks_before(text, span.start()).is_empty() {
        return None;
    }
    let message = format!("{} is indented, so this line is prose", code(keyword));
    let help = "remove the indentation, or put the line in a fence if it is an example";
    Some(Diagnostic::new(span, message).with_help(help))
}
