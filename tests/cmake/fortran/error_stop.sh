#!/usr/bin/env bash
# Without stat, a failure stops the program with its message, even from inside a print statement.
set -euo pipefail

if output=$("$1" without-stat 2>&1); then
  echo "the program did not fail" >&2
  exit 1
fi
echo "$output"
[[ $output == *'knotwork: params(2) = 99.0 lies outside'*'ERROR STOP'* && $output != *'went on'* ]]
