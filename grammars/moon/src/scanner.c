// Reads Moon's words. Whether one is a name, a number, a duration or a string
// shows only at its end, and never depends on where it stands. The scanner
// keeps no state.

#include "tree_sitter/parser.h"

enum TokenType {
  NAME,
  VARIABLE,
  BARE_STRING,
  STRING,
  BOOLEAN,
  INTEGER,
  FLOAT,
  IMAGINARY,
  DURATION,
  HEREDOC,
  MALFORMED,
  UNCLOSED,
  NEVER,
};

enum { MAX_LABEL = 256 };

// How far the characters so far go towards a duration.
enum Progress { START, SIGN, WHOLE, POINT, FRACTION, PREFIX, MINUTE, UNIT, NONE };

typedef struct {
  TSLexer *lexer;
  enum Progress duration;
  unsigned length;
  bool may_be_true;
  bool may_be_false;
} Word;

static bool is_digit(int32_t c) { return c >= '0' && c <= '9'; }

static bool is_line_break(int32_t c) { return c == '\n' || c == '\r'; }

static bool is_space(int32_t c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x85 || c == 0xA0 ||
         c == 0x1680 || (c >= 0x2000 && c <= 0x200A) || c == 0x2028 ||
         c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000;
}

static bool is_one_of(int32_t c, const char *set) {
  for (; *set != '\0'; set++) {
    if (c == *set) {
      return true;
    }
  }
  return false;
}

static bool is_letter_or_digit(int32_t c) {
  return is_digit(c) || c == '_' || (c >= 'a' && c <= 'z') ||
         (c >= 'A' && c <= 'Z') || (c > 0x7F && !is_space(c));
}

static bool at_terminal(TSLexer *lexer) {
  return lexer->eof(lexer) || is_one_of(lexer->lookahead, "[]{}:;#\r\n");
}

static bool at_word_end(TSLexer *lexer) {
  return at_terminal(lexer) || is_space(lexer->lookahead);
}

static enum Progress next_progress(enum Progress now, int32_t c) {
  bool in_number = now == WHOLE || now == FRACTION;
  if (c == 's' && (now == PREFIX || now == MINUTE)) {
    return UNIT;
  }
  if (now == NONE || now == PREFIX) {
    return NONE;
  }
  if (is_digit(c)) {
    return now == POINT || now == FRACTION ? FRACTION : WHOLE;
  }
  if (c == '.' && now != POINT && now != FRACTION) {
    return now == WHOLE ? FRACTION : POINT;
  }
  if (in_number && (c == 'n' || c == 'u' || c == 0xB5 || c == 0x3BC)) {
    return PREFIX;
  }
  if (in_number && is_one_of(c, "msh")) {
    return c == 'm' ? MINUTE : UNIT;
  }
  return now == START && is_one_of(c, "+-") ? SIGN : NONE;
}

static void take(Word *word) {
  int32_t c = word->lexer->lookahead;
  word->duration = next_progress(word->duration, c);
  word->may_be_true &= word->length < 4 && c == "true"[word->length];
  word->may_be_false &= word->length < 5 && c == "false"[word->length];
  word->length++;
  word->lexer->advance(word->lexer, false);
}

static bool accept(Word *word, const char *set) {
  bool found = is_one_of(word->lexer->lookahead, set);
  if (found) {
    take(word);
  }
  return found;
}

static bool accept_run(Word *word, const char *set) {
  bool found = false;
  while (accept(word, set)) {
    found = true;
  }
  return found;
}

static bool accept_line_break(Word *word) {
  bool found = accept(word, "\r");
  return accept(word, "\n") || found;
}

// Takes one character, with the backslash that protects it. False if none is left.
static bool take_character(Word *word) {
  bool is_escaped = accept(word, "\\");
  if (word->lexer->eof(word->lexer)) {
    return false;
  }
  if (!is_escaped || !accept_line_break(word)) {
    take(word);
  }
  return true;
}

static enum TokenType scan_bare(Word *word) {
  TSLexer *lexer = word->lexer;
  bool has_space = false;
  while (!at_terminal(lexer)) {
    if (is_space(lexer->lookahead)) {
      if (word->duration == MINUTE || word->duration == UNIT) {
        return DURATION;
      }
      has_space = true;
    }
    if (!take_character(word)) {
      return MALFORMED;
    }
  }
  if (lexer->lookahead == ':') {
    return has_space ? MALFORMED : NAME;
  }
  if (word->duration == MINUTE || word->duration == UNIT) {
    return DURATION;
  }
  bool is_boolean = (word->may_be_true && word->length == 4) ||
                    (word->may_be_false && word->length == 5);
  return is_boolean ? BOOLEAN : BARE_STRING;
}

// To the reference implementation `08` is no number, so `08 High Street` is
// one string. If this is not so, the token ends before the blanks.
static bool scan_words_after_number(Word *word) {
  TSLexer *lexer = word->lexer;
  lexer->mark_end(lexer);
  accept_run(word, " ");
  if (is_digit(lexer->lookahead) || !is_letter_or_digit(lexer->lookahead)) {
    return false;
  }
  word->duration = NONE;
  if (scan_bare(word) != BARE_STRING || lexer->lookahead == ':') {
    return false;
  }
  lexer->mark_end(lexer);
  return true;
}

static enum TokenType scan_number(Word *word) {
  TSLexer *lexer = word->lexer;
  const char *decimal = "0123456789";
  bool is_signed = accept(word, "+-");
  bool has_zero = accept(word, "0");
  bool is_whole = true;
  bool is_complete;
  bool is_false_octal = false;
  if (has_zero && accept(word, "xX")) {
    is_complete = accept_run(word, "0123456789abcdefABCDEF");
  } else {
    is_complete = has_zero;
    while (is_digit(lexer->lookahead) || (is_whole && lexer->lookahead == '.')) {
      is_whole &= lexer->lookahead != '.';
      is_complete |= lexer->lookahead != '.';
      is_false_octal |= has_zero && lexer->lookahead >= '8';
      take(word);
    }
    if (!is_complete && !is_signed) {
      return scan_bare(word);
    }
    if (is_complete && accept(word, "eE")) {
      accept(word, "+-");
      is_whole = false;
      is_complete = accept_run(word, decimal);
    }
  }
  bool is_imaginary = is_complete && accept(word, "i");
  if (is_letter_or_digit(lexer->lookahead) ||
      (is_false_octal && (lexer->lookahead == ':' || !at_word_end(lexer)))) {
    return scan_bare(word);
  }
  if (!is_complete) {
    return MALFORMED;
  }
  if (is_false_octal && scan_words_after_number(word)) {
    return BARE_STRING;
  }
  return is_imaginary ? IMAGINARY : is_whole ? INTEGER : FLOAT;
}

static enum TokenType scan_variable(Word *word) {
  while (!at_word_end(word->lexer)) {
    if (!take_character(word)) {
      return MALFORMED;
    }
  }
  return word->length > 1 ? VARIABLE : MALFORMED;
}

static enum TokenType scan_string(Word *word) {
  int32_t quote = word->lexer->lookahead;
  take(word);
  while (word->lexer->lookahead != quote) {
    if (!take_character(word)) {
      return MALFORMED;
    }
  }
  take(word);
  return STRING;
}

static enum TokenType scan_heredoc(Word *word) {
  TSLexer *lexer = word->lexer;
  char label[MAX_LABEL];
  unsigned length = 0;
  while (length < MAX_LABEL && lexer->lookahead >= 'A' &&
         lexer->lookahead <= 'Z') {
    label[length++] = (char)lexer->lookahead;
    take(word);
  }
  while (length > 0 && accept_line_break(word)) {
    unsigned matched = 0;
    while (matched < length && lexer->lookahead == label[matched]) {
      matched++;
      take(word);
    }
    if (matched == length &&
        (lexer->eof(lexer) || is_line_break(lexer->lookahead))) {
      return HEREDOC;
    }
    while (!lexer->eof(lexer) && !is_line_break(lexer->lookahead)) {
      take(word);
    }
  }
  return MALFORMED;
}

static enum TokenType scan_word(TSLexer *lexer) {
  Word word = {lexer, START, 0, true, true};
  if (is_one_of(lexer->lookahead, "\"'`")) {
    return scan_string(&word);
  }
  if (is_one_of(lexer->lookahead, "+-.0123456789")) {
    return scan_number(&word);
  }
  if (accept(&word, "@")) {
    return scan_variable(&word);
  }
  if (accept(&word, "<") && accept(&word, "<")) {
    return scan_heredoc(&word);
  }
  return scan_bare(&word);
}

bool tree_sitter_moon_external_scanner_scan(void *payload, TSLexer *lexer,
                                            const bool *valid_symbols) {
  (void)payload;
  // `NEVER` is valid only during error recovery.
  if (valid_symbols[NEVER]) {
    return false;
  }
  while (is_space(lexer->lookahead)) {
    lexer->advance(lexer, true);
  }
  if (at_terminal(lexer) && !lexer->eof(lexer)) {
    return false;
  }
  lexer->result_symbol = lexer->eof(lexer) ? UNCLOSED : scan_word(lexer);
  return valid_symbols[lexer->result_symbol];
}

void *tree_sitter_moon_external_scanner_create(void) { return NULL; }

void tree_sitter_moon_external_scanner_destroy(void *payload) { (void)payload; }

unsigned tree_sitter_moon_external_scanner_serialize(void *payload,
                                                     char *buffer) {
  (void)payload;
  (void)buffer;
  return 0;
}

void tree_sitter_moon_external_scanner_deserialize(void *payload,
                                                   const char *buffer,
                                                   unsigned length) {
  (void)payload;
  (void)buffer;
  (void)length;
}
