# The knotwork command. Its tests are part of `cargo test --workspace`.

RUST_TEST_PACKAGES += python3-ezdxf
FUZZ_SECONDS ?= 600

.PHONY: lint lint-cli bench bench-cli pictures hero-picture fuzz-cli

lint: lint-cli

lint-cli:
	@$(NEED) flake8
	flake8 --max-line-length 110 cli/tests
	rustfmt --check --edition 2024 cli/fuzz/fuzz_targets/*.rs

bench: bench-cli

bench-cli:
	$(CARGO) bench --quiet --package knotwork-cli --bench million_points

pictures: hero-picture

hero-picture:
	$(CARGO) run --quiet --package knotwork-cli --example naca | \
		$(CARGO) run --quiet --package knotwork-cli -- fit - --output docs/images/hero.svg

# Needs `cargo install cargo-fuzz`. Without a sanitizer it runs on stable Rust; the command has no unsafe code.
fuzz-cli:
	cd cli && for target in points drawing; do \
		$(CARGO) fuzz run --sanitizer none --debug-assertions $$target -- \
			-max_total_time=$(FUZZ_SECONDS) -max_len=2500 -timeout=25 || exit; \
	done
