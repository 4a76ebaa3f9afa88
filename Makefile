export PATH := $(CURDIR)/node_modules/.bin:$(PATH):$(HOME)/.cargo/bin
PORT ?= 8080
# Seconds for each fuzz target.
FUZZ_SECONDS ?= 60
# The release.
AGAINST ?= 30a31d5
PYTHON_SOURCES = benches/lightweaver_multilevel.py
RUFF = target/venv/bin/ruff --config pkg-config/ruff.toml

.PHONY: start build quick wasm test lint test-rust test-browser thorough fuzz bench bench-against format clean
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
	rustfmt --edition 2024 --check fuzz/targets/*.rs
	cargo clippy --all-targets -- -D warnings
	biome ci --error-on-warnings
	$(RUFF) check $(PYTHON_SOURCES)
	$(RUFF) format --check $(PYTHON_SOURCES)
	target/venv/bin/mypy --config-file pkg-config/mypy.ini $(PYTHON_SOURCES)
	pkg-config/build-wasm.sh
	tsc -p www

test-rust:
	cargo test --release

test-browser: build
	pkg-config/setup-tests.sh
	cargo build --release
	playwright test --config tests/browser

thorough: ## The seeded random tests at full size, which takes about an hour
	PROPERTY_CASES=25 cargo test --release --test physics -- --nocapture error_estimate properties ranges

fuzz: ## Search for a problem, a table or an observation that crashes the engine
	pkg-config/setup.sh
	fuzz/run.sh $(FUZZ_SECONDS)

bench: build ## Time the workloads in Chromium and natively; PATTERN picks some by name
	node benches/run.mjs "$(PATTERN)"

bench-against: wasm ## Fail if one is over 10% slower than in AGAINST: a commit, or `rayon` for rayon's own loops
	node benches/against.mjs "$(AGAINST)" "$(PATTERN)"

format:
	pkg-config/setup-tests.sh
	cargo fmt --all
	biome check --write
	$(RUFF) format $(PYTHON_SOURCES)

clean:
	rm -rf target www/dist www/wasm
