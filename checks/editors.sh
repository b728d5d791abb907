#!/usr/bin/env bash
# Tries the editor set-ups. Needs Neovim, Emacs with Eglot, and `npm ci` in checks/node and editors/vscode.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
cargo build --quiet --locked --manifest-path "$root/Cargo.toml"
export PATH="$root/target/debug:$PATH"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_DATA_HOME="$scratch/data" XDG_CONFIG_HOME="$scratch/config" XDG_CACHE_HOME="$scratch/cache" XDG_STATE_HOME="$scratch/state"
cd "$scratch"

"$root/editors/install" neovim
echo 'a=1 a=@true' > neovim.motly
timeout 180 nvim --headless -n neovim.motly -c "luafile $root/checks/editors/neovim.lua"

timeout 180 emacs --batch -f package-initialize -L "$root/editors/emacs" -l "$root/checks/editors/emacs.el" -f ert-run-tests-batch-and-exit

# Helix and Zed themselves are not run: only that their set-ups are laid out, once, as valid TOML.
"$root/editors/install" helix
"$root/editors/install" helix
"$root/editors/install" zed "$scratch/zed"
python3 - <<'PYTHON'
import pathlib, tomllib
read = lambda path: tomllib.loads(pathlib.Path(path).read_text())
assert [language["name"] for language in read("config/helix/languages.toml")["language"]] == ["motly"]
assert read("zed/languages/motly/config.toml")["grammar"] in read("zed/extension.toml")["grammars"]
PYTHON

node "$root/checks/node/textmate.js"
(cd "$root/editors/vscode" && npm run --silent package -- --out "$scratch/motly.vsix" > /dev/null)
python3 -m zipfile -l motly.vsix > contents
for file in extension.cjs syntaxes/motly.tmLanguage.json node_modules/vscode-languageclient/node.js; do
  grep -q "extension/$file" contents
done
echo "Editors: passed"
