"""Translate the kernels once, and compile those with vector loops once per SIMD level.

``src/a/b.pyx`` becomes the module ``ggdfast._kernels.a.b``. If its first line is
``# build: per level``, its binaries lie under ``ggdfast/_kernels/<level>/``, and
``ggdfast._kernels`` puts one level on its path at import. Every other module is compiled once.

``GGDFAST_BUILD_LEVELS=avx2`` builds the named levels alone, for a quick turnaround.
``GGDFAST_BUILD_CHECKED=1`` adds Cython's checks and the address and undefined-behaviour sanitizers.
"""

import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = "ggdfast._kernels"
SOURCE = Path("src")
CHECKED = os.environ.get("GGDFAST_BUILD_CHECKED") == "1"
STAGE = Path("build/checked" if CHECKED else "build/cython")
JOBS = os.cpu_count() or 1

LEVEL_FLAGS = {
    "baseline": [],
    "avx2": ["-mavx2", "-mbmi", "-mbmi2"],
    "avx512": [
        "-mavx512f",
        "-mavx512dq",
        "-mavx512vl",
        "-mbmi",
        "-mbmi2",
        "-mprefer-vector-width=512",
    ],
}
PER_LEVEL = "# build: per level\n"

# No contraction into FMA and no reassociation: every level must round alike.
FLAGS = ["-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"]
# Calls into Python gain nothing from -O3 and unrolling, which treble their time to compile.
SHARED_FLAGS, VECTOR_FLAGS = ["-O2"], ["-O3"]
# Where the compiler takes them (GCC), these interleave four vectors, which hides the latency of
# long polynomial chains. They change no result.
SCHEDULING = [
    "-funroll-loops",
    "-fschedule-insns",
    "-fsched-pressure",
    "--param=max-unroll-times=4",
    "--param=max-unrolled-insns=1600",
    "--param=max-average-unrolled-insns=1600",
]
QUIET = ["-Wno-maybe-uninitialized"]  # a block array is read only as far as it was filled
SANITIZERS = ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"]
MACROS = [
    ("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION"),
    # A loop vectorises only if every elementary function in it is inlined.
    ("CYTHON_INLINE", "inline __attribute__((always_inline))"),
    ("CYTHON_CLINE_IN_TRACEBACK", "0"),
]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "nonecheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "autotestdict": False,
    "binding": False,
    "always_allow_keywords": False,
    "embedsignature": True,
    "embedsignature.format": "clinic",
}


def levels() -> list[str]:
    if chosen := os.environ.get("GGDFAST_BUILD_LEVELS"):
        return chosen.split(",")
    return list(LEVEL_FLAGS) if sysconfig.get_platform().endswith("x86_64") else ["baseline"]


def stage() -> Path:
    """Copy ``src`` into a tree that matches the module names, as ``cimport`` needs."""
    root = STAGE.joinpath(*PACKAGE.split("."))
    shutil.copytree(SOURCE, root, dirs_exist_ok=True)
    for folder in [root.parent, root, *(path for path in root.iterdir() if path.is_dir())]:
        if not (folder / "__init__.py").exists():
            (folder / "__init__.py").touch()
    return root


def headers(source: Path) -> list[str]:
    """Our headers that a C file includes, directly or not."""
    names = re.findall(r'^#include "(\w+/\w+\.h)"', source.read_text("utf-8"), re.MULTILINE)
    paths = [SOURCE / name for name in names if (SOURCE / name).exists()]
    return [header for path in paths for header in (str(path), *headers(path))]


def extensions() -> list[Extension]:
    root = stage()
    translated = cythonize(
        [str(root / path.relative_to(SOURCE)) for path in sorted(SOURCE.glob("*/*.pyx"))],
        include_path=[str(STAGE)],
        compiler_directives=DIRECTIVES,
        nthreads=JOBS if sysconfig.get_platform().startswith("linux") else 0,
    )
    result = []
    for module in translated:
        name = module.name.removeprefix(PACKAGE + ".")
        pyx = SOURCE.joinpath(*name.split(".")).with_suffix(".pyx")
        for level in levels() if pyx.read_text("utf-8").startswith(PER_LEVEL) else [None]:
            # A source file per level gives each its own object file.
            source = STAGE / f"{level or 'shared'}.{name}.c"
            if not source.exists():
                source.write_text(f'#include "{Path(module.sources[0]).relative_to(STAGE)}"\n')
            result.append(
                Extension(
                    ".".join(filter(None, [PACKAGE, level, name])),
                    [str(source)],
                    depends=[*module.sources, *headers(Path(module.sources[0]))],
                    include_dirs=[str(SOURCE), numpy.get_include()],
                    define_macros=MACROS,
                    extra_compile_args=FLAGS
                    + (VECTOR_FLAGS + LEVEL_FLAGS[level] if level else SHARED_FLAGS)
                    + (["-O1", "-g1", *SANITIZERS] if CHECKED else []),
                    extra_link_args=SANITIZERS if CHECKED else [],
                )
            )
    return result


class BuildKernels(build_ext):
    """Compile in parallel, and make the level folders that an in-place build copies into."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or JOBS

    def build_extensions(self) -> None:
        command = [*self.compiler.compiler_so, "-Werror", *SCHEDULING, *QUIET]
        command += ["-fsyntax-only", "-xc", "-"]
        trial = subprocess.run(command, input=b"int x;", capture_output=True, check=False)
        for extension in self.extensions if trial.returncode == 0 else []:
            per_level = extension.name.split(".")[2] in LEVEL_FLAGS
            extension.extra_compile_args += QUIET + (
                SCHEDULING if per_level and not CHECKED else []
            )
        super().build_extensions()

    def copy_extensions_to_source(self) -> None:
        for extension in self.extensions:
            Path(*extension.name.split(".")[:-1]).mkdir(parents=True, exist_ok=True)
        super().copy_extensions_to_source()

    def get_source_files(self) -> list[str]:
        return []  # Generated C stays out of the sdist; MANIFEST.in ships src/.


setup(ext_modules=extensions(), cmdclass={"build_ext": BuildKernels})
