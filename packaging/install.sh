#!/bin/sh
# Usage: install.sh [--no-build] REPOSITORY VERSION FOLDER
#
# Puts motly into FOLDER. REPOSITORY is the URL of motly's repository, and VERSION a tag, a branch or
# a full commit hash. If that has a release for this platform, its binary is fetched and verified.
# Otherwise motly is built with cargo, and kept under MOTLY_BUILDS for the next time.
# With --no-build, the commit that would be built is printed instead.
set -eu

fail() {
  printf 'error: %s\n' "$1" >&2
  exit 1
}

# Prints a name such as `linux-x64`.
platform() {
  case $(uname -s) in
    Linux) system=linux ;;
    Darwin) system=darwin ;;
    MINGW* | MSYS* | CYGWIN*) system=win32 ;;
    *) system=other ;;
  esac
  case $(uname -m) in
    x86_64 | amd64) echo "$system-x64" ;;
    aarch64 | arm64) echo "$system-arm64" ;;
    *) echo "$system-other" ;;
  esac
}

download() {
  curl --fail --silent --show-error --location --retry 2 --connect-timeout 20 --max-time 300 --proto-redir =https \
    --output "$scratch/$1" "${repository%.git}/releases/download/$version/$1"
}

checksum() {
  if command -v sha256sum > /dev/null; then sha256sum; else shasum -a 256; fi | cut -d ' ' -f 1
}

# A release that fails its check is an error, and no reason to build instead.
unpack_verified() {
  download SHA256SUMS || fail "the release $version has no SHA256SUMS, so nothing was installed"
  expected=$(awk -v name="$archive" '$2 == name { print $1 }' "$scratch/SHA256SUMS")
  [ -n "$expected" ] || fail "SHA256SUMS does not list $archive, so nothing was installed"
  [ "$(checksum < "$scratch/$archive")" = "$expected" ] || fail "$archive has the wrong checksum, so nothing was installed"
  tar -xzf "$scratch/$archive" -C "$scratch" "$name"
}

# A branch moves, so builds are kept by commit. Of an annotated tag's two lines, the last has the commit.
find_commit() {
  if printf %s "$version" | grep -Eqx '[0-9a-f]{40}'; then
    commit=$version
  else
    git ls-remote -- "$repository" "refs/heads/$version" "refs/tags/$version" "refs/tags/$version^{}" > "$scratch/refs" ||
      fail "cannot read the repository $repository"
    commit=$(tail -n 1 "$scratch/refs" | cut -f 1)
    [ -n "$commit" ] || fail "$repository has no tag or branch $version; a commit needs its full hash"
  fi
}

build() {
  kept=${MOTLY_BUILDS:-${XDG_CACHE_HOME:-$HOME/.cache}/motly/builds}/$commit
  if [ ! -x "$kept/bin/$name" ]; then
    command -v cargo > /dev/null || fail "$version has no $archive, and building it needs Rust's cargo"
    echo "Building motly, since $version has no $archive" >&2
    # In a shared target folder, cargo can take another commit's binary for this one's.
    cargo install --quiet --locked --git "$repository" --rev "$commit" --root "$kept" --target-dir "$scratch/target" motly
  fi
  cp "$kept/bin/$name" "$scratch"
}

may_build=true
if [ "${1:-}" = --no-build ]; then
  may_build=false
  shift
fi
if [ $# != 3 ] || [ -z "$2" ]; then
  echo "usage: install.sh [--no-build] REPOSITORY VERSION FOLDER" >&2
  exit 2
fi
repository=${1%/} version=$2 folder=$3
archive=motly-$(platform).tar.gz
case $archive in
  motly-win32-*) name=motly.exe ;;
  *) name=motly ;;
esac
command -v curl > /dev/null || fail "curl is not installed"
mkdir -p "$folder"
# On the folder's own disk, so that one rename replaces an old motly.
scratch=$(mktemp -d "$folder/.motly-XXXXXX")
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' HUP INT TERM

if download "$archive" 2> "$scratch/cause"; then
  unpack_verified
else
  echo "No release binary: $(tail -n 1 "$scratch/cause")" >&2
  find_commit
  $may_build || { echo "$commit" && exit; }
  build
fi
installed=$("$scratch/$name" --version) || fail "the binary does not run here, so nothing was installed"
mv -f "$scratch/$name" "$folder/$name"
echo "Installed $installed in $folder" >&2
