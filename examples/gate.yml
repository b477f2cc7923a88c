# Gates pushes and pull requests. Paste the lines between each pair of rules into IMITATOR's workflow: the step right
# after the one that builds, so that a failing suite loses no binary, and the two jobs after the `build` job.
# `gate` runs the binary with a token that can only read. It runs always, since a skipped job passes a required check.
# `publish` holds the token that can write, and checks nothing out, so no fork's `.imigate/` reaches it.
# No other job waits for either, so a release goes on whatever they say.
name: Build
on:
  push:
    branches: [develop]
  pull_request:
permissions: {}

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      # The repository's own steps build bin/imitator.
      # ------------------------------------------------------------
      - { uses: actions/upload-artifact@v6, with: { name: "binary-${{ runner.os }}", path: bin/imitator* } }
      # ------------------------------------------------------------
      # Its suite and its other steps follow.
  # ------------------------------------------------------------
  gate:
    needs: build
    if: always()
    runs-on: ubuntu-24.04
    permissions: { actions: read, contents: read, issues: read, pull-requests: read }
    steps:
      - uses: actions/checkout@v5
        with: { sparse-checkout: ".imigate\ntests/testcases\nbenchmarks", persist-credentials: false }
      - { uses: actions/download-artifact@v7, with: { name: binary-Linux, path: build } }
      - uses: OWNER/imigate@v0.1.2
        with: { imitator: build/imitator*, blocking: with-baseline, publish: false }
      - uses: actions/upload-artifact@v6
        if: always()
        with: { name: imigate, path: imigate-out, overwrite: true }
  publish:
    needs: gate
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    permissions: { contents: read, issues: write, pull-requests: write }
    concurrency: imigate-${{ github.event.number || 'tracker' }}
    steps:
      - { uses: actions/download-artifact@v7, with: { name: imigate, path: run } }
      - uses: OWNER/imigate@v0.1.2
        with: { runs: run, branch: develop, blocking: never }
  # ------------------------------------------------------------
