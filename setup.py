"""Translate the kernels once, and compile those with vector loops once per SIMD level.

``src/a/b.pyx`` becomes the module ``ggdfast._kernels.a.b``. If its first line is
``# build: per level``, its binaries lie under ``ggdfast/_kernels/<level>/``, and
``ggdfast._kernels`` puts one level on its path at import. Every other module is compiled once.

``GGDFAST_BUILD_LEVELS=avx2`` builds the named levels alone, for a quick turnaround.
``GGDFAST_BUILD_CHECKED=1`` adds Cython's checks and the address and undefined-behaviour sanitizers,
and ``GGDFAST_BUILD_CHECKED=thread`` adds the checks and ThreadSanitizer.
``GGDFAST_BUILD_PLAIN_C=1`` makes GCC and Clang compile the plain C that MSVC gets.
``CC=clang-cl`` chooses that compiler on Windows.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import numpy
from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

PACKAGE = "ggdfast._kernels"
SOURCE = Path("src")
SANITIZERS = {
    "1": ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"],
    "thread": ["-fsanitize=thread"],
}.get(os.environ.get("GGDFAST_BUILD_CHECKED", ""), [])
CHECKED = bool(SANITIZERS)
PLAIN_C = os.environ.get("GGDFAST_BUILD_PLAIN_C") == "1"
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
# A loop vectorises only if every elementary function in it is inlined.
INLINING = ["-DCYTHON_INLINE=inline __attribute__((always_inline))"]

# MSVC and clang-cl share these. Warning 4146 is about negating an unsigned number, as masks do.
WINDOWS_FLAGS = ["/O2", "/std:c11", "/utf-8", "/wd4146", "/DCYTHON_INLINE=__forceinline"]
MSVC_FLAGS = ["/fp:precise", "/FIvector/no_contraction.h"]
MSVC_LEVEL_FLAGS = {"baseline": [], "avx2": ["/arch:AVX2"], "avx512": ["/arch:AVX512"]}

MACROS = [("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION"), ("CYTHON_CLINE_IN_TRACEBACK", "0")]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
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
    """The SIMD levels of the machine that the build is for, which need not be this one."""
    if chosen := os.environ.get("GGDFAST_BUILD_LEVELS"):
        return chosen.split(",")
    platform = sysconfig.get_platform()
    if platform.startswith("macosx"):
        named = re.findall(r"-arch\s+(\S+)", os.environ.get("ARCHFLAGS", ""))
        machines = set(named or [platform.rpartition("-")[2]])
        # macOS enables the AVX-512 registers only at their first use, so CPUID cannot choose them.
        return ["baseline", "avx2"] if machines & {"x86_64", "universal2"} else ["baseline"]
    if platform.startswith("win"):
        native = "x64" if platform == "win-amd64" else platform
        is_x86_64 = os.environ.get("VSCMD_ARG_TGT_ARCH", native) == "x64"
    else:
        # MinGW is left out, because GCC does not align the stack of Windows for AVX.
        is_x86_64 = platform.endswith(("-x86_64", "-amd64")) and sys.maxsize > 2**32
    return list(LEVEL_FLAGS) if is_x86_64 else ["baseline"]


def compile_flags(compiler: str, level: str | None) -> list[str]:
    """The flags of a module at a level, or of one that all levels share.

    ``compiler`` is "msvc", "clang-cl", "gcc", or "clang" for any other that takes GCC's main flags.
    """
    if compiler == "msvc":
        return WINDOWS_FLAGS + MSVC_FLAGS + MSVC_LEVEL_FLAGS[level or "baseline"]
    instructions = LEVEL_FLAGS[level or "baseline"]
    if sysconfig.get_platform().startswith("macosx") and compiler == "clang":
        # A universal build compiles for both machines at once, and ARM would refuse these flags.
        instructions = [word for flag in instructions for word in ("-Xarch_x86_64", flag)]
    flags = FLAGS + (VECTOR_FLAGS if level else SHARED_FLAGS) + instructions
    if compiler == "clang-cl":
        return WINDOWS_FLAGS + [f"/clang:{flag}" for flag in [*flags, "-fwrapv"]]
    if CHECKED:
        flags += ["-O1", "-g1", *SANITIZERS]
    if compiler == "gcc":
        flags += QUIET + (SCHEDULING if level and not CHECKED else [])
    return flags if PLAIN_C else flags + INLINING


def level_of(extension: Extension) -> str | None:
    folder = extension.name.removeprefix(PACKAGE + ".").partition(".")[0]
    return folder if folder in LEVEL_FLAGS else None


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
                translation = Path(module.sources[0]).relative_to(STAGE).as_posix()
                source.write_text(f'#include "{translation}"\n')
            result.append(
                Extension(
                    ".".join(filter(None, [PACKAGE, level, name])),
                    [str(source)],
                    depends=[*module.sources, *headers(Path(module.sources[0]))],
                    include_dirs=[str(SOURCE), numpy.get_include()],
                    define_macros=MACROS + ([("GGDFAST_PLAIN_C", "1")] if PLAIN_C else []),
                    extra_link_args=SANITIZERS,
                )
            )
    return result


class BuildKernels(build_ext):
    """Compile in parallel, and make the level folders that an in-place build copies into."""

    def finalize_options(self) -> None:
        super().finalize_options()
        self.parallel = self.parallel or JOBS

    def prepare_compiler(self) -> str:
        """Set the compiler up, and return its name for ``compile_flags``."""
        if self.compiler.compiler_type == "msvc":
            if not self.compiler.initialized:
                self.compiler.initialize(self.plat_name)  # before the threads race to do it
            if "clang-cl" not in os.environ.get("CC", ""):
                return "msvc"
            self.compiler.cc = os.environ["CC"]  # setuptools itself ignores CC on Windows
            return "clang-cl"
        command = [*self.compiler.compiler_so, "-Werror", *SCHEDULING, *QUIET]
        command += ["-fsyntax-only", "-xc", "-"]
        trial = subprocess.run(command, input=b"int x;", capture_output=True, check=False)
        return "gcc" if trial.returncode == 0 else "clang"

    def build_extensions(self) -> None:
        compiler = self.prepare_compiler()
        for extension in self.extensions:
            extension.extra_compile_args = compile_flags(compiler, level_of(extension))
            if self.compiler.compiler_type == "msvc":
                # Modules with the same last name would write one import library at the same time.
                extension.extra_link_args = [f"/IMPLIB:{Path(self.build_temp, extension.name)}.lib"]
        super().build_extensions()

    def copy_extensions_to_source(self) -> None:
        for extension in self.extensions:
            Path(*extension.name.split(".")[:-1]).mkdir(parents=True, exist_ok=True)
        super().copy_extensions_to_source()

    def get_source_files(self) -> list[str]:
        return []  # Generated C stays out of the sdist; MANIFEST.in ships src/.


if __name__ == "__main__":
    setup(ext_modules=extensions(), cmdclass={"build_ext": BuildKernels})
