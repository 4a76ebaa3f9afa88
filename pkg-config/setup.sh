#!/usr/bin/env bash
# Installs what the build needs and is missing, and says so. With --test, also what the tests need.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh

fail() {
  echo "setup: $1" >&2
  exit 1
}

# apt_install WHAT PACKAGE...
apt_install() {
  local what=$1 sudo=
  shift
  has apt-get || fail "please install $what, then run make again"
  [ "$(id -u)" = 0 ] || sudo=sudo
  echo "setup: installing $what (${sudo:+sudo }apt-get install $*)"
  $sudo apt-get update -qq || true # One unreachable source should not stop the others.
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null ||
    fail "could not install $what; please install it, then run make again"
}

# rustup_add COMPONENT...: false where there is no rustup, or it cannot download.
rustup_add() {
  has rustup || return 1
  echo "setup: installing $* (rustup component add)"
  rustup component add "$@" 2>/dev/null
}

has npm && node -e 'const [a, b] = process.versions.node.split(".").map(Number); process.exit(a * 100 + b < 2019 ? 1 : 0)' ||
  fail "please install Node.js 20.19 or later, with npm (https://nodejs.org), then run make again"
has cc || apt_install "a C linker" build-essential

if ! find_wasm_toolchain; then
  rustup_add rust-src || apt_install "Rust with its library source (https://rustup.rs)" rustc-web cargo-web rust-web-src
  find_wasm_toolchain || fail "found no Rust toolchain with the library source; see https://rustup.rs"
fi
find_wasm_linker || apt_install "the wasm linker, lld" lld

if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
  echo "setup: installing the page's packages (npm ci)"
  npm ci --ignore-scripts
fi

if [ "${1:-}" = --test ]; then
  { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1 ||
    rustup_add clippy rustfmt || apt_install "clippy and rustfmt" rust-web-clippy rustfmt-web
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || apt_install Chromium chromium
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || apt_install Firefox firefox-esr
  has sphinx-build || apt_install "Sphinx, to try the embedding recipe" python3-sphinx
fi
