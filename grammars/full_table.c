// The generator packs most rows of a parse table into lists, which the runtime
// searches at every step. This writes each row out, so that it can be indexed.

#include <stddef.h>

#include "tree_sitter/parser.h"

enum { KNOWN_ABI = 14 };

static void unpack_row(const uint16_t *packed, uint16_t *row) {
  for (uint16_t groups = *packed++; groups > 0; groups--) {
    uint16_t entry = *packed++;
    for (uint16_t symbols = *packed++; symbols > 0; symbols--) {
      row[*packed++] = entry;
    }
  }
}

// Gives a copy that is never freed, or else the language itself.
const TSLanguage *motly_with_full_table(const TSLanguage *language) {
  if (language->abi_version != KNOWN_ABI) {
    return language;
  }
  size_t width = language->symbol_count;
  size_t full_rows = language->large_state_count;
  TSLanguage *copy = calloc(1, sizeof(TSLanguage));
  uint16_t *table = calloc(language->state_count * width, sizeof(uint16_t));
  if (copy == NULL || table == NULL) {
    free(copy);
    free(table);
    return language;
  }
  // Later versions add fields from `name` on, which this one need not have.
  for (size_t at = 0; at < offsetof(TSLanguage, name); at++) {
    ((char *)copy)[at] = ((const char *)language)[at];
  }
  for (size_t at = 0; at < full_rows * width; at++) {
    table[at] = language->parse_table[at];
  }
  for (size_t state = full_rows; state < language->state_count; state++) {
    uint32_t start = language->small_parse_table_map[state - full_rows];
    unpack_row(&language->small_parse_table[start], &table[state * width]);
  }
  copy->parse_table = table;
  copy->large_state_count = language->state_count;
  return copy;
}
