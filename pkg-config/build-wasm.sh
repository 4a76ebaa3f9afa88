#!/usr/bin/env bash
# Builds the engines into www/wasm: `small`, for the size of an embed, and the full one for speed, as `single` and
# with `threads`.
#
#   --quick          only `single`, and no wasm-opt
#   --single         only `single`, for the Python package
#   WASM_TARGET_DIR  where cargo keeps its work (default: target/wasm)
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
{ find_wasm_toolchain && find_wasm_linker; } || {
  echo "build-wasm: no toolchain; run pkg-config/setup.sh" >&2
  exit 1
}

mode=${1:-}
quick=${mode#--single}
work=${WASM_TARGET_DIR:-target/wasm}

# For every crate: a panic is a bare trap.
common="-Zunstable-options -Cpanic=immediate-abort -Zlocation-detail=none -Zfmt-debug=none"
one_thread="-Ctarget-feature=+simd128 $common"
threaded="-Ctarget-feature=+simd128,+atomics,+bulk-memory"
for argument in --shared-memory --import-memory --max-memory=2147483648 \
  --export=__wasm_init_tls --export=__tls_size --export=__tls_align --export=__tls_base; do
  threaded+=" -Clink-arg=$argument"
done
threaded+=" $common"

# For this crate alone. In the small engine only small or #[inline] functions are inlined.
for_size="--cfg small_engine -Copt-level=2 -Cllvm-args=-unroll-runtime=false -Cllvm-args=-inline-threshold=60"
# The hot loops are written in SIMD, so the vectorizers would only lengthen the cold ones.
for_size+=" -Cno-vectorize-loops -Cno-vectorize-slp"
# Inlining before LLVM, and peeling loops, make it longer and no faster.
for_size+=" -Zinline-mir=no -Cllvm-args=-unroll-peel-max-count=0"
for_speed="-Copt-level=3"
# For wasm-opt, on the small engine. A long function compresses better apart than inside its one caller.
for_gzip="-O2 --one-caller-inline-max-function-size=30 --strip-producers --strip-target-features"

# Two engines share a directory, and so their std and dependencies. Cargo gives both modules the same path there, and
# cannot tell whose it holds. So this checksum decides when the crate is compiled, and each module is copied out.
sources=$({
  "$WASM_RUSTC" --version
  find src Cargo.toml Cargo.lock pkg-config/build-wasm.sh -type f -exec cksum {} + | sort
} | cksum)

# compile NAME DIRECTORY FEATURES RUSTFLAGS CRATE_FLAGS: writes the module to $work/modules/NAME
compile() {
  local built="$work/$2/wasm32-unknown-unknown/wasm" kept="$work/modules/$1"
  [ "$(cat "$kept/stamp" 2>/dev/null)" != "$sources" ] || return 0
  rm -rf "$kept" "$built"/.fingerprint/stokeslab-*
  RUSTC_BOOTSTRAP=1 RUSTC="$WASM_RUSTC" RUSTFLAGS="$4" \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER="$WASM_LINKER" \
    "$WASM_CARGO" rustc --lib --crate-type cdylib --no-default-features --features "$3" --profile wasm \
    --target wasm32-unknown-unknown --target-dir "$work/$2" -Zbuild-std=panic_abort,std \
    -Zbuild-std-features=optimize_for_size -- $5
  mkdir -p "$kept"
  cp "$built/stokeslab.wasm" "$kept"
  echo "$sources" >"$kept/stamp"
}

# add_glue NAME: writes www/wasm/NAME, with the glue, the module, and its size for the page's progress bar
add_glue() {
  local module="$work/modules/$1/stokeslab.wasm" folder="www/wasm/$1" passes=-O2 stamp
  stamp="$(cat "$module" pkg-config/build-wasm.sh pkg-config/bindgen/src/main.rs | cksum) $quick"
  [ "$(cat "$folder/stamp" 2>/dev/null)" != "$stamp" ] || return 0
  rm -rf "$folder"
  RUSTC="$WASM_RUSTC" "$WASM_CARGO" run --quiet --package stokeslab-bindgen --target-dir "$work/bindgen" \
    -- "$module" "$folder"
  [ "$1" != small ] || passes+=" $for_gzip"
  [ -n "$quick" ] || node_modules/.bin/wasm-opt $passes --reorder-functions-by-name --strip-debug \
    "$folder/stokeslab_bg.wasm" -o "$folder/stokeslab_bg.wasm"
  wc -c <"$folder/stokeslab_bg.wasm" >"$folder/bytes.txt"
  echo "$stamp" >"$folder/stamp"
}

build() {
  compile "$@"
  add_glue "$1"
}

if [ -n "$quick" ]; then
  # Older builds would answer with older physics. Without them, the page does everything with `single`.
  rm -rf www/wasm/small www/wasm/threads
elif [ -z "$mode" ]; then
  build small single "" "$one_thread" "$for_size"
  build threads threads threads "$threaded" "$for_speed"
fi
build single single "" "$one_thread" "$for_speed"
