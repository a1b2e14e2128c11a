"""The structure of src/: which folder may use which, and how files make up the modules."""

import re
import runpy
from collections import defaultdict
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

joining = SimpleNamespace(**runpy.run_path(str(Path(__file__).parents[2] / "tools/joining.py")))
SOURCE, MODULES = joining.SOURCE, joining.modules()
FILES = sorted({f"{path.parent.name}/{path.stem}" for path in SOURCE.glob("*/*.p[xy][dx]")})
FOLDERS = """
    vector numerics bits sampling ziggurat ufunc gamma gennorm stable kalke_richter gennorm_draws
    stable_draws truncated multivariate fitting fit_search gennorm_fit stable_fit interface
""".split()  # noqa: SIM905
# A relative cimport or import, an extern block, or an include.
DEPENDENCY = re.compile(r'^\s*from \.\.(\w+)|(?:extern from|#include) "(?!numpy/)(\w+)/', re.M)


@cache
def code_of(file):
    """A file's .pxd and .pyx together, without comments and docstrings."""
    text = "\n".join(path.read_text() for path in sorted(SOURCE.glob(f"{file}.p[xy][dx]")))
    return re.sub(r'""".*?"""|#[^\n]*', "", text, flags=re.S)


@cache
def defined_in(file):
    code = re.sub(r'\[[^\]\n]*\]|\{.*\}|"[^"\n]*"', "", code_of(file))
    blocks = re.findall(r"^cp?def (enum|extern).*:\s*\n((?:(?:    .*)?\n)+)", code, re.M)
    lines = re.findall(r"^(?:c|cp|ctype)?def (?!extern|enum:)(.*)|^(\w+ =)", code, re.M)
    statements = ["".join(line) for line in lines]
    for _, block in blocks:
        statements += re.findall(r"^    (\w.*)", block, re.M)
    names = set()
    for statement in statements:
        head = re.sub(r"\(\*(\w+)\)", r"\1", statement).split("(")[0]
        names |= set(re.findall(r"(\w+)\s*(?:,|:|$)", re.sub(r"=[^,]*", "", head)))
    return names


@cache
def imported_by(file):
    """Each name that a file imports from another of ours, with that file."""
    return {
        name: joining.imported_file(match, file.partition("/")[0])
        for match in joining.IMPORT.finditer(code_of(file))
        for name in re.findall(r"\w+", match["names"])
    }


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


def test_each_file_of_code_is_in_one_module():
    included = [file for files in MODULES.values() for file in files]
    assert len(included) == len(set(included))
    assert {file for file in FILES if (SOURCE / f"{file}.pyx").exists()} <= set(included)


def test_an_import_names_the_file_that_defines_the_name():
    """Within a module the build drops these lines, so only this test keeps them true."""
    imports = [(file, *item) for file in FILES for item in imported_by(file).items()]
    assert len(imports) > 500
    assert [item for item in imports if item[1] not in defined_in(item[2])] == []


@pytest.mark.parametrize("module", MODULES)
def test_a_name_means_one_thing_in_a_module(module):
    """Cython would silently keep one of two."""
    origins = defaultdict(set)
    for file in MODULES[module]:
        for name, origin in {**imported_by(file), **dict.fromkeys(defined_in(file), file)}.items():
            origins[name].add(origin)
    assert {name: found for name, found in origins.items() if len(found) > 1} == {}


@pytest.mark.parametrize("module", MODULES)
def test_a_file_imports_the_functions_types_and_constants_that_it_uses(module):
    known = {file: defined_in(file) | set(imported_by(file)) for file in MODULES[module]}
    anywhere, missing = set().union(*known.values()), {}
    for file in MODULES[module]:
        code = re.sub(r'^\s+c?p?def [^(=\n]*\(|"[^"\n]*"', "", code_of(file), flags=re.M)
        used = set(re.findall(r"(?<![\w.])([A-Z]\w*|\w+(?=\())", code))
        if names := (used & anywhere) - known[file]:
            missing[file] = names
    assert missing == {}
