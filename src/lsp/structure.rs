//! Requests about the shape of a MOTLY buffer.

use lsp_types::{
    DocumentSymbolParams, FoldingRange, FoldingRangeKind, FoldingRangeParams, SemanticToken,
    SemanticTokens, SemanticTokensParams, SymbolKind,
};
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::refusal::Refusal;
use crate::languages::motly::editing::Repaired;
use crate::languages::motly::editing::outline::{self, Symbol};
use crate::languages::motly::editing::tokens::{Token, tokens};
use crate::languages::motly::syntax::ValueKind;
use crate::text::{Span, clip};
use crate::workspace::Workspace;

/// Only the protocol's standard types, which every theme colours.
pub const TOKEN_TYPES: [(Token, &str); 11] = [
    (Token::Key, "property"),
    (Token::Flag, "decorator"),
    (Token::Deletion, "keyword"),
    (Token::Operator, "operator"),
    (Token::BareString, "enumMember"),
    (Token::String, "string"),
    (Token::Number, "number"),
    (Token::Date, "regexp"),
    (Token::Constant, "macro"),
    (Token::Reference, "variable"),
    (Token::Comment, "comment"),
];

pub fn symbols(
    _: &Workspace,
    buffer: &Buffer,
    _: DocumentSymbolParams,
) -> Result<Vec<Value>, Refusal> {
    let repaired = Repaired::of(buffer.text());
    let document = repaired.parse();
    let symbols = outline::symbols(buffer.text(), &document.statements);
    if buffer.editor.takes_nested_symbols {
        return Ok(symbols.iter().map(|symbol| nested(buffer, symbol)).collect());
    }
    Ok(flat(buffer, &symbols, None))
}

fn flat(buffer: &Buffer, symbols: &[Symbol], container: Option<&str>) -> Vec<Value> {
    let with_children = |symbol: &Symbol| {
        let location = json!({ "uri": buffer.uri, "range": buffer.positions.range(symbol.span) });
        let mut own = json!({ "name": symbol.name, "kind": kind_of(symbol), "location": location });
        if let Some(container) = container {
            own["containerName"] = container.into();
        }
        std::iter::once(own).chain(flat(buffer, &symbol.children, Some(&symbol.name)))
    };
    symbols.iter().flat_map(with_children).collect()
}

fn kind_of(symbol: &Symbol) -> SymbolKind {
    match symbol.value.map(|value| value.kind) {
        Some(ValueKind::Array(_)) => SymbolKind::Array,
        _ if symbol.has_block => SymbolKind::Object,
        None => SymbolKind::Key,
        Some(ValueKind::Number) => SymbolKind::Number,
        Some(ValueKind::Boolean(_)) => SymbolKind::Boolean,
        Some(ValueKind::None) => SymbolKind::Null,
        Some(ValueKind::Reference(_) | ValueKind::Env(_)) => SymbolKind::Variable,
        Some(_) => SymbolKind::String,
    }
}

fn nested(buffer: &Buffer, symbol: &Symbol) -> Value {
    json!({
        "name": symbol.name,
        "detail": symbol.value.filter(|value| value.elements().is_none()).map(|value| clip(value.raw, 60)).unwrap_or_default(),
        "kind": kind_of(symbol),
        "range": buffer.positions.range(symbol.span),
        "selectionRange": buffer.positions.range(symbol.name_span),
        "children": symbol.children.iter().map(|child| nested(buffer, child)).collect::<Vec<Value>>(),
    })
}

pub fn folds(
    _: &Workspace,
    buffer: &Buffer,
    _: FoldingRangeParams,
) -> Result<Vec<FoldingRange>, Refusal> {
    let line = |offset: usize| buffer.positions.source.line_of(offset) as u32;
    let folds = outline::folds(&Repaired::of(buffer.text()).parse()).into_iter().map(
        |(span, is_comment)| FoldingRange {
            start_line: line(span.start()),
            // A closer stays in view.
            end_line: line(span.end()).saturating_sub(u32::from(!is_comment)),
            kind: is_comment.then_some(FoldingRangeKind::Comment),
            ..FoldingRange::default()
        },
    );
    Ok(folds.filter(|fold| fold.end_line > fold.start_line).collect())
}

pub fn semantic_tokens(
    _: &Workspace,
    buffer: &Buffer,
    _: SemanticTokensParams,
) -> Result<SemanticTokens, Refusal> {
    let (text, positions) = (buffer.text(), &buffer.positions);
    let (mut data, mut previous_line, mut previous_start) = (Vec::new(), 0, 0);
    for (span, token) in tokens(&Repaired::of(text).parse()) {
        let token_type =
            TOKEN_TYPES.iter().position(|&(known, _)| known == token).unwrap_or(0) as u32;
        // Not every editor takes a token that spans lines.
        for number in positions.source.line_of(span.start())..=positions.source.line_of(span.end())
        {
            let line = positions.source.line(number);
            let part = Span::new(span.start().max(line.start()), span.end().min(line.end()));
            let length = text.get(part.range()).map_or(0, |part| positions.length(part));
            if length == 0 {
                continue;
            }
            let counted_from = if number == previous_line { previous_start } else { line.start() };
            let delta_start = positions.length(&text[counted_from..part.start()]);
            data.push(SemanticToken {
                delta_line: (number - previous_line) as u32,
                delta_start,
                length,
                token_type,
                token_modifiers_bitset: 0,
            });
            (previous_line, previous_start) = (number, part.start());
        }
    }
    Ok(SemanticTokens { result_id: None, data })
}
