# Releases the version in Cargo.toml: publishes the image, and tags a commit whose action.yml pulls that image.
# The repository variable IMAGE holds its full name, REGISTRY/OWNER/imigate, on GitHub's container registry.
name: Release
on: workflow_dispatch
permissions: {}
concurrency: release

jobs:
  release:
    runs-on: ubuntu-24.04
    permissions:
      contents: write # the tag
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

          .ci/pin "$(docker image inspect --format '{{index .RepoDigests 0}}' "$IMAGE:$tag")" > "$RUNNER_TEMP/action.yml"
          mv "$RUNNER_TEMP/action.yml" action.yml
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit --message "Pull the image of $tag" action.yml
          git tag "$tag"
          gh auth setup-git
          git push origin "$tag"
