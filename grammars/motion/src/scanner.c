// Reads raw strings, whose closer is as wide as their opener, and closes the
// brackets that are open at the end of the input. The scanner keeps no state.

#include "tree_sitter/parser.h"

enum TokenType { RAW_STRING, UNCLOSED_RAW_STRING, MISSING_CLOSER, NEVER };

static bool take(TSLexer *lexer, int32_t character) {
  if (lexer->eof(lexer) || lexer->lookahead != character) {
    return false;
  }
  lexer->advance(lexer, false);
  return true;
}

static bool scan_raw_string(TSLexer *lexer) {
  uint32_t width = 0;
  while (take(lexer, '"')) {
    width++;
  }
  uint32_t run = 0;
  while (run < width && !lexer->eof(lexer)) {
    run = lexer->lookahead == '"' ? run + 1 : 0;
    lexer->advance(lexer, false);
  }
  lexer->result_symbol = run == width ? RAW_STRING : UNCLOSED_RAW_STRING;
  return width > 0;
}

bool tree_sitter_motion_external_scanner_scan(void *payload, TSLexer *lexer,
                                              const bool *valid_symbols) {
  (void)payload;
  // `NEVER` is valid only during error recovery.
  if (valid_symbols[NEVER]) {
    return false;
  }
  while (!lexer->eof(lexer) &&
         (lexer->lookahead == ' ' || lexer->lookahead == '\t' ||
          lexer->lookahead == '\r' || lexer->lookahead == '\n')) {
    lexer->advance(lexer, true);
  }
  if (lexer->eof(lexer)) {
    lexer->result_symbol = MISSING_CLOSER;
    return valid_symbols[MISSING_CLOSER];
  }
  return valid_symbols[RAW_STRING] && take(lexer, '#') &&
         scan_raw_string(lexer);
}

void *tree_sitter_motion_external_scanner_create(void) { return NULL; }

void tree_sitter_motion_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_motion_external_scanner_serialize(void *payload, char *state) {
  (void)payload, (void)state;
  return 0;
}

void tree_sitter_motion_external_scanner_deserialize(void *payload,
                                                 const char *state,
                                                 unsigned length) {
  (void)payload, (void)state, (void)length;
}
