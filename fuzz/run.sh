#!/usr/bin/env bash
# Fuzzes each target for some seconds. What it learns, and any input that fails, stays in target/fuzz.
set -euo pipefail
cd "$(dirname "$0")/.."
. pkg-config/toolchain.sh
. pkg-config/install.sh

seconds=$1
out=$PWD/target/fuzz
PATH="$out/bin:$PATH"
has c++ || apt_install "a C++ compiler, for libFuzzer" g++
has cargo-fuzz || {
  echo "setup: installing cargo-fuzz in target/fuzz (cargo install)"
  cargo install cargo-fuzz --version 0.13.1 --locked --root "$out"
}

mkdir -p "$out"/corpus/{problem,table,observation,solve}
cp fuzz/seeds/problems/* "$out/corpus/problem"
cp fuzz/seeds/{tables,models}/* "$out/corpus/table"
cp fuzz/seeds/observations/* "$out/corpus/observation"
for name in problem table observation solve; do
  # A sanitizer would need a nightly compiler.
  RAYON_NUM_THREADS=1 cargo fuzz run --sanitizer none --target-dir "$out/build" "$name" \
    "$out/corpus/$name" -- \
    -max_total_time="$seconds" -timeout=20 -max_len=12000 -artifact_prefix="$out/$name-" -verbosity=0 -print_final_stats=1
done
