# Deploys main at the site's root, and each release in a folder of its own: see docs/hosting.md.
name: Pages

on:
  push:
    branches: [main]
  workflow_run:
    workflows: [Release]
    types: [completed]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

concurrency:
  group: pages

defaults:
  run:
    shell: bash

jobs:
  deploy:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - id: pages
        uses: actions/configure-pages@v6
      - uses: ./.github/actions/build
      - name: Download the releases
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          mkdir -p target/releases
          gh api --paginate "repos/$GITHUB_REPOSITORY/releases" \
            --jq '.[] | select((.draft | not) and any(.assets[]; .name | startswith("stokeslab-site-"))) | .tag_name' |
            while read -r tag; do
              gh release download "$tag" --repo "$GITHUB_REPOSITORY" --pattern 'stokeslab-site-*.zip' --dir target/releases
            done
      - name: Lay out the site
        env:
          SITE: ${{ steps.pages.outputs.base_url }}
        run: node pkg-config/pages.mjs www/dist target/releases "$SITE" target/pages
      - uses: actions/upload-pages-artifact@v5
        with:
          path: target/pages
      - id: deployment
        uses: actions/deploy-pages@v5
