# Tests each push to develop, and keeps the tracker.
# Add both jobs to the workflow whose `build` job uploads the binary, and give `gate` the line `needs: build`.
name: Push
on:
  push:
    branches: [develop]
permissions: {}

jobs:
  gate:
    runs-on: ubuntu-22.04
    permissions:
      issues: read # the witnesses in the tracker
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: imitator-ubuntu-22.04
          path: bin
      - uses: OWNER/imigate@v0.1.0
        with:
          imitator: bin/imitator-*-linux-amd64
          budget: 3m
          publish: false
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: imigate
          path: imigate-out

  # This job holds the write token, and never runs the binary under test.
  publish:
    needs: gate
    if: ${{ !cancelled() }}
    runs-on: ubuntu-22.04
    # Two publishers at once could both file one cause.
    concurrency: imigate-tracker
    permissions:
      issues: write # filing, closing and reopening
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: imigate
          path: run
      - uses: OWNER/imigate@v0.1.0
        with:
          runs: run
          branch: develop
