# Shared by setup.sh and build-wasm.sh: finds a Rust toolchain that can rebuild std for wasm.
# Threads need std compiled with atomics, and no toolchain ships that.

PATH="$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

has() { command -v "$1" >/dev/null 2>&1; }

# Sets WASM_RUSTC and WASM_CARGO to the first toolchain that has the library's source.
find_wasm_toolchain() {
  for WASM_RUSTC in "$(command -v rustc)" /usr/bin/rustc; do
    WASM_CARGO="$(dirname "$WASM_RUSTC")/cargo"
    if [ -x "$WASM_RUSTC" ] && [ -x "$WASM_CARGO" ] &&
      [ -f "$("$WASM_RUSTC" --print sysroot)/lib/rustlib/src/rust/library/Cargo.toml" ]; then
      return 0
    fi
  done
  return 1
}

# Sets WASM_LINKER. Debian's compiler brings none, so any other toolchain's will do.
find_wasm_linker() {
  for WASM_LINKER in "$(rustc --print sysroot)"/lib/rustlib/*/bin/rust-lld "$(command -v wasm-ld)" /usr/bin/wasm-ld-*; do
    [ -x "$WASM_LINKER" ] && return 0
  done
  return 1
}
