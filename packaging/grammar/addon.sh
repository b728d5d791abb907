#!/usr/bin/env bash
# Builds the grammar's Node binding for this system, into the `prebuilds` that its npm package ships.
#   packaging/grammar/addon.sh PACKAGE_FOLDER [CPU]
set -euo pipefail

cd "${1:?usage: $0 PACKAGE_FOLDER [CPU]}"
cpu=${2:-$(node -p process.arch)}
folder="prebuilds/$(node -p process.platform)-$cpu"
npm exec --no --call "node-gyp rebuild --loglevel=error --arch=$cpu"
mkdir -p "$folder"
cp build/Release/tree_sitter_motly.node "$folder/tree-sitter-motly.node"
rm -rf build
