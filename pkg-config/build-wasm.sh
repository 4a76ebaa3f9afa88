#!/usr/bin/env bash
# Builds the engine twice, into www/wasm/single and www/wasm/threads.
#
#   --quick          only the one-thread build, and no wasm-opt
#   WASM_TARGET_DIR  where cargo keeps its work (default: target/wasm)
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
{ find_wasm_toolchain && find_wasm_linker; } || {
  echo "build-wasm: no toolchain; run pkg-config/setup.sh" >&2
  exit 1
}

quick=${1:-}
work=${WASM_TARGET_DIR:-target/wasm}

# Cargo goes by modification times, which say nothing about work that another checkout left here.
if [ "$(cat "$work/checkout" 2>/dev/null)" != "$PWD" ]; then
  rm -rf "$work"/*/wasm32-unknown-unknown/wasm/.fingerprint/stokeslab-*
  mkdir -p "$work"
  echo "$PWD" >"$work/checkout"
fi

# For the size of an embed: a panic is a bare trap, and only small or #[inline] functions are inlined.
# Against plain opt-level 3, these save a fifth of the download at about the same speed.
small="-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none"
small_engine="-Cllvm-args=-unroll-runtime=false -Cllvm-args=-inline-threshold=60"

# build NAME FEATURES RUSTFLAGS
build() {
  local module="$work/$1/wasm32-unknown-unknown/wasm/stokeslab.wasm" folder="www/wasm/$1"
  RUSTC_BOOTSTRAP=1 RUSTC="$WASM_RUSTC" RUSTFLAGS="$3 $small" \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$WASM_LINKER" \
    "$WASM_CARGO" rustc --lib --crate-type cdylib --no-default-features --features "$2" --profile wasm \
    --target wasm32-unknown-unknown --target-dir "$work/$1" -Zbuild-std=panic_abort,std \
    -Zbuild-std-features=optimize_for_size -- $small_engine

  local stamp
  stamp="$(cat "$module" pkg-config/build-wasm.sh pkg-config/bindgen/src/main.rs | cksum) $quick"
  [ "$(cat "$folder/stamp" 2>/dev/null)" != "$stamp" ] || return 0
  rm -rf "$folder"
  RUSTC="$WASM_RUSTC" "$WASM_CARGO" run --quiet --package stokeslab-bindgen --target-dir "$work/bindgen" \
    -- "$module" "$folder"
  [ -n "$quick" ] || node_modules/.bin/wasm-opt -O2 --reorder-functions-by-name --strip-debug \
    "$folder/stokeslab_bg.wasm" -o "$folder/stokeslab_bg.wasm"
  echo "$stamp" >"$folder/stamp"
}

build single "" "-Ctarget-feature=+simd128"

if [ -n "$quick" ]; then
  # An older threaded build would answer with older physics. Without one, the page runs on one thread.
  rm -rf www/wasm/threads
else
  flags="-Ctarget-feature=+simd128,+atomics,+bulk-memory"
  for argument in --shared-memory --import-memory --max-memory=2147483648 \
    --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base; do
    flags+=" -Clink-arg=$argument"
  done
  build threads threads "$flags"
fi
