#!/usr/bin/env bash
# Installs what the build needs and is missing, and says so.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
. pkg-config/install.sh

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
