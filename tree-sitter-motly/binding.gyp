{
  "targets": [
    {
      "target_name": "tree_sitter_motly",
      "include_dirs": ["src", "bindings/c"],
      "sources": ["bindings/node/binding.c", "src/parser.c", "src/scanner.c"],
      "defines": ["NAPI_VERSION=8"],
      "cflags_c": ["-std=c11"],
      "msvs_settings": {"VCCLCompilerTool": {"AdditionalOptions": ["/std:c11", "/utf-8"]}}
    }
  ]
}
