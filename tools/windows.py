"""Check on Linux what can be checked of a Windows build. Nothing is linked or run.

Run ``python tools/windows.py`` from the project's root. It needs Cython, setuptools, and Debian's
packages gcc-mingw-w64-x86-64-win32 and clang. NumPy's Windows wheel is unpacked in build/windows.

1. mingw-w64 compiles every module as plain C, for 64-bit Windows, where a ``long`` has 32 bits.
2. Clang looks in every module for a 64-bit value that such a ``long`` would cut short.
3. Our headers compile at every level as strict C11, and under clang-cl with the flags of setup.py,
   which takes their branches for ``_MSC_VER``.
"""

import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

HOME = Path("build/windows")
MINGW = "x86_64-w64-mingw32-gcc"
CLANG = os.environ.get("CLANG", "clang")
BUILD = runpy.run_path("setup.py")

# Python's headers are the same everywhere but for pyconfig.h. This is the part that they need.
PYCONFIG = """
#include <io.h>
#define MS_WINDOWS
#define MS_WIN32
#define MS_WIN64
#define NT_THREADS
#define WITH_THREAD 1
#define Py_ENABLE_SHARED 1
#define HAVE_DECLSPEC_DLL
#define HAVE_ERRNO_H 1
#define HAVE_STDDEF_H 1
#define HAVE_SYS_STAT_H 1
#define HAVE_SYS_TYPES_H 1
#define HAVE_WCHAR_H 1
#define HAVE_PY_SSIZE_T 1
#define PY_SSIZE_T_MAX LLONG_MAX
typedef long long Py_ssize_t;
#define DOUBLE_IS_LITTLE_ENDIAN_IEEE754 1
#define SIZEOF_WCHAR_T 2
#define SIZEOF_INT 4
#define SIZEOF_LONG 4
#define SIZEOF_LONG_LONG 8
#define SIZEOF_SIZE_T 8
#define SIZEOF_VOID_P 8
"""
# Microsoft's C library is not to be had here. The headers need no more of it than this.
STRING_H = "#include <stddef.h>\nvoid *memcpy(void *, const void *, size_t);\n"


def foreign_headers() -> list[str]:
    """Lay out the headers of Python and NumPy for Windows, and return their flags."""
    shutil.copytree(sysconfig.get_path("include"), HOME / "python", dirs_exist_ok=True)
    (HOME / "python/pyconfig.h").write_text(PYCONFIG)
    if not (HOME / "site/numpy").exists():
        wheel = ["--platform=win_amd64", "--only-binary=:all:", "--no-compile", "numpy"]
        pip = [sys.executable, "-m", "pip", "install", "-q", f"--target={HOME / 'site'}"]
        subprocess.run([*pip, *wheel], check=True)
    return [f"-I{HOME / 'python'}", f"-I{HOME / 'site/numpy/_core/include'}"]


def complaints(command: list[str], warning: str | None = None) -> list[str]:
    """All that a compiler says if it fails, and otherwise the lines that match ``warning``."""
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    lines = result.stderr.splitlines()
    if result.returncode:
        return [f"failed: {' '.join(command)}", *lines]
    return [line for line in lines if warning and re.search(warning, line)]


def check_module(source: str, flags: list[str]) -> list[str]:
    flags = [*flags, "-fsyntax-only", "-std=c11", "-DGGDFAST_PLAIN_C", source]
    errors = ["implicit-function-declaration", "incompatible-pointer-types", "overflow", "vla"]
    errors += ["shift-count-overflow", "pointer-to-int-cast", "int-to-pointer-cast"]
    errors += ["pointer-arith", "div-by-zero"]  # GCC allows these two, and MSVC does not.
    narrowing = [CLANG, "--target=x86_64-w64-mingw32", "-Wshorten-64-to-32", *flags]
    return complaints([MINGW, *(f"-Werror={name}" for name in errors), *flags]) + complaints(
        narrowing, r"loses integer precision.* to '(unsigned )?long'"
    )


def check_headers(level: str) -> list[str]:
    # The headers in these folders need Python's, and so are checked with their modules alone.
    headers = sorted(Path("src").glob("*/*.h"))
    headers = [path for path in headers if path.parent.name not in ("ufunc", "interface")]
    source = HOME / "headers.c"
    source.write_text("".join(f'#include "{path.relative_to("src")}"\n' for path in headers))
    (HOME / "libc").mkdir(exist_ok=True)
    (HOME / "libc/string.h").write_text(STRING_H)
    strict = [MINGW, "-std=c11", "-pedantic-errors", *BUILD["LEVEL_FLAGS"][level], "-c"]
    strict += ["-fkeep-inline-functions", "-fkeep-static-functions", "-o", os.devnull]
    clang_cl = [CLANG, "--driver-mode=cl", "--target=x86_64-pc-windows-msvc", "/c", "/WX"]
    clang_cl += [*BUILD["compile_flags"]("clang-cl", level), f"-I{HOME / 'libc'}", f"/Fo{HOME}/"]
    clang_cl += ["/clang:-ffreestanding", "/clang:-femit-all-decls"]
    commands = [[*strict, "-DGGDFAST_PLAIN_C"], [*clang_cl, "-DGGDFAST_PLAIN_C"], clang_cl]
    return [line for command in commands for line in complaints([*command, "-Isrc", str(source)])]


def main() -> int:
    flags = [*foreign_headers(), "-Isrc", *(f"-D{name}={value}" for name, value in BUILD["MACROS"])]
    # All levels of a module compile one C file, and differ only in our headers.
    sources = [str(path) for path in BUILD["translate_all"](BUILD["JOBS"]).values()]
    found = [line for level in BUILD["LEVEL_FLAGS"] for line in check_headers(level)]
    found += [line for source in sources for line in check_module(source, flags)]
    print("\n".join(found) or f"{len(sources)} modules and the headers compile for Windows.")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
