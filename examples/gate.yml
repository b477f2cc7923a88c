# Gates pushes and pull requests. Paste the lines between the two rules into IMITATOR's workflow, after the last step
# of its `build` job. The first two keep the binary. `gate` runs it with a token that can only read, and `publish`
# holds the token that can write. No other job waits for either, so a release goes on whatever they say.
name: Build
on:
  push:
    branches: [develop]
  pull_request:
permissions: {}

jobs:
  build:
    runs-on: ubuntu-22.04
    steps:
      # The repository's own steps come first.
      # ------------------------------------------------------------
      - uses: actions/upload-artifact@v6
        with: { name: "binary-${{ runner.os }}", path: bin/imitator* }
  gate:
    needs: build
    runs-on: ubuntu-22.04
    permissions: { actions: read, contents: read, issues: read, pull-requests: read }
    steps:
      - uses: actions/download-artifact@v7
        with: { name: binary-Linux }
      - uses: OWNER/imigate@v0.1.1
        with: { imitator: imitator*, blocking: with-baseline, publish: false }
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with: { name: imigate, path: imigate-out }
  publish:
    needs: gate
    if: ${{ !cancelled() && needs.gate.result != 'skipped' }}
    runs-on: ubuntu-22.04
    permissions: { contents: read, issues: write, pull-requests: write }
    concurrency: imigate-${{ github.event.number || 'tracker' }}
    steps:
      - uses: actions/download-artifact@v7
        with: { name: imigate, path: run }
      - uses: OWNER/imigate@v0.1.1
        with: { runs: run, branch: develop, blocking: never }
      # ------------------------------------------------------------
