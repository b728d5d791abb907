#!/usr/bin/env bash
# Builds the grammar for web-tree-sitter. Needs Debian's clang-19, lld-19 and wasi-libc.
#   packaging/grammar/wasm.sh PACKAGE_FOLDER
set -euo pipefail

cd "${1:?usage: $0 PACKAGE_FOLDER}"
# A side module: web-tree-sitter supplies its memory and its C library.
clang-19 --target=wasm32-wasi -Os -fPIC -fvisibility=hidden -nostdlib -shared -I src \
  -Wl,--no-entry,--allow-undefined,--experimental-pic,--export=tree_sitter_motly \
  src/parser.c src/scanner.c -o tree-sitter-motly.wasm
