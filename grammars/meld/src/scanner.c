// Reads the tokens whose end takes counting or look-ahead: fences, strings,
// templates and text in brackets. The scanner keeps no state. What it cannot
// close becomes one token, so no text is searched twice.

#include "tree_sitter/parser.h"

#include <string.h>

enum TokenType {
  FENCE,
  UNCLOSED_FENCE,
  STRING,
  TEMPLATE,
  PATH,
  IMPORT_PATH,
  COMMAND,
  UNCLOSED,
  NEVER,
};

static void advance(TSLexer *lexer) { lexer->advance(lexer, false); }

static bool take(TSLexer *lexer, int32_t character) {
  if (lexer->eof(lexer) || lexer->lookahead != character) {
    return false;
  }
  advance(lexer);
  return true;
}

static uint32_t take_run(TSLexer *lexer, int32_t character) {
  uint32_t count = 0;
  while (take(lexer, character)) {
    count++;
  }
  return count;
}

static bool at_blank(TSLexer *lexer) {
  return !lexer->eof(lexer) &&
         (lexer->lookahead == ' ' || lexer->lookahead == '\t');
}

static bool take_blanks(TSLexer *lexer) {
  bool found = at_blank(lexer);
  while (at_blank(lexer)) {
    advance(lexer);
  }
  return found;
}

static bool at_line_end(TSLexer *lexer) {
  return lexer->eof(lexer) || lexer->lookahead == '\n' ||
         lexer->lookahead == '\r';
}

static bool is_quote(int32_t character) {
  return character == '"' || character == '\'' || character == '`';
}

// Takes the lower-case letters that come next, and says whether they are one
// of `words`, which has a space before and after each.
static bool take_word_of(TSLexer *lexer, const char *words) {
  char word[12] = " ";
  size_t length = 1;
  while (!lexer->eof(lexer) && length < sizeof word - 2 &&
         lexer->lookahead >= 'a' && lexer->lookahead <= 'z') {
    word[length++] = (char)lexer->lookahead;
    advance(lexer);
  }
  word[length] = ' ';
  // Tree-sitter's C library for WebAssembly has no `strstr`.
  for (const char *rest = words; *rest != '\0'; rest++) {
    if (strncmp(rest, word, length + 1) == 0) {
      return true;
    }
  }
  return false;
}

// Ends the token at this line end, and says whether it may run on: a missing
// closer must not swallow the directives below it.
static bool cross_line_end(TSLexer *lexer) {
  lexer->mark_end(lexer);
  if (lexer->eof(lexer)) {
    return false;
  }
  take(lexer, '\r');
  take(lexer, '\n');
  return !(take(lexer, '@') &&
           take_word_of(lexer, " text data path define run embed import ") &&
           at_blank(lexer));
}

static bool finish(TSLexer *lexer, enum TokenType type) {
  lexer->mark_end(lexer);
  lexer->result_symbol = type;
  return true;
}

static bool scan_fence(TSLexer *lexer) {
  bool is_indented = take_blanks(lexer);
  uint32_t width = take_run(lexer, '`');
  if (width < 3) {
    return false;
  }
  for (; !at_line_end(lexer); advance(lexer)) {
    if (lexer->lookahead == '`') {
      return false;
    }
  }
  while (!lexer->eof(lexer)) {
    advance(lexer);
    if (is_indented) {
      take_blanks(lexer);
    }
    bool has_width = take_run(lexer, '`') == width;
    take_blanks(lexer);
    if (has_width && at_line_end(lexer)) {
      return finish(lexer, FENCE);
    }
    while (!at_line_end(lexer)) {
      advance(lexer);
    }
  }
  return finish(lexer, UNCLOSED_FENCE);
}

static bool scan_string(TSLexer *lexer) {
  int32_t quote = lexer->lookahead;
  advance(lexer);
  while (!take(lexer, quote)) {
    if (!at_line_end(lexer)) {
      advance(lexer);
    } else if (!cross_line_end(lexer)) {
      lexer->result_symbol = UNCLOSED;
      return true;
    }
  }
  return finish(lexer, STRING);
}

static bool scan_template(TSLexer *lexer) {
  while (!lexer->eof(lexer)) {
    if (!take(lexer, ']')) {
      advance(lexer);
    } else if (take(lexer, ']')) {
      return finish(lexer, TEMPLATE);
    }
  }
  return finish(lexer, UNCLOSED);
}

static void count_bracket(TSLexer *lexer, uint32_t *depth) {
  if (*depth > 0 && lexer->lookahead == '[') {
    ++*depth;
  } else if (*depth > 0 && lexer->lookahead == ']') {
    --*depth;
  }
  advance(lexer);
}

// A quote hides brackets only if its partner is on the same line. Gives the
// depth after the quoted run, or else the depth that the line reaches without
// it; if that is 0, the token's end is marked.
static uint32_t scan_quoted(TSLexer *lexer, uint32_t depth) {
  int32_t quote = lexer->lookahead;
  uint32_t unquoted_depth = depth;
  advance(lexer);
  while (!at_line_end(lexer)) {
    if (take(lexer, quote)) {
      return depth;
    }
    bool was_open = unquoted_depth > 0;
    count_bracket(lexer, &unquoted_depth);
    if (was_open && unquoted_depth == 0) {
      lexer->mark_end(lexer);
    }
  }
  return unquoted_depth;
}

static bool scan_brackets(TSLexer *lexer, enum TokenType type) {
  lexer->result_symbol = type;
  uint32_t depth = 1;
  while (depth > 0) {
    if (at_line_end(lexer)) {
      if (!cross_line_end(lexer)) {
        lexer->result_symbol = UNCLOSED;
        return true;
      }
    } else if (is_quote(lexer->lookahead)) {
      depth = scan_quoted(lexer, depth);
    } else {
      count_bracket(lexer, &depth);
      lexer->mark_end(lexer);
    }
  }
  // Before `from`, the brackets hold a list of names, which the grammar reads.
  take_blanks(lexer);
  return type != IMPORT_PATH || !take_word_of(lexer, " from ");
}

bool tree_sitter_meld_external_scanner_scan(void *payload, TSLexer *lexer,
                                            const bool *valid_symbols) {
  (void)payload;
  // `NEVER` is valid only during error recovery.
  if (valid_symbols[NEVER]) {
    return false;
  }
  if (valid_symbols[FENCE]) {
    return scan_fence(lexer);
  }
  while (at_blank(lexer)) {
    lexer->advance(lexer, true);
  }
  if (valid_symbols[STRING] && is_quote(lexer->lookahead)) {
    return scan_string(lexer);
  }
  if (!take(lexer, '[')) {
    return false;
  }
  if (valid_symbols[TEMPLATE] && take(lexer, '[')) {
    return scan_template(lexer);
  }
  for (enum TokenType type = PATH; type <= COMMAND; type++) {
    if (valid_symbols[type]) {
      return scan_brackets(lexer, type);
    }
  }
  return false;
}

void *tree_sitter_meld_external_scanner_create(void) { return NULL; }

void tree_sitter_meld_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_meld_external_scanner_serialize(void *payload, char *state) {
  (void)payload, (void)state;
  return 0;
}

void tree_sitter_meld_external_scanner_deserialize(void *payload,
                                                 const char *state,
                                                 unsigned length) {
  (void)payload, (void)state, (void)length;
}
