# Releases the version in Cargo.toml: publishes the image, tags a commit whose action.yml pulls that image, and
# attaches binaries to the tag, so that `imigate replay` needs no Rust.
# The repository variable IMAGE holds its full name, REGISTRY/OWNER/imigate, on GitHub's container registry.
name: Release
on: workflow_dispatch
permissions: {}
concurrency: release

jobs:
  macos:
    strategy:
      matrix:
        include:
          - { runner: macos-15, name: imigate-macos-arm64 }
          - { runner: macos-15-intel, name: imigate-macos-x86_64 }
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: read
    env:
      NAME: ${{ matrix.name }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Build and try
        run: |
          cargo build --release --locked
          target/release/imigate demo
          tar -czf "$NAME.tar.gz" -C target/release imigate
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.name }}
          path: ${{ matrix.name }}.tar.gz

  release:
    needs: macos
    runs-on: ubuntu-24.04
    permissions:
      contents: write # the tag and its binaries
      packages: write # the image
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
          fetch-depth: 0
      - name: Build and test
        run: .ci/container --built-in
        env:
          ENGINE: docker
      - uses: actions/download-artifact@v7
        with:
          pattern: imigate-macos-*
          path: ${{ runner.temp }}/binaries
          merge-multiple: true
      - name: Take the Linux binary from the tested image
        run: |
          cd "$RUNNER_TEMP"
          docker cp "$(docker create imigate:test):/usr/local/bin/imigate" imigate
          ./imigate demo
          tar -czf binaries/imigate-linux-x86_64.tar.gz imigate
      - name: Publish the image, then the tag
        env:
          IMAGE: ${{ vars.IMAGE }}
          GH_TOKEN: ${{ github.token }}
        run: |
          : "${IMAGE:?set the repository variable IMAGE}"
          tag=v$(sed -n 's/^version = "\(.*\)"$/\1/p' Cargo.toml)
          if git show-ref --quiet --tags "$tag"; then
            echo "::error::$tag exists: raise the version in Cargo.toml."
            exit 1
          fi
          docker login "${IMAGE%%/*}" --username "$GITHUB_ACTOR" --password-stdin <<< "$GH_TOKEN"
          docker tag imigate:test "$IMAGE:$tag"
          docker push "$IMAGE:$tag"

          # A runner pulls without a login, and a new package is private.
          digest=$(docker image inspect --format '{{index .RepoDigests 0}}' "$IMAGE:$tag")
          if ! DOCKER_CONFIG=$(mktemp -d) docker pull "$digest"; then
            echo "::error::$IMAGE cannot be pulled without a login: make the package public, and run this again."
            exit 1
          fi

          .ci/pin "$digest" > "$RUNNER_TEMP/action.yml"
          mv "$RUNNER_TEMP/action.yml" action.yml
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit --message "Pull the image of $tag" action.yml
          git tag "$tag"
          gh auth setup-git
          git push origin "$tag"
          gh release create "$tag" --verify-tag --generate-notes "$RUNNER_TEMP"/binaries/*
