#!/bin/sh
# Cargo's wrapper for rustc in `make bench-against AGAINST=rayon`.
exec "$@" --cfg rayon_iterators
