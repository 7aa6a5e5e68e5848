# The studies behind docs/convergence.md and docs/choosing-knots.md.

RUN_EXAMPLE = $(CARGO) run --quiet --release --package knotwork --example

.PHONY: bench bench-thinning convergence pictures

bench: bench-thinning

bench-thinning:
	$(RUN_EXAMPLE) thinning

convergence:
	$(RUN_EXAMPLE) convergence

pictures:
	$(RUN_EXAMPLE) convergence -- --plot docs/images/convergence.svg
	$(RUN_EXAMPLE) knot_picture -- docs/images/knots.svg
