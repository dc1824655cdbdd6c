EXAMPLE := polar_sc_small
IBFEC := cargo run --release --locked --quiet --

# Tests that read public reference data are ignored, and reported so, unless this names its folder.
QUICK_TESTS := cargo test --locked --no-fail-fast -- $(if $(IBFEC_REFERENCE_DATA),--include-ignored)

export PATH := $(PATH):$(CURDIR)/.venv/bin

.PHONY: demo test test-long check-test-sets lint bench fuzz example tools

# Designs, generates, co-simulates and routes a small core.
demo: tools
	$(IBFEC) inspect configs/$(EXAMPLE).toml
	$(IBFEC) generate configs/$(EXAMPLE).toml --set name=demo
	$(IBFEC) cosim hdl_out/demo/design.json --rtl hdl_out/demo
	$(IBFEC) simulate hdl_out/demo/design.json --ebn0 2:1:5
	$(IBFEC) synth hdl_out/demo/design.json --route

test:
	@sh scripts/install-tools.sh test
	$(QUICK_TESTS)

# All groups, or some: make test-long GROUP="floors routing"
test-long:
	@sh scripts/install-tools.sh test-long
	sh scripts/long-tests.sh $(GROUP)

# Fails if any test belongs to neither of the two.
check-test-sets:
	{ $(QUICK_TESTS) --list; sh scripts/long-tests.sh --list; } | sh scripts/check-test-sets.sh

lint: tools
	cargo fmt --check
	cargo clippy --locked --all-targets -- -D warnings
	cargo clippy --locked --test long -- -D warnings
	.venv/bin/ruff check tests
	.venv/bin/ruff format --check tests

# Without `peers`, which needs programs that are built elsewhere.
bench: tools
	cargo bench --locked $(addprefix --bench ,speed loss list bp ldpc layered cores fronts limits explore)

# Ten minutes for each parser.
fuzz:
	sh fuzz/run.sh

# Brings the committed core up to date. A test compares it with fresh output.
example:
	$(IBFEC) generate configs/$(EXAMPLE).toml

tools:
	@sh scripts/install-tools.sh
