#!/usr/bin/env bash
# Usage: checks/windows.sh [TEST-FILTER...]
#
# Builds the binary and its tests for Windows, and runs those of the command line under Wine.
# Needs what checks/install-platforms.sh installs.
set -euo pipefail

cd "$(dirname "$0")/.."
export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}/windows" CARGO_PROFILE_DEV_DEBUG=false
target=x86_64-pc-windows-gnu
# Those left out start hundreds of processes, which is slow here, or need the names of environment
# variables to keep their case.
[ $# -gt 0 ] || set -- cli:: report:: workspace:: lsp:: diff::{causes,languages,projects,reports} \
  --skip every_documented_example --skip the_bad_example_of_each_rule --skip a_proxy_is_for_its_own_scheme

tests=$(packaging/cross $target cargo test --quiet --locked --no-run --test main --message-format json-render-diagnostics |
  sed -n 's/.*"executable":"\([^"]*main-[^"]*\)".*/\1/p')
[ -f "$tests" ]

scratch=$(mktemp -d)
# With Mono and Gecko turned off, Wine does not offer to download them.
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$scratch"' EXIT
wine wineboot --init > "$scratch/log" 2>&1 || { cat "$scratch/log"; exit 1; }
x86_64-w64-mingw32-gcc -shared -Wall -Wextra -Werror checks/windows/bcryptprimitives.c \
  -o "$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"

# Without being told where the snapshots are, insta asks cargo. Wine 8 can lose a pipe when two
# threads start processes at once.
INSTA_WORKSPACE_ROOT="Z:$PWD" INSTA_UPDATE=no MOTLY_THREADS=1 \
  timeout 30m wine "$tests" --test-threads 1 "$@" 2>&1 < /dev/null | tee "$scratch/log"
grep -Eq '^test result: ok\. [1-9]' "$scratch/log"
