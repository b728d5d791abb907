#!/usr/bin/env bash
# Installs, on Debian 12, what the builds for WebAssembly, Windows and musl need.
# Debian's Rust goes into /usr/bin, behind rustup's on the PATH. Only packaging/cross calls it.
set -euo pipefail

cd "$(dirname "$0")/.."
packages=(
  rustc-web cargo-web rust-web-src
  clang-19 lld-19 llvm-19
  musl-tools libunwind-19-dev
  chromium fonts-dejavu-core
  gcc-mingw-w64-x86-64-win32 wine wine64
)
checks/install-debian.sh --no-install-recommends "${packages[@]}"
(cd playground && npm ci --silent --ignore-scripts)
