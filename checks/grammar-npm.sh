#!/usr/bin/env bash
# Packs the grammar for npm as a release does, and uses it without running any install script.
# Needs checks/install-editors.sh, and `npm ci` in checks/node.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

cp -R "$root/tree-sitter-motly" package
# With the local headers, node-gyp downloads nothing.
npm_config_nodedir=$(node -p 'path.resolve(process.execPath, "../..")')
export npm_config_nodedir
"$root/packaging/grammar/addon.sh" package > /dev/null
"$root/packaging/grammar/wasm.sh" package
npm pack --silent ./package > /dev/null

mkdir user
cd user
echo '{}' > package.json
npm install --silent --ignore-scripts ../*.tgz tree-sitter@0.25.1 web-tree-sitter@0.25.10 @types/node@20.19.43 @types/emscripten@1.40.1
# The runtime's own prebuild needs a newer libstdc++ than Debian 12 has.
npm rebuild --silent tree-sitter
cat > user.cts <<'TYPESCRIPT'
import assert = require("node:assert");
import Parser = require("tree-sitter");
import motly = require("tree-sitter-motly");
import web = require("web-tree-sitter");

const text = "a = <<<\n  x\n>>>\nb = [1, $a]";
const parser = new Parser();
parser.setLanguage(motly);
const tree = parser.parse(text).rootNode.toString();
assert.match(tree, /heredoc_body.*reference/);

web.Parser.init().then(async () => {
  const language = await web.Language.load(require.resolve("tree-sitter-motly/tree-sitter-motly.wasm"));
  const root = new web.Parser().setLanguage(language).parse(text)!.rootNode;
  assert.equal(root.toString(), tree);
  assert.equal(new web.Query(language, motly.HIGHLIGHTS_QUERY).captures(root)[0].name, "property");
  console.log("The grammar's npm package: passed");
});
TYPESCRIPT
"$root/checks/node/node_modules/.bin/tsc" --strict --module node16 --target es2022 user.cts
node user.cjs | grep passed
