# A long campaign on the newest binary of develop, over four shards, with one merge and one publish.
# GitHub starts a schedule only from the default branch, so this file goes there.
name: Nightly
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
permissions: {}
concurrency: imigate-nightly

jobs:
  search:
    runs-on: ubuntu-24.04
    permissions:
      actions: read # the binary
      contents: read # .imigate/ and the models
      issues: read # the witnesses in the tracker
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v5
        with:
          ref: develop # a schedule would take the default branch
          persist-credentials: false
          sparse-checkout: |
            .imigate
            tests/testcases
            benchmarks
      - uses: OWNER/imigate@v0.1.2
        with:
          artifact: binary-Linux
          branch: develop
          shard: ${{ matrix.shard }}/4
          budget: 30m
          blocking: never # the merged run has the verdict
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: imigate-${{ matrix.shard }}
          path: imigate-out

  # This job holds the write token, so it checks nothing out and never runs the binary under test.
  publish:
    needs: search
    if: ${{ !cancelled() }}
    runs-on: ubuntu-24.04
    # Two publishers at once could both file one cause.
    concurrency: imigate-tracker
    permissions:
      contents: read # the newest commit of develop
      issues: write # filing, closing and reopening
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: imigate-*
          path: runs
      - uses: OWNER/imigate@v0.1.2
        with:
          runs: runs/*
          branch: develop
      - uses: actions/upload-artifact@v6
        if: ${{ !cancelled() }}
        with:
          name: merged
          path: imigate-out
