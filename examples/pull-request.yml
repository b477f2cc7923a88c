# Gates pull requests against the binary of their base commit.
# The build job uploads nothing on a pull request, so add these steps to the end of that job, after `bin/imitator` exists.
name: Pull request
on:
  pull_request:
    branches: [develop]
permissions: {}
concurrency:
  group: pull-request-${{ github.event.number }}
  cancel-in-progress: true

jobs:
  build:
    runs-on: ubuntu-22.04
    permissions:
      contents: read
      actions: read # the base commit's artifact
      issues: read # the witnesses in the tracker
      pull-requests: read # the changed files
    steps:
      # The repository's own steps come first.

      - name: Fetch the base commit's binary
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          for run in $(gh run list --commit "$BASE" --event push --json databaseId --jq '.[].databaseId'); do
            gh run download "$run" --name imitator-ubuntu-22.04 --dir baseline && exit
          done
          echo "No binary of $BASE is left: artifacts are kept for 7 days. The corpus and the tracker stand in for it."

      - uses: OWNER/imigate@v0.1.0
        with:
          imitator: bin/imitator
          baseline: baseline/imitator-*-linux-amd64
          publish: false

      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v6
        with:
          name: imigate
          path: imigate-out

  # This job holds the write token, and never runs the binary under test.
  # On a fork's pull request the token is read-only, and the step summary is all there is.
  comment:
    needs: build
    if: ${{ !cancelled() }}
    runs-on: ubuntu-22.04
    permissions:
      pull-requests: write # the comment
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: imigate
          path: run
      - uses: OWNER/imigate@v0.1.0
        # The build job carries the verdict.
        continue-on-error: true
        with:
          runs: run
