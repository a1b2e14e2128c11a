"""Prepare the files of ``src`` for Cython, which translates many of them as one module.

Cython adds about ten thousand lines of C to every module, so we make few. Each ``src/*.pyx`` is one
of them, and includes files from the folders beside it. Those files cimport from each other by file
name, which tells a reader where a name comes from. This script copies them to a staging folder, and
there points each such line at the module that includes the named file, or blanks it if that is the
same module. No line moves, so Cython's messages have the line numbers of ``src``.
"""

import re
from pathlib import Path

PACKAGE = "ggdfast._kernels"
SOURCE = Path(__file__).parent.parent / "src"
INCLUDE = re.compile(r'^include "(\w+/\w+)\.pyx"', re.MULTILINE)
# For example `from ..bits.words cimport take`. The names may run over several lines, in brackets.
IMPORT = re.compile(
    r"^from (?:\.(?P<folder>\.\w+))?\.(?P<file>\w+) (?P<verb>c?import) (?P<names>\([^)]*\)|.*)",
    re.MULTILINE,
)


def read(path: Path) -> str:
    return path.read_text("utf-8")


def modules() -> dict[str, list[str]]:
    """The files that each module includes, in order, as ``folder/name``."""
    return {path.stem: INCLUDE.findall(read(path)) for path in sorted(SOURCE.glob("*.pyx"))}


def is_per_level(module: str) -> bool:
    return read(SOURCE / f"{module}.pyx").startswith("# build: per level\n")


def imported_file(match: re.Match[str], folder: str) -> str:
    """The ``folder/name`` that a match of IMPORT names, in a file of this folder."""
    return f"{(match['folder'] or folder).lstrip('.')}/{match['file']}"


def redirect_imports(path: Path, owners: dict[str, str]) -> str:
    folder = path.parent.name
    own_module = owners.get(f"{folder}/{path.stem}")

    def redirect(match: re.Match[str]) -> str:
        file = imported_file(match, folder)
        if file in owners and owners[file] == own_module:
            return "\n" * match[0].count("\n")
        # A file that no module includes holds inline code, which each user compiles for itself.
        target = owners.get(file, file.replace("/", "."))
        return f"from {PACKAGE}.{target} {match['verb']} {match['names']}"

    return IMPORT.sub(redirect, read(path))


def staged_files() -> dict[str, str]:
    """The text of each file that Cython reads, by its path in the package."""
    owners = {file: module for module, files in modules().items() for file in files}
    staged = {"../__init__.py": "", "__init__.py": ""}
    for path in SOURCE.glob("*/*.p[xy][dx]"):
        staged[f"{path.parent.name}/__init__.py"] = ""
        staged[f"{path.parent.name}/{path.name}"] = redirect_imports(path, owners)
    for module, files in modules().items():
        # A module's declarations are those of its files. Cython reads them before the code.
        declarations = [f'include "{file}.pxd"\n' for file in files if f"{file}.pxd" in staged]
        staged[f"{module}.pxd"] = "".join(declarations)
        staged[f"{module}.pyx"] = read(SOURCE / f"{module}.pyx")
    return staged


def stage(root: Path) -> Path:
    """Write the staged files below ``root``, and return the folder of the package."""
    package = root.joinpath(*PACKAGE.split("."))
    package.mkdir(parents=True, exist_ok=True)
    for stale in package.rglob("*.p[xy][dx]"):
        stale.unlink()
    for name, text in staged_files().items():
        (package / name).parent.mkdir(exist_ok=True)
        (package / name).write_text(text, "utf-8")
    return package


def inputs_of(package: Path, module: str) -> list[Path]:
    """The staged files that the translation of a module reads."""
    found = [package / f"{module}.pyx", package / f"{module}.pxd"]
    for path in found:  # which grows meanwhile
        names = re.findall(r'^include "(.*)"', read(path), re.MULTILINE)
        cimports = re.findall(rf"^from {PACKAGE}\.(\S+) cimport", read(path), re.MULTILINE)
        names += [name.replace(".", "/") + ".pxd" for name in cimports]
        found += [package / name for name in dict.fromkeys(names) if package / name not in found]
    return found
