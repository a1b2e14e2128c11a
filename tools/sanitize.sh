#!/usr/bin/env bash
# Run the tests on a copy of the tree, built by GCC with Cython's checks and the address and
# undefined-behaviour sanitizers. If the first argument is `thread`, run the tests of races under
# ThreadSanitizer instead. Other arguments go to pytest. Linux only.
set -euo pipefail
checked=1 runtime=libasan.so
if [ "${1:-}" = thread ]; then
    checked=thread runtime=libtsan.so
    set -- tests/interfaces/test_races.py "${@:2}"
fi
cd "$(dirname "$0")/.."
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
git ls-files -z --cached --others --exclude-standard | xargs -0 cp --parents -t "$copy"
cd "$copy"
python3 -m venv .venv
CC=gcc GGDFAST_BUILD_CHECKED=$checked .venv/bin/pip install -q -e ".[test]"

# Python itself is not instrumented, so the runtime must load first, and its leaks are not ours.
# GCC 12's runtime can hang a child that is forked just after a thread ends, even in plain Python.
LD_PRELOAD="$(gcc -print-file-name=$runtime) $(gcc -print-file-name=libstdc++.so)" \
    ASAN_OPTIONS=detect_leaks=0:allocator_may_return_null=1 PYTHONMALLOC=malloc \
    TSAN_OPTIONS=halt_on_error=1 OPENBLAS_NUM_THREADS=1 \
    .venv/bin/pytest -q --capture=sys \
    --deselect "tests/sampling/test_threads.py::test_child_processes[fork]" "$@"
