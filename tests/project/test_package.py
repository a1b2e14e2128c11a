"""Importing, the self-check, the examples and the generated code."""

import doctest
import importlib
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import mpmath
import pytest

import ggdfast as gf
from ggdfast import _self_check as self_check

from extras import EXTRAS, import_extra

ROOT = Path(__file__).parents[2]


def python(code, **options):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=False, **options
    )


@pytest.mark.extras  # Only a library that is installed could be loaded.
def test_import_is_light():
    loaded = python("import sys, ggdfast, ggdfast.special; print(*sys.modules)").stdout.split()
    assert "ggdfast.special" in loaded and not {"scipy", "dask", "numba", *EXTRAS} & set(loaded)


@pytest.mark.parametrize("library", ["torch", "jax"])
def test_a_missing_library_says_what_to_install(library, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    monkeypatch.delitem(sys.modules, f"ggdfast.{library}", raising=False)
    with pytest.raises(ImportError, match=rf"install the extra, ggdfast\[{library}\]"):
        importlib.import_module(f"ggdfast.{library}")


def test_unbuilt_tree_says_what_to_run(tmp_path):
    shutil.copytree(
        Path(gf.__file__).parent,
        tmp_path / "ggdfast",
        ignore=shutil.ignore_patterns("*.so", "*.pyd"),
    )
    assert "pip install -e ." in python("import ggdfast", cwd=tmp_path).stderr


def test_unknown_simd_level():
    result = python("import ggdfast", env={**os.environ, "GGDFAST_SIMD": "neon"})
    assert "GGDFAST_SIMD must be one of" in result.stderr


@pytest.mark.parametrize(("stretch", "status"), [(1, 0), (1.01, 1)])
def test_self_check_fails_on_a_wrong_law(stretch, status, monkeypatch, capsys):
    row = next(self_check.default_rows())
    row = row._replace(size=2 * 10**6, peer=row.draw, statistic=lambda x: stretch * x)
    monkeypatch.setattr(self_check, "rows", lambda: [row])
    assert self_check.main() == status
    assert gf.simd_level() in capsys.readouterr().out


DOCUMENTED = [
    getattr(module, name) for module in (gf, gf.special, gf.stats) for name in module.__all__
]
DOCUMENTED += [member for name, member in vars(gf.Generator).items() if not name.startswith("_")]
DOCUMENTED += [gf.dask.default_rng, gf.stats.gennorm.fit, gf.stats.multivariate_gennorm.fit]
DOCUMENTED += [gf.stats.levy_stable.logpdf_and_grad]


@pytest.mark.parametrize(
    "thing", DOCUMENTED, ids=lambda thing: getattr(thing, "__name__", type(thing).__name__)
)
def test_docstring_examples(thing):
    example = doctest.DocTestParser().get_doctest(thing.__doc__, {}, "example", None, 0)
    result = doctest.DocTestRunner().run(example)
    assert result.attempted and not result.failed


PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
RECIPES = ROOT / "docs/recipes.md"
PICTURES = runpy.run_path(str(ROOT / "tools/pictures.py"))


def find(pattern, page):
    return re.findall(pattern, page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


PROGRAMS = {page: blocks for page in PAGES if (blocks := find(r"^```python\n(.*?)^```", page))}


@pytest.mark.parametrize("page", [p for p in PROGRAMS if p != RECIPES], ids=lambda page: page.name)
def test_pages(page, monkeypatch):
    """Run the Python blocks, which assert what they claim."""
    monkeypatch.setattr(gf.stats.levy_stable, "parameterization", "S1")
    namespace = {}
    for block in PROGRAMS[page]:
        exec(block, namespace)


def test_no_python_block_escapes_the_tests():
    """One would if its fence were indented, had no language, or spelled it in another way."""
    assert ROOT / "README.md" in PROGRAMS
    for page in PAGES:
        languages = find(r"^ *(?:```|~~~)([^\n]*)", page)[::2]
        assert languages.count("python") == len(PROGRAMS.get(page, [])), page.name
        for language in languages:
            assert re.fullmatch(r"python|cython|sh|text|\{\w+\}.*", language), page.name


def test_links():
    links = [page.parent / to for page in PAGES for to in find(r"\]\((?!\w+://)([^)#]+)", page)]
    assert RECIPES in links
    assert not [link for link in links if not link.exists()]


def recipe_cases():
    for name, program in PICTURES["recipes"]().items():
        needs = [library for library in EXTRAS if f"import {library}" in program]
        yield pytest.param(name, needs, id=name, marks=[pytest.mark.extras] if needs else [])


@pytest.mark.parametrize(("name", "needs"), list(recipe_cases()))
def test_recipes(name, needs):
    """Each program runs alone, asserts what it claims, and makes one figure."""
    for library in needs:
        import_extra(library)
    with PICTURES["plotted"](name):
        assert len(plt.get_fignums()) == 1


def test_every_recipe_has_its_picture():
    names = PICTURES["recipes"]()
    assert len(names) == len(PROGRAMS[RECIPES])
    assert {path.name for path in ROOT.glob("docs/pictures/*.png")} == {"laws.png", *names}


def test_the_picture_of_the_laws_can_be_redrawn(tmp_path):
    PICTURES["draw"]("laws.png", tmp_path)
    assert plt.imread(tmp_path / "laws.png").std() > 0


@pytest.mark.parametrize("module", ["special", "stats"])
def test_the_api_reference_is_complete(module):
    """These two pages list their names one by one, to give each a readable signature."""
    page = (ROOT / f"docs/api/{module}.rst").read_text(encoding="utf-8")
    assert sorted(re.findall(r"autofunction:: (\w+)", page)) == sorted(getattr(gf, module).__all__)


@pytest.mark.parametrize("script", ["coefficients.py", "stubs.py"])
def test_generated_code_is_current(script):
    with mpmath.workdps(15):  # a script may raise the precision
        generated = runpy.run_path(str(ROOT / "tools" / script))["generated"]()
    assert generated
    for path, text in generated.items():
        assert (ROOT / path).read_text() == text


def test_dir_shows_the_public_names_alone():
    assert dir(gf) == sorted([*gf.__all__, "dask", "special", "stats"])
    assert not [name for name in dir(gf) if name.startswith("_")]
