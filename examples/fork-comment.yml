# Optional: gives a fork's pull request its comment too. It goes on the default branch.
# It checks out and runs nothing of the fork's, treats the fork's reports as text, and has no right to issues.
name: Comment on forks
on: # zizmor: ignore[dangerous-triggers]
  workflow_run:
    workflows: [workflow] # the name of the workflow that holds the gate
    types: [completed]
permissions: {}

jobs:
  comment:
    if: ${{ github.event.workflow_run.head_repository.full_name != github.repository }}
    runs-on: ubuntu-24.04
    permissions:
      actions: read # the reports
      pull-requests: write # the comment
    steps:
      - uses: actions/download-artifact@v7
        with:
          name: imigate
          path: run
          run-id: ${{ github.event.workflow_run.id }}
          github-token: ${{ github.token }}
      - uses: OWNER/imigate@v0.1.2
        with:
          runs: run
          blocking: never
