"""The direction of the dependencies between the folders of src/."""

import re
from pathlib import Path

import pytest

SOURCE = Path(__file__).parents[2] / "src"
FOLDERS = ["vector", "numerics", "bits", "sampling", "ufunc", "gamma", "gennorm", "stable"]
FOLDERS += ["fitting", "interface"]
# A relative cimport or import, an extern block, or an include.
DEPENDENCY = re.compile(r'^\s*from \.\.(\w+)|(?:extern from|#include) "(?!numpy/)(\w+)/', re.M)


def test_every_folder_has_a_place_in_the_order():
    assert sorted(FOLDERS) == sorted(path.name for path in SOURCE.iterdir() if path.is_dir())


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_uses_only_those_before_it(folder):
    allowed = set(FOLDERS[: FOLDERS.index(folder) + 1])
    for path in (SOURCE / folder).iterdir():
        text = path.read_text()
        assert {"".join(names) for names in DEPENDENCY.findall(text)} <= allowed, path.name
        assert not re.search(r"^(from|c?import) (ggdfast|\.\.\.)", text, re.M), path.name


def test_pxd_names_are_unique():
    """Cython confuses two .pxd files of the same name."""
    names = [path.name for path in SOURCE.glob("*/*.pxd")]
    assert len(names) == len(set(names))
