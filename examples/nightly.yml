# A long campaign on the newest binary of develop, over four shards, with one merge and one publish.
name: Nightly
on:
  schedule:
    - cron: "17 2 * * *"
  workflow_dispatch:
permissions: {}
concurrency: imigate-nightly

jobs:
  # One job picks the binary, so that all shards test the same.
  find:
    runs-on: ubuntu-22.04
    permissions:
      actions: read # the list of builds
    outputs:
      run: ${{ steps.newest.outputs.run }}
    steps:
      - id: newest
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          run=$(gh api 'repos/{owner}/{repo}/actions/artifacts?name=imitator-ubuntu-22.04&per_page=100' --jq '
            [.artifacts[] | select(.expired | not) | .workflow_run
              | select(.head_branch == "develop" and .head_repository_id == .repository_id) | .id] | max // empty')
          [ -n "$run" ] || echo "::notice::develop has no binary left: artifacts are kept for 7 days."
          echo "run=$run" >> "$GITHUB_OUTPUT"

  search:
    needs: find
    if: needs.find.outputs.run != ''
    runs-on: ubuntu-22.04
    permissions:
      actions: read # the binary
      issues: read # the witnesses in the tracker
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: imitator-ubuntu-22.04
          path: bin
          run-id: ${{ needs.find.outputs.run }}
          github-token: ${{ github.token }}
      - uses: OWNER/imigate@v0.1.0
        with:
          imitator: bin/imitator-*-linux-amd64
          shard: ${{ matrix.shard }}/4
          budget: 30m
          publish: false
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: imigate-${{ matrix.shard }}
          path: imigate-out

  # This job holds the write token, and never runs the binary under test.
  publish:
    needs: search
    if: ${{ !cancelled() && needs.search.result != 'skipped' }}
    runs-on: ubuntu-22.04
    # Two publishers at once could both file one cause.
    concurrency: imigate-tracker
    permissions:
      issues: write # filing, closing and reopening
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: imigate-*
          path: runs
      - uses: OWNER/imigate@v0.1.0
        with:
          runs: runs/*
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: merged
          path: imigate-out
