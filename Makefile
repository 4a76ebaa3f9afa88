export PATH := $(CURDIR)/node_modules/.bin:$(PATH):$(HOME)/.cargo/bin
PORT ?= 8080
# Seconds for each fuzz target.
FUZZ_SECONDS ?= 60
# The release.
AGAINST ?= 30a31d5
PYTHON_SOURCES = pkg-config/python benches docs/export_lightweaver.py
VENV = $(CURDIR)/target/venv/bin
RUFF = $(VENV)/ruff --config pkg-config/ruff.toml
PYTEST = $(VENV)/pytest --config-file pkg-config/pytest.ini --rootdir .

.PHONY: start build quick wasm wheel test lint test-rust test-python test-browser thorough fuzz bench bench-against format clean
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

wheel: wasm ## Write the Python package to target/wheels, and install it in target/venv
	pkg-config/setup-tests.sh
	rm -rf target/wheels
	PATH="$(VENV):$$PATH" pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir target/wheels .
	$(VENV)/pip install --quiet --disable-pip-version-check --no-deps --force-reinstall target/wheels/*.whl

test: lint test-rust test-python test-browser ## Lint, types, and the tests in Rust, in Python and in browsers

lint: ## The types include those of the wasm glue, so this builds it
	pkg-config/setup-tests.sh
	cargo fmt --all --check
	rustfmt --edition 2024 --check fuzz/targets/*.rs
	cargo clippy --all-targets -- -D warnings
	cargo clippy --package stokeslab-python -- -D warnings
	biome ci --error-on-warnings
	$(RUFF) check
	$(RUFF) format --check
	$(VENV)/mypy --config-file pkg-config/mypy.ini $(PYTHON_SOURCES)
	pkg-config/build-wasm.sh
	tsc -p www

test-rust:
	cargo test --release

test-python: wheel
	cargo build --release
	$(PYTEST) -m "not thorough"

test-browser: build wheel
	cargo build --release
	playwright test --config tests/browser

thorough: wheel ## The seeded random tests at full size, and pip's builds from source, which takes over an hour
	$(PYTEST) -m thorough
	PROPERTY_CASES=25 cargo test --release --test physics -- --nocapture error_estimate properties ranges

fuzz: ## Search for a problem, a table or an observation that crashes the engine
	pkg-config/setup.sh
	fuzz/run.sh $(FUZZ_SECONDS)

bench: build wheel ## Time the workloads in Chromium and natively; PATTERN picks some by name
	node benches/run.mjs "$(PATTERN)"

bench-against: wasm ## Fail if one is over 10% slower than in AGAINST: a commit, or `rayon` for rayon's own loops
	node benches/against.mjs "$(AGAINST)" "$(PATTERN)"

format:
	pkg-config/setup-tests.sh
	cargo fmt --all
	biome check --write
	$(RUFF) format

clean:
	rm -rf target www/dist www/wasm pkg-config/python/stokeslab/browser
