#!/usr/bin/env bash
# Builds the JavaScript library, installs it outside the checkout, and tests it and the playground.
# Needs `npm ci` in checks/node, the corpus, and what checks/install-platforms.sh installs.
set -euo pipefail

cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

packaging/wasm/build "$scratch/built"

echo "== The package, as a user gets it"
cp -r checks/node/setups/project "$scratch/user"
(
  cd "$scratch/user"
  echo '{}' > package.json
  npm install --silent --offline --no-audit "./$(npm pack --silent "$scratch/built")"
)
(cd checks/node/setups && npm ci --silent --ignore-scripts --no-audit)
MOTLY_PROJECT="$scratch/user" node --test --test-reporter spec checks/node/library-setups.test.js
export MOTLY_WASM="$scratch/user/node_modules/motly-wasm"

echo "== The library"
node --test --test-reporter spec checks/node/library{,-layers,-loader,-limits}.test.js
# The stack is about that of a browser's worker, which is half of Node's.
for compiler in --liftoff-only --no-liftoff; do
  node $compiler --stack-size=480 --test-reporter spec checks/node/library-depth.test.js
done
cargo test --quiet --locked --test wasm -- --nocapture

echo "== The playground"
playground/build "$scratch/site" "$MOTLY_WASM"
MOTLY_PLAYGROUND="$scratch/site" node --test --test-reporter spec playground/test/playground.test.js
