#!/usr/bin/env bash
# Ctrl-C and `exit` inside a progress function must unwind Octave as usual, and not abort it.
# The arguments are the command that starts Octave.
set -euo pipefail

fit="knotwork.fit([0 3 4 7; 0 -1 1 2], 'Knots', 'optimal', 'Progress', @progress)"

status=0
"$@" --eval "function stop = progress(~, ~), exit(7); end; $fit" || status=$?
[ "$status" -eq 7 ]

output=$("$@" --eval "
  function stop = progress(~, ~), kill(getpid(), SIG().INT); pause(30); stop = false; end
  unwind_protect, $fit; disp('went on');
  unwind_protect_cleanup, disp(knotwork.arclength(knotwork.fit([0 3; 0 4]))); end") || true
[ "$output" = 5 ]
