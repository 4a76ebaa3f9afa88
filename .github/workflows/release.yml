# For a tag such as v0.1.0: attaches the site, the npm package and the wheels to its release, and publishes the packages.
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
      # Every platform's wheel takes the same script.
      - run: node pkg-config/python/build-figure.mjs
      - uses: actions/upload-artifact@v5
        with:
          name: figure
          path: pkg-config/python/stokeslab/browser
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

  wheels:
    needs: attach
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
    runs-on: ${{ matrix.runner }}
    permissions:
      contents: write
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v5
        with:
          name: figure
          path: pkg-config/python/stokeslab/browser
      - uses: actions/setup-python@v6
        with:
          python-version: "3.10"
      - uses: PyO3/maturin-action@v1
        with:
          args: --release --locked --out dist
          manylinux: "2014"
      - name: Solve and draw with the wheel
        working-directory: dist
        run: |
          pip install ./*.whl
          python -c "import stokeslab; assert stokeslab.figure(preset='ca-i-4227').result.converged"
      - run: gh release upload "$GITHUB_REF_NAME" dist/*.whl
        env:
          GH_TOKEN: ${{ github.token }}

  pypi:
    needs: wheels
    if: vars.PUBLISH_TO_PYPI == 'true'
    runs-on: ubuntu-latest
    permissions:
      contents: read
      id-token: write
    steps:
      - run: gh release download "$GITHUB_REF_NAME" --pattern '*.whl' --dir dist
        env:
          GH_TOKEN: ${{ github.token }}
      - uses: pypa/gh-action-pypi-publish@release/v1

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
