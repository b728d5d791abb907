#!/usr/bin/env bash
# Builds each package from the last commit, installs it outside the checkout, and uses it.
# Needs Node with its headers, libtree-sitter, pkg-config, the tools in checks/requirements.txt,
# `npm ci` in checks/node, the corpus, and what checks/install-platforms.sh installs.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# The builds share their dependencies, and skip the slow optimisation that a release gets.
export CARGO_TARGET_DIR="$root/target/packages" MOTLY_CACHE_DIR="$scratch/cache" PRE_COMMIT_HOME="$scratch/pre-commit"
export CARGO_PROFILE_RELEASE_OPT_LEVEL=0 MOTLY_PROFILE=release
# For a Git source, cargo would take an earlier commit's build of our crates for this one's.
rm -rf "$CARGO_TARGET_DIR"/release/.fingerprint/{motly,tree-sitter-motly}-*
git clone --quiet "$root" "$scratch/source"
cd "$scratch"

fails_with() {
  local expected=$1 status=0
  shift
  "$@" > output 2>&1 || status=$?
  [ "$status" = "$expected" ] || { cat output; echo "$* exited with $status, not $expected"; exit 1; }
}

try_motly() {
  echo 'a=1 a=2' > try.motly
  "$1" fmt try.motly
  [ "$(cat try.motly)" = $'a = 1\na = 2' ]
  fails_with 1 "$1" lint try.motly
  grep -q duplicate-key output
}

echo "== cargo install --git"
cargo install --quiet --locked --git "file://$scratch/source" --root from-git motly
try_motly from-git/bin/motly
from-git/bin/motly man > motly.1
man --warnings -l motly.1 2> warnings | grep -- --deny-warnings > /dev/null
[ ! -s warnings ]

echo "== The release"
source/packaging/release/build "$(node -p 'process.platform + "-" + process.arch')" "$(uname -m)-unknown-linux-musl" release
ls release/motly-*manylinux2014*musllinux_1_2*.whl > /dev/null
# Its C has been compiled with further flags, which must change no result.
shipped="$CARGO_TARGET_DIR/$(uname -m)-unknown-linux-musl/release/motly"
(cd "$root" && MOTLY_BASELINE="$shipped" CARGO_TARGET_DIR="$root/target" cargo test --quiet --locked --test compare)
source/packaging/release/pack release
(cd release && sha256sum --check --quiet SHA256SUMS)
MOTLY_RELEASE="$scratch/release" node --test --test-reporter spec "$root/checks/node/install.test.js"

echo "== crates"
mkdir crates
for crate in release/*.crate; do tar -xzf "$crate" -C crates; done
grammar=$(echo "$scratch"/crates/tree-sitter-motly-*)
# The other crates are not on crates.io yet, so their packed copies stand in.
cargo install --quiet --path crates/motly-[0-9]* --root from-crates \
  --config "patch.crates-io.tree-sitter-motly.path='$grammar'" \
  --config "patch.crates-io.motly-grammars.path='$(echo "$scratch"/crates/motly-grammars-*)'" \
  --config "patch.crates-io.motly-patterns.path='$(echo "$scratch"/crates/motly-patterns-*)'"
try_motly from-crates/bin/motly
cargo new --quiet --vcs none rust-user
cat > rust-user/src/main.rs <<'RUST'
fn main() {
    let language = tree_sitter_motly::LANGUAGE.into();
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language).unwrap();
    assert!(!parser.parse("a = <<<x>>>", None).unwrap().root_node().has_error());
    assert!(tree_sitter::Query::new(&language, tree_sitter_motly::HIGHLIGHTS_QUERY).unwrap().pattern_count() > 0);
}
RUST
(cd rust-user && cargo add --quiet tree-sitter && cargo add --quiet --path "$grammar" && cargo run --quiet --release)

echo "== wheels"
python3 -m venv python-user
python-user/bin/pip install --quiet release/*.whl release/tree_sitter_motly-*.tar.gz tree-sitter
try_motly python-user/bin/motly
python-user/bin/python - <<'PYTHON'
import tree_sitter_motly as motly
from tree_sitter import Language, Parser, Query, QueryCursor
language = Language(motly.language())
root = Parser(language).parse(b"a = <<<x>>>").root_node
assert "property" in QueryCursor(Query(language, motly.HIGHLIGHTS_QUERY)).captures(root)
PYTHON

echo "== npm"
mkdir node-user
echo '{}' > node-user/package.json
# With the local headers, node-gyp downloads nothing.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")') \
  npm install --silent --prefix node-user "$scratch"/release/*.tgz tree-sitter@0.25
try_motly node-user/node_modules/.bin/motly
MOTLY_LAUNCHER="$scratch/node-user/node_modules/.bin/motly" node --test --test-reporter spec "$root/checks/node/installed.test.js"
(cd node-user && node - <<'NODE'
const Parser = require("tree-sitter");
const motly = require("tree-sitter-motly");
const parser = new Parser();
parser.setLanguage(motly);
const captures = new Parser.Query(motly, motly.HIGHLIGHTS_QUERY).captures(parser.parse("a = <<<x>>>").rootNode);
require("node:assert").equal(captures[0].name, "property");
NODE
)

echo "== C"
make --silent -C node-user/node_modules/tree-sitter-motly install PREFIX="$scratch/prefix"
cat > c-user.c <<'C'
#include <stdio.h>
#include <tree_sitter/api.h>
#include <tree_sitter/tree-sitter-motly.h>
int main(void) {
  static char query[1 << 16];
  uint32_t length = fread(query, 1, sizeof query, stdin), offset;
  TSQueryError error;
  TSParser *parser = ts_parser_new();
  return !ts_parser_set_language(parser, tree_sitter_motly()) ||
         ts_node_has_error(ts_tree_root_node(ts_parser_parse_string(parser, NULL, "a = <<<x>>>", 11))) ||
         !length || !ts_query_new(tree_sitter_motly(), query, length, &offset, &error);
}
C
read -ra flags <<< "$(PKG_CONFIG_PATH=prefix/lib/pkgconfig pkg-config --cflags --libs tree-sitter-motly tree-sitter)"
cc c-user.c "${flags[@]}" -o c-user
LD_LIBRARY_PATH=prefix/lib ./c-user < prefix/share/tree-sitter/queries/motly/highlights.scm

echo "== pre-commit"
git init --quiet project
cd project
# pre-commit would take a change in this file for a hook's doing.
echo output >> .git/info/exclude
printf 'repos:\n- repo: %s\n  rev: %s\n  hooks: [{id: motly-fmt-check}, {id: motly-fmt}, {id: motly-lint}]\n' \
  "$scratch/source" "$(git -C "$root" rev-parse HEAD)" > .pre-commit-config.yaml
echo 'a=1' > a.motly
echo '# bar_chart {' > a.malloy
git add .
fails_with 1 pre-commit run --all-files
[ "$(grep -c 'Failed$' output)" = 3 ]
[ "$(cat a.motly)" = 'a = 1' ]
echo '# bar_chart' > a.malloy
pre-commit run --all-files

commit() {
  git add --all
  git -c user.name=test -c user.email=test@example.com commit --quiet --message "$1"
}
pre-commit install > /dev/null
printf 'languages.motly = ["*.conf"]\nstacks.live.layers = ["a.motly", "live.motly"]\n' > motly-config.motly
printf '#! url="schema.motly"\nb = 2\n' > live.motly
echo 'OPTIONAL { a = integer  b = integer }' > schema.motly
echo 'Some  prose.' > NOTES.txt
echo 'on = true' > app.conf
fails_with 0 commit "A warning in a file that only the configuration claims"
grep -q bare-boolean output
echo 'OPTIONAL { a = string  b = integer }' > schema.motly
fails_with 1 commit "A schema that its users do not meet"
grep -q 'a.motly:1' output
git rm --quiet --force schema.motly
fails_with 1 commit "No schema at all"
grep -q schema-not-found output
git reset --quiet --hard
printf 'stacks.parts.layers = ["parts/*.motly"]\n' >> motly-config.motly
mkdir parts
printf 'a {\n  b = 1\n}\n' > parts/1.motly
echo "c = \$a" > parts/2.motly
touch ./-todo.txt
fails_with 0 commit "A stack of parts, and a name with a dash"
git rm --quiet parts/1.motly
echo 'More prose.' >> NOTES.txt
fails_with 1 commit "Without a layer that another needs"
grep -q unresolved-reference output
git reset --quiet --hard
echo 'format.indent = 4' >> motly-config.motly
fails_with 1 commit "Another style"
fails_with 0 commit "Another style, with the files that the hook has rewritten"

echo "== pre-commit, with the manual's recipe for the wheel and no compiler"
git init --quiet ../wheel-project
cd ../wheel-project
sed -n '/^  - repo: local$/,/^```/p' "$root/docs/installing.md" |
  sed -e '1i repos:' -e '$d' -e "s|motly==[0-9.]*|$(echo "$scratch"/release/motly-*.whl)|" > .pre-commit-config.yaml
echo 'a=1 a=2' > a.motly
git add .
mkdir ../no-compiler
ln -s /bin/false ../no-compiler/cargo
ln -s /bin/false ../no-compiler/cc
PATH="$scratch/no-compiler:$PATH" fails_with 1 pre-commit run --all-files
grep -q 'Would reformat: a.motly' output
grep -q duplicate-key output
echo "Packages: passed"
