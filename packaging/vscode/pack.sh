#!/usr/bin/env bash
# Packs the VS Code extension with the binary for one platform. Needs `npm ci` in editors/vscode.
set -euo pipefail

if [ $# != 3 ]; then
  echo "usage: $0 OS-CPU BINARY OUT" >&2
  exit 2
fi
extension=$(cd "$(dirname "$0")/../../editors/vscode" && pwd)
out=$(cd "$(dirname "$3")" && pwd)/$(basename "$3")
name=motly
[[ $1 != win32-* ]] || name=motly.exe

mkdir -p "$extension/bin"
trap 'rm -rf "${extension:?}/bin"' EXIT
install -m 755 "$2" "$extension/bin/$name"
cd "$extension"
npm run --silent package -- --target "$1" --out "$out"
