name: Desktop

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  desktop:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    env:
      # The test of the window fails, rather than skips, where it cannot run.
      FORALL_REQUIRE_ELECTRON: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Install and build
        run: npm ci
      - name: Download Electron
        run: node node_modules/electron/install.js
      - name: Test the window, on a virtual display
        if: runner.os == 'Linux'
        run: |
          sudo chown root node_modules/electron/dist/chrome-sandbox
          sudo chmod 4755 node_modules/electron/dist/chrome-sandbox
          xvfb-run --auto-servernum --server-args="-screen 0 1440x900x24" npx playwright test electron.spec
      - name: Test the window
        if: runner.os != 'Linux'
        run: npx playwright test electron.spec
      - name: Build the installers
        run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: forall-${{ runner.os }}
          path: release/forall-*
          if-no-files-found: error
