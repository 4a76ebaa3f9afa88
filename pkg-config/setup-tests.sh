#!/usr/bin/env bash
# Installs what the tests need beyond the build, and says so.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
. pkg-config/install.sh

pkg-config/setup.sh

{ cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 ||
  rustup_add clippy rustfmt || apt_install "clippy and rustfmt" rust-web-clippy rustfmt-web
[ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || apt_install Chromium chromium
[ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || apt_install Firefox firefox-esr
has sphinx-build || apt_install "Sphinx, to try the embedding recipe" python3-sphinx
