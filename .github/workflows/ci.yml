# Every push passes .ci/run on Linux, and draws the same PNG and SVG on Linux, macOS and Windows.
name: ci
on: [push, pull_request]
permissions:
  contents: read
env:
  RUSTUP_TOOLCHAIN: "1.95"
defaults:
  run:
    shell: bash

jobs:
  checks:
    runs-on: ubuntu-latest
    env:
      # The runner has this browser, and Ubuntu's Chromium is a snap that cannot read the tests' folders.
      CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component rustfmt,clippy
      - run: .ci/run

  goldens:
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - run: cargo run --locked -- check scenes --golden tests/golden --format github
      - run: cargo run --locked -- render scenes --to svg -o target/svg
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.runner }}
          path: target/svg
          if-no-files-found: error

  same-svg:
    needs: goldens
    runs-on: ubuntu-latest
    steps:
      - uses: actions/download-artifact@v8
      - run: diff --brief --recursive ubuntu-latest macos-latest
      - run: diff --brief --recursive ubuntu-latest windows-latest
