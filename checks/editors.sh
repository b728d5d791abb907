#!/usr/bin/env bash
# Tries the editor set-ups. Needs checks/install-editors.sh, and `npm ci` in checks/node and editors/vscode.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
cargo build --quiet --locked --manifest-path "$root/Cargo.toml"
built=$(cd "${CARGO_TARGET_DIR:-$root/target}/debug" && pwd)
recent_neovim="${XDG_CACHE_HOME:-$HOME/.cache}/motly-ci/neovim/bin/nvim"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export XDG_DATA_HOME="$scratch/data" XDG_CONFIG_HOME="$scratch/config" XDG_CACHE_HOME="$scratch/cache" XDG_STATE_HOME="$scratch/state"
cd "$scratch"
mkdir bin
strip -o bin/motly "$built/motly"
plain_path=$PATH
export PATH="$scratch/bin:$PATH"

try_neovim() {
  (cd "$(mktemp -d "$scratch/neovim.XXXX")" && timeout 300 "$@" --headless -n -i NONE -c "luafile $root/checks/editors/neovim.lua")
}

# First as a plugin manager loads it, without a parser. Then as it is installed.
MOTLY_PARSER=no try_neovim "$recent_neovim" --cmd "set runtimepath^=$root/editors/neovim"
"$root/editors/install" neovim
MOTLY_PARSER=yes try_neovim "$recent_neovim"
MOTLY_PARSER=yes try_neovim nvim

timeout 180 emacs --batch -f package-initialize -L "$root/editors/emacs" -l "$root/checks/editors/emacs.el" -f ert-run-tests-batch-and-exit

# Helix and Zed themselves are not run: only that their set-ups are laid out, once, as valid TOML.
"$root/editors/install" helix
"$root/editors/install" helix
mkdir macos
printf '#!/bin/sh\necho Darwin\n' > macos/uname
chmod +x macos/uname
PATH="$scratch/macos:$PATH" "$root/editors/install" helix macos
[ -s macos/runtime/grammars/motly.dylib ]
"$root/editors/install" zed "$scratch/zed"
python3 - <<'PYTHON'
import pathlib, tomllib
read = lambda path: tomllib.loads(pathlib.Path(path).read_text())
assert [language["name"] for language in read("config/helix/languages.toml")["language"]] == ["motly", "malloy"]
assert all(language["language-servers"] == ["motly"] for language in read("config/helix/languages.toml")["language"])
languages = {read(path)["name"] for path in pathlib.Path("zed/languages").glob("*/config.toml")}
assert languages == set(read("zed/extension.toml")["language_servers"]["motly"]["languages"]) == {"MOTLY", "Malloy"}
assert read("zed/languages/motly/config.toml")["grammar"] in read("zed/extension.toml")["grammars"]
PYTHON

node "$root/checks/node/textmate.js"
"$root/packaging/vscode/pack.sh" "$(node -p 'process.platform + "-" + process.arch')" bin/motly motly.vsix > /dev/null
PATH=$plain_path MOTLY_VSIX="$scratch/motly.vsix" MOTLY_BINARY="$scratch/bin/motly" \
  timeout 1200 node --test-reporter=spec "$root/checks/editors/vscode/extension.test.js"
echo "Editors: passed"
