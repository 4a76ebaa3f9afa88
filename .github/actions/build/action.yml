name: Build
description: Writes the site and the library to www/dist.

runs:
  using: composite
  steps:
    - uses: actions/setup-node@v6
      with:
        node-version: 24
        cache: npm
    # The wasm build uses unstable flags, which any release of Rust may change. See also pkg-config/toolchain.sh.
    - run: |
        rustup toolchain install 1.95.0 --profile minimal --component rust-src --no-self-update
        rustup default 1.95.0
      shell: bash
    - uses: actions/cache@v5
      with:
        path: |
          ~/.cargo/registry
          target/wasm
        key: wasm-${{ hashFiles('Cargo.lock', 'pkg-config/*.sh') }}
    - run: make build
      shell: bash
