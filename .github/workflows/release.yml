# Publishes the image for a version tag. The repository variable IMAGE holds its full name, REGISTRY/OWNER/imigate,
# on GitHub's container registry.
name: Release
on:
  push:
    tags: ["v*"]
permissions: {}
concurrency: release

jobs:
  image:
    runs-on: ubuntu-24.04
    permissions:
      contents: read
      packages: write # the image
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Build and test
        run: .ci/container --built-in
        env:
          ENGINE: docker
      - name: Push
        env:
          IMAGE: ${{ vars.IMAGE }}
          TOKEN: ${{ github.token }}
        run: |
          : "${IMAGE:?set the repository variable IMAGE}"
          docker login "${IMAGE%%/*}" --username "$GITHUB_ACTOR" --password-stdin <<< "$TOKEN"
          docker tag imigate:test "$IMAGE:$GITHUB_REF_NAME"
          docker push "$IMAGE:$GITHUB_REF_NAME"
