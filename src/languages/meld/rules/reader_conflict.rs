use super::{BLANKS, Context, Diagnostic, Form, Kind, Node, Rule, Site, Span, rule};
use crate::languages::meld::syntax::DIRECTIVES;
use crate::text::LINE_BREAKS;

rule! {
    /// Meld's reader refuses or misreads a form that the specification allows.
    ///
    /// These are `++`, a format in parentheses, a variable as a whole value or as a key, a `@data`
    /// that is not an object, array or directive, a line that starts with `>>` and no space, a
    /// fence of more than five backticks, and a directive inside an indented fence. `motly fmt`
    /// keeps both readings. Turn the rule off if your reader follows the specification.
    "meld-reader-conflict": Warning, Lint,
    bad: "@text both = \"a\" ++ \"b\"",
    good: "@text both = \"ab\"",
}

fn check(context: &Context) -> Vec<Diagnostic> {
    let mut findings = context.each_node(|node| match node.kind {
        Kind::Concatenation => concatenation(context.text, node),
        Kind::VariableKey => {
            Some(refused(node.span, "a variable as a key", "write the key itself"))
        }
        Kind::Fence => fence(node),
        _ => whole_value(node),
    });
    for prose in context.document.blocks.iter().filter(|block| block.kind == Kind::Prose) {
        let marks = prose.raw.match_indices(">>").map(|(at, _)| at);
        findings.extend(marks.filter(|&at| at == 0 || prose.raw[..at].ends_with(LINE_BREAKS)).map(
            |at| {
                let span = Span::sized(prose.span.start() + at, 2);
                refused(
                    span,
                    "`>>` without a space after it",
                    "add a space for a comment, or indent it for prose",
                )
            },
        ));
    }
    findings.extend(context.each_use(|usage| {
        let is_refused =
            matches!(usage.reference.form, Form::Braced { has_format_in_parentheses: true, .. })
                && matches!(usage.site, Site::Prose | Site::Value)
                && !usage.reference.is_in_code;
        is_refused.then(|| {
            refused(usage.reference.span, "a format in parentheses", "write `{{name>>format}}`")
        })
    }));
    findings
}

fn refused(span: Span, what: &str, help: &str) -> Diagnostic {
    Diagnostic::new(span, format!("Meld's reader refuses {what}")).with_help(help)
}

fn concatenation(text: &str, node: &Node) -> Option<Diagnostic> {
    let operator = node.child(Kind::Mark)?.span;
    // Without its spaces it is not the specification's either, and another rule says so.
    let is_spaced =
        text[..operator.start()].ends_with(BLANKS) && text[operator.end()..].starts_with(BLANKS);
    is_spaced.then(|| {
        Diagnostic::new(operator, "Meld's reader takes everything from `++` on for prose")
            .with_help("write one template in backticks")
    })
}

fn whole_value(directive: &Node) -> Option<Diagnostic> {
    let value = directive.value()?;
    let (what, help) = match (directive.kind, value.kind) {
        _ if directive.raw.starts_with("@var") => return None,
        (Kind::TextDirective, Kind::Variable) => {
            ("a variable as the whole value", "put it in backticks")
        }
        (
            Kind::DataDirective,
            Kind::Variable | Kind::String | Kind::Number | Kind::Boolean | Kind::Null,
        ) => ("a `@data` of one plain value", "use `@text`, or put the value in an object"),
        _ => return None,
    };
    Some(refused(value.span, what, help))
}

fn fence(node: &Node) -> Option<Diagnostic> {
    let unindented = node.raw.trim_start_matches(BLANKS);
    let width = unindented.len() - unindented.trim_start_matches('`').len();
    let opener = Span::sized(node.span.end() - unindented.len(), width);
    let is_directive =
        |line: &str| line.split_once(BLANKS).is_some_and(|(word, _)| DIRECTIVES.contains(&word));
    if unindented.len() < node.raw.len() && node.raw.split(LINE_BREAKS).any(is_directive) {
        let message = "this indented fence hides a directive from Meld's reader, but not by the specification";
        return Some(
            Diagnostic::new(opener, message).with_help("start the fence in the first column"),
        );
    }
    (width > 5).then(|| refused(opener, "a fence of more than five backticks", "use three to five"))
}
