# For a tag such as v0.1.0: attaches the site and the npm package to its release, and publishes the package.
# See docs/hosting.md.
name: Release

on:
  push:
    tags: ["v[0-9]*"]

env:
  GH_REPO: ${{ github.repository }}

jobs:
  attach:
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: ./.github/actions/build
      # npm takes a package from a workflow only if the package names that workflow's repository.
      - run: npm pkg set repository.type=git "repository.url=git+$GITHUB_SERVER_URL/$GITHUB_REPOSITORY.git"
      - run: node pkg-config/release.mjs "$GITHUB_REF_NAME" target/release-files
      - name: Attach the files
        env:
          GH_TOKEN: ${{ github.token }}
        # A release that was made on GitHub's pages is there before this runs.
        run: |
          if gh release view "$GITHUB_REF_NAME" >/dev/null 2>&1; then
            gh release upload "$GITHUB_REF_NAME" target/release-files/*
          else
            gh release create "$GITHUB_REF_NAME" target/release-files/* --verify-tag --generate-notes
          fi

  npm:
    needs: attach
    # A fork does not own the package.
    if: vars.PUBLISH_TO_NPM == 'true'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: gh release download "$GITHUB_REF_NAME" --pattern '*.tgz'
        env:
          GH_TOKEN: ${{ github.token }}
      - run: npm publish ./stokeslab-*.tgz --tag ${{ contains(github.ref_name, '-') && 'next' || 'latest' }}
