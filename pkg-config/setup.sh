#!/usr/bin/env bash
# Checks the build's tools and their versions. It installs what it can and says so, or names the one thing to do.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
. pkg-config/install.sh

on_macos() { [ "$(uname -s)" = Darwin ]; }

# The versions are Vite's. WSL has Windows's programs on its PATH, and their npm would install packages for Windows.
check_node() {
  local found=none how="from https://nodejs.org/en/download"
  [ -z "${WSL_DISTRO_NAME:-}" ] || how="inside WSL, $how"
  if has node; then found=$(node --version); fi
  { at_least 22.12 "$found" || { at_least 20.19 "$found" && ! at_least 21.0 "$found"; }; } ||
    fail "the build needs Node.js 20.19 or 22.12 and later, and found $found. Install the LTS version $how, then run make again"
  { has npm && [ ! -e "$(command -v npm).cmd" ]; } ||
    fail "found no npm for this system. Install Node.js with npm $how, then run make again"
}

# A Mac has a `cc` even where it has no compiler.
install_c_linker() {
  ! on_macos || fail "found no C linker. Run 'xcode-select --install', then run make again"
  apt_install "a C linker" build-essential
}

# Leaves the default toolchain as it is.
rustup_pinned() {
  has rustup || return 1
  echo "setup: installing Rust $PINNED_RUST (rustup toolchain install)"
  rustup toolchain install "$PINNED_RUST" --profile minimal --component rust-src --no-self-update
}

# Only Debian 11 and 12 have this package.
apt_rust() {
  has apt-cache && grep -qs '^ID=debian' "${OS_RELEASE:-/etc/os-release}" || return 1
  apt_update
  at_least "$OLDEST_RUST" "$(LC_ALL=C apt-cache policy rustc-web | grep Candidate:)" &&
    apt_install "Rust with its library source" rustc-web cargo-web rust-web-src
}

install_rust() {
  { is_recent_rust rustc && rustup_add rust-src && find_wasm_toolchain; } ||
    { rustup_pinned && find_wasm_toolchain; } || { apt_rust && find_wasm_toolchain; } && return
  local need
  need="the build needs Rust $OLDEST_RUST or later with rust-src, and found $(rustc --version 2>/dev/null || echo none)"
  ! has rustup || fail "$need. Once online, run 'rustup toolchain install $PINNED_RUST -c rust-src', then run make again"
  fail "$need. Install it with the command at https://rustup.rs, then run make again"
}

install_wasm_linker() {
  ! on_macos || fail "found no wasm linker. Run 'brew install lld', then run make again"
  apt_install "the wasm linker, lld" lld
}

check_node
cc --version >/dev/null 2>&1 || install_c_linker
find_wasm_toolchain || install_rust
find_wasm_linker || install_wasm_linker

if [ ! node_modules/.package-lock.json -nt package-lock.json ]; then
  echo "setup: installing the page's packages (npm ci)"
  npm ci --ignore-scripts
fi
