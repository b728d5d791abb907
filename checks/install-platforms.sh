#!/usr/bin/env bash
# Installs, on Debian 12, what checks/wasm.sh and checks/windows.sh need.
# Debian's Rust goes into /usr/bin, behind rustup's on the PATH. Only packaging/cross-cargo calls it.
set -euo pipefail

cd "$(dirname "$0")/.."
packages=(
  rustc-web cargo-web rust-web-src
  clang-19 lld-19 llvm-19
  chromium fonts-dejavu-core
  gcc-mingw-w64-x86-64-win32 wine wine64
)
if ! dpkg -s "${packages[@]}" > /dev/null 2>&1; then
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y --no-install-recommends "${packages[@]}" > /dev/null
fi
(cd playground && npm ci --silent --ignore-scripts)
