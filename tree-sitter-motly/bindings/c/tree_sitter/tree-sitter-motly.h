#ifndef TREE_SITTER_MOTLY_H_
#define TREE_SITTER_MOTLY_H_

typedef struct TSLanguage TSLanguage;

#ifdef __cplusplus
extern "C" {
#endif

// The MOTLY grammar, for ts_parser_set_language.
const TSLanguage *tree_sitter_motly(void);

#ifdef __cplusplus
}
#endif

#endif
