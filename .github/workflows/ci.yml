name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      # Debian 12 with rustup. .ci/run installs Debian's own compiler, clang and browsers, which Ubuntu lacks.
      image: rust:1-bookworm
      # The browsers need more shared memory than Docker gives.
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/cache@v4
        with:
          path: ~/.cache/ringside
          key: debian-tools-${{ hashFiles('scripts/install.sh', 'Cargo.lock') }}
      - name: Trust the checkout, which the container's user does not own
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run
