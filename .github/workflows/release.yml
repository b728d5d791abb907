# A tag such as v0.1.0 builds every package and attaches them to a draft release.
# It also publishes the playground on GitHub Pages.
# Publishing the packages to the registries is a separate, deliberate step: see docs/development.md.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  binaries:
    strategy:
      matrix:
        include:
          - { runner: ubuntu-24.04, target: x86_64-unknown-linux-musl, platform: linux-x64 }
          - { runner: ubuntu-24.04-arm, target: aarch64-unknown-linux-musl, platform: linux-arm64 }
          - { runner: macos-15, target: x86_64-apple-darwin, platform: darwin-x64 }
          - { runner: macos-15, target: aarch64-apple-darwin, platform: darwin-arm64 }
          - { runner: windows-2025, target: x86_64-pc-windows-msvc, platform: win32-x64 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      # The Linux binary is static, so its wheel suits glibc and musl alike.
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          manylinux: ${{ runner.os == 'Linux' && 'musllinux_1_2' || 'off' }}
          args: --release --locked --out dist ${{ runner.os == 'Linux' && '--compatibility manylinux2014 musllinux_1_2' || '' }}
      - name: Try the binary
        run: |
          mkdir staged
          cp target/${{ matrix.target }}/release/motly${{ runner.os == 'Windows' && '.exe' || '' }} LICENSE staged
          staged/motly fmt --check examples
          staged/motly lint examples
          staged/motly man > staged/motly.1
          tar -czf motly-${{ matrix.platform }}.tar.gz -C staged .
      - name: Build the grammar's Node binding
        run: |
          platform=${{ matrix.platform }}
          packaging/grammar/addon.sh tree-sitter-motly "${platform#*-}"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: |
            tree-sitter-motly/prebuilds
            dist/*.whl
            motly-*.tar.gz

  web:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: Build the JavaScript library and the playground
        run: |
          rustup target add wasm32-unknown-unknown
          sudo apt-get update && sudo apt-get install -y clang-19 llvm-19
          packaging/wasm/build "$RUNNER_TEMP/motly-wasm"
          MOTLY_WASM="$RUNNER_TEMP/motly-wasm" node --test checks/node/library.test.js
          npm pack "$RUNNER_TEMP/motly-wasm"
          playground/build site "$RUNNER_TEMP/motly-wasm"
      - uses: actions/upload-artifact@v4
        with:
          name: wasm
          path: motly-wasm-*.tgz
      - uses: actions/upload-pages-artifact@v3
        with:
          path: site

  playground:
    needs: web
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      id-token: write
      pages: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v4

  packages:
    needs: [binaries, web]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: ${{ runner.temp }}/built
          merge-multiple: true
      - name: Pack everything
        run: |
          cargo package --workspace --locked
          mkdir release
          cp target/package/*.crate "$RUNNER_TEMP"/built/*.{tar.gz,tgz} "$RUNNER_TEMP"/built/dist/*.whl release
          (cd editors/vscode && npm ci)
          builds=()
          for archive in release/motly-*.tar.gz; do
            platform=$(basename "$archive" .tar.gz | cut -d- -f2-)
            mkdir -p "binaries/$platform"
            tar -xzf "$archive" -C "binaries/$platform" --exclude motly.1
            builds+=("$platform=$(echo "binaries/$platform"/motly*)")
            packaging/vscode/pack.sh "$platform" "binaries/$platform"/motly* "release/motly-$platform.vsix"
          done
          node packaging/npm/assemble.js npm "${builds[@]}"
          cp -R "$RUNNER_TEMP/built/tree-sitter-motly/prebuilds" tree-sitter-motly
          sudo apt-get update && sudo apt-get install -y clang-19 lld-19 wasi-libc
          packaging/grammar/wasm.sh tree-sitter-motly
          npm pack --pack-destination release ./npm/* ./tree-sitter-motly
          pipx run build --sdist --outdir release tree-sitter-motly
          (cd editors/vscode && npm run package -- --out ../../release)
      - name: Draft the release
        if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes release/*
        env:
          GH_TOKEN: ${{ github.token }}
