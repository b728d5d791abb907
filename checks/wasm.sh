#!/usr/bin/env bash
# Builds the JavaScript library, installs it outside the checkout, and tests it and the playground.
# Needs `npm ci` in checks/node, the corpus, and what checks/install-platforms.sh installs.
set -euo pipefail

cd "$(dirname "$0")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

packaging/wasm/build "$scratch/built"

echo "== The package, as a user gets it"
mkdir "$scratch/user"
(
  cd "$scratch/user"
  echo '{ "type": "module" }' > package.json
  npm install --silent --offline --no-audit "./$(npm pack --silent "$scratch/built")"
  cat > use.ts <<'TYPESCRIPT'
import { type Finding, evaluate, lint } from "motly-wasm";
const findings: Finding[] = lint("a = true", { target: "0.9" });
console.log(findings[0].rule, JSON.stringify(evaluate(["a = 1", "b = $a"])));
TYPESCRIPT
  "$root/checks/node/node_modules/.bin/tsc" --strict --module nodenext use.ts
  [ "$(node use.js)" = 'bare-boolean {"a":1,"b":1}' ]
)
export MOTLY_WASM="$scratch/user/node_modules/motly-wasm"

echo "== The library"
node --test --test-reporter spec checks/node/library.test.js checks/node/library-limits.test.js
# The stack is about that of a browser's worker, which is half of Node's.
for compiler in --liftoff-only --no-liftoff; do
  node $compiler --stack-size=480 --test-reporter spec checks/node/library-depth.test.js
done
cargo test --quiet --locked --test wasm -- --nocapture

echo "== The playground"
playground/build "$scratch/site" "$MOTLY_WASM"
MOTLY_PLAYGROUND="$scratch/site" node --test --test-reporter spec playground/test/playground.test.js
