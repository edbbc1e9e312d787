# Everything that must pass before a change lands.
name: ci

on: [push, pull_request]

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-24.04
    # The oldest tools that dotbench supports are Debian 12's.
    container: rust:bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
      - run: rustup component add rustfmt clippy
      - run: .ci/run
