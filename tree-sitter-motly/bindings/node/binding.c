#include <node_api.h>

#include "tree_sitter/tree-sitter-motly.h"

// The tree-sitter package accepts only a pointer that carries this tag.
static const napi_type_tag LANGUAGE_TAG = {0x8AF2E5212AD58ABF,
                                           0xD5006CAD83ABBA16};

NAPI_MODULE_INIT() {
  napi_value language;
  void *grammar = (void *)tree_sitter_motly();
  if (napi_create_external(env, grammar, NULL, NULL, &language) != napi_ok ||
      napi_type_tag_object(env, language, &LANGUAGE_TAG) != napi_ok ||
      napi_set_named_property(env, exports, "language", language) != napi_ok) {
    napi_throw_error(env, NULL, "cannot load the MOTLY grammar");
  }
  return exports;
}
