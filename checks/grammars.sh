#!/usr/bin/env bash
# Runs each grammar's own tests, and checks that its generated parser is current.
set -euo pipefail

cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TREE_SITTER_LIBDIR="$scratch/lib"

for grammar in tree-sitter-motly grammars/*/; do
  copy="$scratch/$(basename "$grammar")"
  cp -R "$grammar" "$copy"
  (cd "$copy" && tree-sitter generate --abi 14 --js-runtime native)
  diff -rq "$grammar/src" "$copy/src"
  (cd "$copy" && tree-sitter test --overview-only | tail -n 3)
done
