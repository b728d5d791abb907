//! The grammar and its C scanner on any bytes, with full error recovery, as editors run them;
//! and the syntax errors, which must agree with the grammar and be specific.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&tree_sitter_motly::LANGUAGE.into()).unwrap();
    let is_refused = parser.parse(bytes, None).unwrap().root_node().has_error();
    let Ok(text) = std::str::from_utf8(bytes) else { return };
    let errors = motly::format(text, &motly::FormatOptions::default()).err().unwrap_or_default();
    assert!(
        is_refused != errors.is_empty()
            || errors[0].rule == "limit-exceeded"
            || errors[0].message.contains("carriage return"),
        "{errors:?}"
    );
    for error in errors {
        assert!(
            text.get(error.place.span.range()).is_some()
                && !error.message.starts_with("the text near here"),
            "{error:?}"
        );
    }
});
