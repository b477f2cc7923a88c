name: imigate
description: Tests a build of IMITATOR on random models, and keeps one issue with a minimal counterexample for each cause.
branding:
  icon: shield
  color: blue
inputs:
  imitator:
    description: The binary under test, as a path or a glob. It is the only input needed.
  baseline:
    description: The binary of the base commit, as a path or a glob, or `none`. By default the Action finds it among the artifacts.
  artifact:
    description: The names of the artifacts that hold Linux builds. The default is `binary-Linux imitator-ubuntu-22.04`. Without `imitator`, the newest build of `branch` is tested.
  diff:
    description: The change under test, as a file with a unified diff, or `none`. By default the Action fetches it.
  fail-on:
    description: finding, slowdown to fail also on more time or memory, or change to fail also on any other difference from the baseline. The default is finding.
  blocking:
    description: When the verdict fails the step. always, never, or with-baseline, under which findings fail it only if there is a baseline or a fixed bug is back. The default is always.
  runs:
    description: In place of `imitator`, folders of finished runs to merge and publish, as one glob on each line.
  config:
    description: A YAML configuration, or a `.val` file.
  check:
    description: The checks to run, separated by commas or spaces. The default is all.
  seed:
    description: The seed. The default comes from the commit, and on a schedule or a manual start from the run.
  budget:
    description: How long to run. The default is 60s, and 20m on a schedule.
  max-models:
    description: Stop each check after this many models.
  jobs:
    description: Analyses at a time. The default is the number of cores.
  shard:
    description: I/N, to take the I-th of every N models.
  executor:
    description: auto, snapshot or spawn. The default is auto.
  changed:
    description: Source files of IMITATOR whose checks to favour. Those of the diff that the Action fetches are added.
  corpus:
    description: The folder of known witnesses. The default is `corpus` if it exists, else the shipped corpus.
  examples:
    description: Folders of the repository's own models, one on each line, or `none`. The default is `tests/testcases` and `benchmarks`, where the workspace has them.
  tracker:
    description: Whether the witnesses in the gate's own issues join the corpus. The default is true.
  out:
    description: The folder for the reports. The default is imigate-out.
  publish:
    description: auto, true or false. With auto, a pull request gets a comment and the tracked branch files issues.
  token:
    description: The token for GitHub's API. The binary under test never gets it.
    default: ${{ github.token }}
  repo:
    description: The repository of the issues, as OWNER/NAME. The default is this one.
  api-url:
    description: The address of GitHub's API. The default is the runner's.
  author:
    description: Further logins whose issues are the gate's own.
  branch:
    description: The branch whose runs file, close and reopen issues. The default is the default branch.
  max-issues:
    description: The most issues that are opened in a day, and that stay open for old bugs. Regressions are counted apart. The default is 5.
  dry-run:
    description: Whether to say what would be published, and change nothing. The default is false.
outputs:
  verdict:
    description: pass, fail, bad-input or untested.
  new:
    description: The number of new causes.
  regressed:
    description: The number of fixed causes that are back.
  known:
    description: The number of known causes that were met.
  flaky:
    description: The number of causes that do not always reproduce.
  verdicts:
    description: The number of conclusive verdicts.
  seed:
    description: The seed that was used.
  out:
    description: The folder of the run.
  report:
    description: The path of report.json.
  junit:
    description: The path of junit.xml.
  summary:
    description: The path of summary.md.
  html:
    description: The path of report.html.
runs:
  using: docker
  image: Dockerfile
