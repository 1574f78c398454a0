name: CI

on:
  push:
    branches: [main]
  pull_request:
  merge_group:

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      # One version, because the compile-fail tests hold the compiler's wording.
      - run: rustup toolchain install 1.95.0 --profile minimal --component clippy,rustfmt --target thumbv6m-none-eabi
      - run: CHROMIUM=$(command -v google-chrome) bash .ci/run
        env:
          RUSTUP_TOOLCHAIN: 1.95.0
