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
      - uses: actions/checkout@v7
      - name: Install musl
        if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y musl-tools
      - name: Build and try the binary
        run: |
          rustup target add ${{ matrix.target }}
          pipx install "$(grep '^maturin' checks/requirements.txt | tr -d '\r')"
          packaging/release/build ${{ matrix.platform }} ${{ matrix.target }} release
      - name: Build the grammar's Node binding
        run: |
          platform=${{ matrix.platform }}
          packaging/grammar/addon.sh tree-sitter-motly "${platform#*-}"
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: |
            tree-sitter-motly/prebuilds
            release

  web:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - name: Build the JavaScript library and the playground
        run: |
          rustup target add wasm32-unknown-unknown
          sudo apt-get update && sudo apt-get install -y clang-19 llvm-19
          packaging/wasm/build "$RUNNER_TEMP/motly-wasm"
          MOTLY_WASM="$RUNNER_TEMP/motly-wasm" node --test checks/node/library.test.js
          npm pack "$RUNNER_TEMP/motly-wasm"
          playground/build site "$RUNNER_TEMP/motly-wasm"
      - uses: actions/upload-artifact@v7
        with:
          name: wasm
          path: motly-wasm-*.tgz
      - uses: actions/upload-pages-artifact@v5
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
        uses: actions/deploy-pages@v5

  packages:
    needs: [binaries, web]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          path: ${{ runner.temp }}/built
          merge-multiple: true
      - name: Pack everything
        run: |
          sudo apt-get update && sudo apt-get install -y clang-19 lld-19 wasi-libc
          pip install "$(grep '^build' checks/requirements.txt)"
          cp -R "$RUNNER_TEMP/built/tree-sitter-motly/prebuilds" tree-sitter-motly
          cp "$RUNNER_TEMP"/built/motly-wasm-*.tgz "$RUNNER_TEMP/built/release"
          packaging/release/pack "$RUNNER_TEMP/built/release"
      - name: Draft the release
        if: github.ref_type == 'tag'
        run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes "$RUNNER_TEMP"/built/release/*
        env:
          GH_TOKEN: ${{ github.token }}
