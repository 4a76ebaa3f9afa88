# Shared by setup.sh and build-wasm.sh: finds a Rust toolchain that can rebuild std for wasm.
# Threads need std compiled with atomics, and no toolchain ships that. macOS runs this in bash 3.2.

# The first Rust with -Cpanic=immediate-abort. The crate alone needs only the rust-version in Cargo.toml.
OLDEST_RUST=1.92
# What the workflows build with, and what setup.sh installs where Rust is too old.
PINNED_RUST=1.95.0

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

has() { command -v "$1" >/dev/null 2>&1; }

# at_least MAJOR.MINOR TEXT: whether the first version in TEXT is that one or a later one.
at_least() {
  local pattern='([0-9]+)\.([0-9]+)'
  [[ $2 =~ $pattern ]] && ((BASH_REMATCH[1] * 1000 + BASH_REMATCH[2] >= ${1%.*} * 1000 + ${1#*.}))
}

is_recent_rust() { at_least "$OLDEST_RUST" "$("$1" --version 2>/dev/null)"; }

# Sets WASM_RUSTC and WASM_CARGO to the first toolchain that is recent enough and has the library's source.
find_wasm_toolchain() {
  local IFS=$'\n'
  for WASM_RUSTC in $(type -ap rustc) "${RUSTUP_HOME:-$HOME/.rustup}/toolchains/$PINNED_RUST"-*/bin/rustc; do
    WASM_CARGO="${WASM_RUSTC%/*}/cargo"
    if is_recent_rust "$WASM_RUSTC" && [ -x "$WASM_CARGO" ] &&
      [ -f "$("$WASM_RUSTC" --print sysroot)/lib/rustlib/src/rust/library/Cargo.toml" ]; then
      return 0
    fi
  done
  return 1
}

# Sets WASM_LINKER. Debian's and Homebrew's compilers bring none, so another toolchain's will do, or LLVM's.
find_wasm_linker() {
  local IFS=$'\n'
  for WASM_LINKER in {"$("$WASM_RUSTC" --print sysroot)","$(rustc --print sysroot 2>/dev/null)"}/lib/rustlib/*/bin/rust-lld \
    $(type -p $(compgen -c wasm-ld)); do
    [ -x "$WASM_LINKER" ] && return 0
  done
  return 1
}
