// Finds the end of a heredoc, which takes more look-ahead than a token has.
// The scanner keeps no state.

#include "tree_sitter/parser.h"

enum TokenType { HEREDOC_BODY, NEVER };

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static void advance_blanks(TSLexer *lexer) {
  while (lexer->lookahead == ' ' || lexer->lookahead == '\t') {
    advance(lexer);
  }
}

// Ends the token here, and says whether `>>>` comes next.
static bool mark_before_closer(TSLexer *lexer) {
  lexer->mark_end(lexer);
  for (int count = 0; count < 3; count++) {
    if (lexer->lookahead != '>') {
      return false;
    }
    advance(lexer);
  }
  return true;
}

static bool only_blanks_to_line_end(TSLexer *lexer) {
  advance_blanks(lexer);
  if (lexer->lookahead == '\r') {
    advance(lexer);
  }
  return lexer->lookahead == '\n' || lexer->eof(lexer);
}

// `<<<` ended its line: only a line that holds nothing but `>>>` closes it.
static bool scan_lines(TSLexer *lexer) {
  while (!lexer->eof(lexer)) {
    advance(lexer);
    advance_blanks(lexer);
    if (mark_before_closer(lexer) && only_blanks_to_line_end(lexer)) {
      return true;
    }
    while (lexer->lookahead != '\n' && !lexer->eof(lexer)) {
      advance(lexer);
    }
  }
  return false;
}

// Text follows `<<<`: the first `>>>` closes it.
static bool scan_inline(TSLexer *lexer) {
  while (!lexer->eof(lexer)) {
    if (lexer->lookahead != '>') {
      advance(lexer);
    } else if (mark_before_closer(lexer)) {
      return true;
    }
  }
  return false;
}

bool tree_sitter_motly_external_scanner_scan(void *payload, TSLexer *lexer,
                                             const bool *valid_symbols) {
  (void)payload;
  // Both tokens are valid at once only during error recovery.
  if (!valid_symbols[HEREDOC_BODY] || valid_symbols[NEVER]) {
    return false;
  }
  lexer->result_symbol = HEREDOC_BODY;
  return only_blanks_to_line_end(lexer) ? scan_lines(lexer)
                                        : scan_inline(lexer);
}

void *tree_sitter_motly_external_scanner_create(void) { return NULL; }

void tree_sitter_motly_external_scanner_destroy(void *payload) {
  (void)payload;
}

unsigned tree_sitter_motly_external_scanner_serialize(void *payload,
                                                      char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_motly_external_scanner_deserialize(void *payload,
                                                    const char *buffer,
                                                    unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
