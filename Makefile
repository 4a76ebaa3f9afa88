export PATH := $(CURDIR)/node_modules/.bin:$(PATH):$(HOME)/.cargo/bin
PORT ?= 8080
# The release.
AGAINST ?= 30a31d5

.PHONY: start build quick wasm test lint test-rust test-browser bench bench-against format clean
.NOTPARALLEL:

start: build ## Build the site and serve it on this machine
	node pkg-config/serve.mjs www/dist $(PORT)

build: wasm ## Write the static site and the library to www/dist
	node pkg-config/build-site.mjs

quick: ## The same, sooner: one thread only, and no wasm-opt
	pkg-config/setup.sh
	pkg-config/build-wasm.sh --quick
	node pkg-config/build-site.mjs

wasm:
	pkg-config/setup.sh
	pkg-config/build-wasm.sh

test: lint test-rust test-browser ## Lint, types, Rust tests and browser tests

lint: ## The types include those of the wasm glue, so this builds it
	pkg-config/setup-tests.sh
	cargo fmt --all --check
	cargo clippy --all-targets -- -D warnings
	biome ci --error-on-warnings
	pkg-config/build-wasm.sh
	tsc -p www

test-rust:
	cargo test --release

test-browser: build
	pkg-config/setup-tests.sh
	cargo build --release
	playwright test --config tests/browser

bench: build ## Time the workloads in Chromium and natively; PATTERN picks some by name
	node benches/run.mjs "$(PATTERN)"

bench-against: wasm ## Fail if one is over 10% slower than in AGAINST: a commit, or `rayon` for rayon's own loops
	node benches/against.mjs "$(AGAINST)" "$(PATTERN)"

format:
	cargo fmt --all
	biome check --write

clean:
	rm -rf target www/dist www/wasm
