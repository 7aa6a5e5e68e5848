# Fuzzes the C entry points, outside CI. Needs `cargo install cargo-fuzz`. With VERBOSE=1, running the target on a
# finding prints its arguments.

.PHONY: fuzz fuzz-library lint-fuzz

fuzz: fuzz-library fuzz-cli

fuzz-library:
	$(CARGO) fuzz run --sanitizer none c_abi -- -max_total_time=$(FUZZ_SECONDS) -timeout=10 -max_len=600 -len_control=0

lint: lint-fuzz

lint-fuzz:
	$(CARGO) fmt --manifest-path fuzz/Cargo.toml --check
	$(CARGO) clippy --manifest-path fuzz/Cargo.toml --target-dir $(TARGET_DIR) -- -D warnings
