#!/usr/bin/env bash
# Usage: checks/install-debian.sh [--no-install-recommends] PACKAGE...
#
# Installs Debian's packages, unless all of them are there.
set -euo pipefail

options=()
if [ "${1:-}" = --no-install-recommends ]; then
  options=("$1")
  shift
fi
if ! dpkg -s "$@" > /dev/null 2>&1; then
  apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
  "${apt[@]}" update
  "${apt[@]}" install -y "${options[@]}" "$@" > /dev/null
fi
