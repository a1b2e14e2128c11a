"""Put our laws and ufuncs in SciPy's place, and run the installed SciPy's tests of them.

    python tests/scipy_suite/run.py [options of pytest]

The tests that SciPy marks as extremely slow run too, since they are quick on our laws.
"""

import os
import re
import sys
import tempfile
from pathlib import Path

import pytest
import scipy
import scipy.special
import scipy.stats
from exclusions import EXCLUSIONS

import ggdfast.special
import ggdfast.stats

LAWS = ["gennorm", "halfgennorm", "levy_stable"]
UFUNCS = ["gammainc", "gammaincc", "gammaincinv", "gammainccinv"]
FILES = [
    "special/tests/test_basic.py",
    "special/tests/test_data.py",
    "special/tests/test_gammainc.py",
    "stats/tests/test_continuous.py",
    "stats/tests/test_continuous_basic.py",
    "stats/tests/test_distributions.py",
    "stats/tests/test_fast_gen_inversion.py",
    "stats/tests/test_fit.py",
    "stats/tests/test_sampling.py",
]
OURS = re.compile(r"gennorm|levy_?stable|landau_levy|gammainc", re.IGNORECASE)
FEWEST_TESTS = 200  # Fewer would mean that SciPy has moved or renamed its tests.


def describe(item):
    """Return a test's name with the laws among its parameters, which some names leave out."""
    values = item.callspec.params.values() if hasattr(item, "callspec") else ()
    inner = [part for value in values if isinstance(value, list | tuple) for part in value[:1]]
    names = [getattr(value, "name", value) for value in (*values, *inner)]
    laws = [name for name in names if isinstance(name, str) and name in LAWS]
    return " ".join([item.nodeid.partition("::")[2], *laws])


class Selection:
    """A plugin for pytest that keeps the tests of our objects, and skips the excluded ones."""

    def __init__(self):
        self.count = 0

    @pytest.hookimpl(tryfirst=True)
    def pytest_collection_modifyitems(self, items):
        items[:] = [item for item in items if OURS.search(describe(item))]
        self.count = len(items)
        for item in items:
            for pattern, reason in EXCLUSIONS.items():
                if re.search(pattern, describe(item)):
                    item.add_marker(pytest.mark.skip(reason=reason))


def main():
    for name in LAWS:
        for module in (scipy.stats, scipy.stats.distributions):
            setattr(module, name, getattr(ggdfast.stats, name))
    for name in UFUNCS:
        setattr(scipy.special, name, getattr(ggdfast.special, name))
    os.environ["SCIPY_XSLOW"] = "1"
    root, selection = Path(scipy.__file__).parent, Selection()
    options = [
        "-q",
        "--assert=plain",
        "-c",
        os.devnull,
        f"--rootdir={root}",
        f"--confcutdir={root}",
    ]
    options += ["-p", "no:cacheprovider", "--disable-warnings"]
    options += [str(root / name) for name in FILES]
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["HYPOTHESIS_STORAGE_DIRECTORY"] = scratch
        status = pytest.main([*options, *sys.argv[1:]], [selection])
    if status == 0 and selection.count < FEWEST_TESTS:
        return f"only {selection.count} of SciPy's tests were found"
    return status


if __name__ == "__main__":
    sys.exit(main())
