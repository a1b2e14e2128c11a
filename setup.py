"""Translate each module of ``src`` once, and compile those with vector loops once per SIMD level.

``src/name.pyx`` becomes ``ggdfast._kernels.name``. If its first line is ``# build: per level``, its
binaries lie under ``ggdfast/_kernels/<level>/``, and ``ggdfast._kernels`` puts one level on its
path at import. tools/joining.py says how a module is put together from the files that it includes.

pip builds in new folders each time, so file dates cannot tell what has changed. Instead the C files
and binaries are kept in ``build/``, each with a digest of all that it was made from.

``GGDFAST_BUILD_LEVELS=avx2`` builds the named levels alone, for a quick turnaround.
``GGDFAST_BUILD_CHECKED=1`` adds Cython's checks and the address and undefined-behaviour sanitizers,
and ``GGDFAST_BUILD_CHECKED=thread`` adds the checks and ThreadSanitizer.
``GGDFAST_BUILD_PLAIN_C=1`` makes GCC and Clang compile the plain C that MSVC gets.
``CC=clang-cl`` chooses that compiler on Windows.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import Cython
import numpy
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

sys.path.insert(0, str(Path(__file__).parent / "tools"))
import joining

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

# No contraction into FMA and no reassociation: every level must round alike.
FLAGS = ["-g0", "-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"]
# Calls into Python gain nothing from -O3 and unrolling, which treble their time to compile. The
# modules that spend all their time in other modules' loops need even less.
SHARED_FLAGS, VECTOR_FLAGS = ["-O2"], ["-O3"]
CHEAP_FLAGS, CHEAP_MODULES = ["-O1"], ("fits", "foundation")
# Where the compiler takes them (GCC), these interleave two vectors, which hides the latency of long
# polynomial chains. No flag below changes a result.
SCHEDULING = [
    "-funroll-loops",
    "-fschedule-insns",
    "-fsched-pressure",
    "--param=max-unroll-times=2",
    "--param=max-unrolled-insns=800",
    "--param=max-average-unrolled-insns=800",
]
# These stop GCC from copying whole functions, and long loop bodies for the last few values.
FEW_COPIES = [
    "-fno-ipa-cp-clone",
    "-fno-inline-functions",
    "--param=max-completely-peeled-insns=40",
]
# Only after eight lanes do enough values remain for a second, narrower copy of each loop to pay.
NO_NARROW_LOOPS = ["--param=vect-epilogues-nomask=0"]
# Every x86-64 processor renames registers and reorders instructions itself.
OUT_OF_ORDER = ["-fno-rename-registers", "-fno-schedule-insns2"]
# Intel's Skylake family decodes a jump slowly if it crosses a 32-byte boundary. That would cost the
# entries for one value, which are mostly checks, up to a sixth of their speed.
PADDED_JUMPS, PADDED_MODULE = ["-Wa,-mbranches-within-32B-boundaries"], "draws"
QUIET = ["-Wno-maybe-uninitialized"]  # a block array is read only as far as it was filled
# A loop vectorises only if every elementary function in it is inlined.
INLINING = ["-DCYTHON_INLINE=inline __attribute__((always_inline))"]

# MSVC and clang-cl share these. Warning 4146 is about negating an unsigned number, as masks do.
WINDOWS_FLAGS = ["/O2", "/std:c11", "/utf-8", "/wd4146", "/DCYTHON_INLINE=__forceinline"]
MSVC_FLAGS = ["/fp:precise", "/FIvector/no_contraction.h"]
MSVC_LEVEL_FLAGS = {"baseline": [], "avx2": ["/arch:AVX2"], "avx512": ["/arch:AVX512"]}

MACROS = [("NPY_NO_DEPRECATED_API", "NPY_2_0_API_VERSION"), ("CYTHON_CLINE_IN_TRACEBACK", "0")]
# Cython frees little, so the garbage collector would only add a fifth to its time.
RUN_CYTHON = "import gc; gc.disable(); from Cython.Compiler.Main import setuptools_main as m; m()"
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


def loop_flags(level: str) -> list[str]:
    """GCC's further flags for a module that is built per level."""
    flags = SCHEDULING + FEW_COPIES + ([] if level == "avx512" else NO_NARROW_LOOPS)
    return flags + OUT_OF_ORDER if sysconfig.get_platform().endswith("x86_64") else flags


def compile_flags(compiler: str, level: str | None, module: str = "") -> list[str]:
    """The flags of a module at a level, or of one that all levels share.

    ``compiler`` is "msvc", "clang-cl", "gcc", or "clang" for any other that takes GCC's main flags.
    """
    if compiler == "msvc":
        return WINDOWS_FLAGS + MSVC_FLAGS + MSVC_LEVEL_FLAGS[level or "baseline"]
    instructions = LEVEL_FLAGS[level or "baseline"]
    if sysconfig.get_platform().startswith("macosx") and compiler == "clang":
        # A universal build compiles for both machines at once, and ARM would refuse these flags.
        instructions = [word for flag in instructions for word in ("-Xarch_x86_64", flag)]
    effort = VECTOR_FLAGS if level else CHEAP_FLAGS if module in CHEAP_MODULES else SHARED_FLAGS
    flags = FLAGS + effort + instructions
    if compiler == "clang-cl":
        return WINDOWS_FLAGS + [f"/clang:{flag}" for flag in [*flags, "-fwrapv"]]
    if CHECKED:
        flags += ["-O1", "-g1", *SANITIZERS]
    if compiler == "gcc":
        flags += QUIET + (loop_flags(level) if level and not CHECKED else [])
    return flags + INLINING if level and not PLAIN_C else flags


def level_of(extension: Extension) -> str | None:
    folder = extension.name.split(".")[-2]
    return folder if folder in LEVEL_FLAGS else None


def module_of(extension: Extension) -> str:
    return extension.name.rpartition(".")[2]


def extensions() -> list[Extension]:
    # A source file for each level gives each its own object file. The build writes it.
    return [
        Extension(
            ".".join(filter(None, [joining.PACKAGE, level, module])),
            [str(STAGE / f"{level or 'shared'}.{module}.c")],
            include_dirs=[str(SOURCE), numpy.get_include()],
            define_macros=MACROS + ([("GGDFAST_PLAIN_C", "1")] if PLAIN_C else []),
            extra_link_args=SANITIZERS,
        )
        for module in joining.modules()
        for level in (levels() if joining.is_per_level(module) else [None])
    ]


def make_unless_kept(
    product: Path, inputs: list[Path], settings: object, make: Callable[[], object]
) -> None:
    """Call ``make``, unless the product was last made from the same inputs and settings."""
    digest = hashlib.sha256(repr((settings, sys.version, numpy.__version__)).encode())
    for path in inputs:
        digest.update(path.read_bytes())
    record = product.with_name(product.name + ".sha256")
    if product.exists() and record.exists() and record.read_text() == digest.hexdigest():
        return
    record.unlink(missing_ok=True)
    make()
    record.write_text(digest.hexdigest())


def translate(package: Path, module: str) -> Path:
    """Turn a staged module into a C file, and return that."""
    c_file = package / f"{module}.c"
    directives = ",".join(f"{name}={value}" for name, value in DIRECTIVES.items())
    command = [sys.executable, "-c", RUN_CYTHON, "-X", directives, "-I", str(STAGE)]
    make_unless_kept(
        c_file,
        joining.inputs_of(package, module),
        (directives, Cython.__version__),
        lambda: subprocess.run([*command, str(package / f"{module}.pyx")], check=True),
    )
    return c_file


def translate_all(jobs: int) -> dict[str, Path]:
    package, modules = joining.stage(STAGE), list(joining.modules())
    with ThreadPoolExecutor(jobs) as pool:
        return dict(zip(modules, pool.map(lambda m: translate(package, m), modules), strict=True))


def headers(source: Path) -> list[Path]:
    """Our headers that a C file includes, directly or not."""
    names = re.findall(r'^#include "(\w+/\w+\.h)"', source.read_text("utf-8"), re.MULTILINE)
    paths = [SOURCE / name for name in names if (SOURCE / name).exists()]
    return [header for path in paths for header in (path, *headers(path))]


class BuildKernels(build_ext):
    """Translate and compile what has changed, in parallel."""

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
        return "gcc" if self.accepts([*loop_flags("baseline"), *QUIET]) else "clang"

    def accepts(self, flags: list[str]) -> bool:
        with tempfile.TemporaryDirectory() as folder:
            command = [*self.compiler.compiler_so, "-Werror", *flags]
            command += ["-c", "-o", os.path.join(folder, "trial.o"), "-xc", "-"]
            trial = subprocess.run(command, input=b"int x;", capture_output=True, check=False)
        return trial.returncode == 0

    def build_extensions(self) -> None:
        self.translations = translate_all(int(self.parallel))
        compiler = self.prepare_compiler()
        for extension in self.extensions:
            level, module = level_of(extension), module_of(extension)
            extension.extra_compile_args = compile_flags(compiler, level, module)
            if module == PADDED_MODULE and compiler == "gcc" and self.accepts(PADDED_JUMPS):
                extension.extra_compile_args += PADDED_JUMPS
            if self.compiler.compiler_type == "msvc":
                # Modules with the same last name would write one import library at the same time.
                extension.extra_link_args = [f"/IMPLIB:{Path(self.build_temp, extension.name)}.lib"]
        super().build_extensions()

    def build_extension(self, extension: Extension) -> None:
        c_file, source = self.translations[module_of(extension)], Path(extension.sources[0])
        target = Path(self.get_ext_fullpath(extension.name))
        kept = source.with_name(source.stem + "." + sysconfig.get_platform() + ".binary")

        def compile_and_keep() -> None:
            source.write_text(f'#include "{c_file.relative_to(STAGE).as_posix()}"\n')
            target.unlink(missing_ok=True)  # or setuptools would go by its date
            super(BuildKernels, self).build_extension(extension)
            shutil.copy(target, kept)

        commands = [getattr(self.compiler, name, 0) for name in ("cc", "compiler_so", "linker_so")]
        settings = commands, extension.extra_compile_args, extension.define_macros
        if self.force:
            kept.unlink(missing_ok=True)
        make_unless_kept(kept, [c_file, *headers(c_file)], settings, compile_and_keep)
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(kept, target)

    def copy_extensions_to_source(self) -> None:
        # The folders of the levels do not exist in a new checkout.
        for extension in self.extensions:
            Path(*extension.name.split(".")[:-1]).mkdir(parents=True, exist_ok=True)
        super().copy_extensions_to_source()

    def get_source_files(self) -> list[str]:
        return []  # Generated C stays out of the sdist; MANIFEST.in ships src/.


if __name__ == "__main__":
    setup(ext_modules=extensions(), cmdclass={"build_ext": BuildKernels})
