#!/usr/bin/env bash
# Run the tests on a copy of the tree, built by GCC with Cython's checks and the address and
# undefined-behaviour sanitizers. Arguments go to pytest. Linux only.
set -euo pipefail
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy"
cd "$copy"
python3 -m venv .venv
CC=gcc GGDFAST_BUILD_CHECKED=1 .venv/bin/pip install -q -e ".[test]"

# Python itself is not instrumented, so the runtime must load first, and its leaks are not ours.
LD_PRELOAD="$(gcc -print-file-name=libasan.so) $(gcc -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc \
    .venv/bin/pytest -q --capture=sys "$@"
