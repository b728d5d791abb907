// Finds the end of raw text: the last character before `//` or the end of the
// line that is not a blank. The scanner keeps no state.

#include "tree_sitter/parser.h"

enum TokenType { TEXT, BRACKET, NEVER };

static bool is_blank(int32_t c) { return c == ' ' || c == '\t'; }

bool tree_sitter_lacl_external_scanner_scan(void *payload, TSLexer *lexer,
                                            const bool *valid_symbols) {
  (void)payload;
  // `NEVER` is valid only during error recovery.
  if (!valid_symbols[TEXT] || valid_symbols[NEVER]) {
    return false;
  }
  while (is_blank(lexer->lookahead)) {
    lexer->advance(lexer, true);
  }
  // This opens the repeat count of an `@insert`.
  if (lexer->lookahead == '[' && valid_symbols[BRACKET]) {
    return false;
  }
  bool has_text = false;
  while (!lexer->eof(lexer) && lexer->lookahead != '\n' &&
         lexer->lookahead != '\r') {
    int32_t c = lexer->lookahead;
    lexer->advance(lexer, false);
    if (c == '/' && lexer->lookahead == '/') {
      break;
    }
    if (!is_blank(c)) {
      lexer->mark_end(lexer);
      has_text = true;
    }
  }
  lexer->result_symbol = TEXT;
  return has_text;
}

void *tree_sitter_lacl_external_scanner_create(void) { return NULL; }

void tree_sitter_lacl_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_lacl_external_scanner_serialize(void *payload,
                                                     char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_lacl_external_scanner_deserialize(void *payload,
                                                   const char *buffer,
                                                   unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
