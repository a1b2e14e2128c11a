"""The levels and flags that setup.py chooses for each platform."""

import runpy
import sysconfig
from pathlib import Path

import pytest

from ggdfast._kernels.foundation import supported_levels

ALL = ["baseline", "avx2", "avx512"]


@pytest.fixture
def build(monkeypatch):
    for name in ("GGDFAST_BUILD_LEVELS", "ARCHFLAGS", "VSCMD_ARG_TGT_ARCH"):
        monkeypatch.delenv(name, raising=False)
    return runpy.run_path(str(Path(__file__).parents[2] / "setup.py"))


@pytest.mark.parametrize(
    ("platform", "environment", "count"),
    [
        ("linux-x86_64", {}, 3),
        ("linux-aarch64", {}, 1),
        ("freebsd-14.1-RELEASE-amd64", {}, 3),
        ("win-amd64", {}, 3),
        ("win-amd64", {"VSCMD_ARG_TGT_ARCH": "arm64"}, 1),
        ("win-arm64", {}, 1),
        ("mingw_x86_64", {}, 1),
        ("macosx-10.13-x86_64", {}, 2),
        ("macosx-11.0-arm64", {}, 1),
        ("macosx-10.13-universal2", {}, 2),
        ("macosx-10.13-universal2", {"ARCHFLAGS": "-arch arm64"}, 1),
        ("macosx-10.13-x86_64", {"ARCHFLAGS": "-arch arm64"}, 1),
        ("macosx-11.0-arm64", {"ARCHFLAGS": "-arch x86_64"}, 2),
        ("macosx-11.0-arm64", {"ARCHFLAGS": "-arch arm64 -arch x86_64"}, 2),
    ],
)
def test_levels_are_those_of_the_target(platform, environment, count, build, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    assert build["levels"]() == ALL[:count]


@pytest.mark.parametrize("level", [None, *ALL])
def test_no_compiler_may_contract(level, build):
    for compiler, flag in [
        ("gcc", "-ffp-contract=off"),
        ("clang", "-ffp-contract=off"),
        ("clang-cl", "/clang:-ffp-contract=off"),
        ("msvc", "/FIvector/no_contraction.h"),
    ]:
        assert flag in build["compile_flags"](compiler, level)


def test_a_universal_build_keeps_x86_flags_from_arm(build, monkeypatch):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "macosx-10.13-universal2")
    flags = build["compile_flags"]("clang", "avx2")
    assert {flags[k - 1] for k, flag in enumerate(flags) if flag[:2] == "-m"} == {"-Xarch_x86_64"}


def test_cpuid_agrees_with_linux():
    path = Path("/proc/cpuinfo")
    if not path.exists():
        pytest.skip("needs Linux")
    flags = set(path.read_text().split())
    avx2 = {"avx2", "bmi1", "bmi2", "fma"} <= flags
    avx512 = avx2 and {"avx512f", "avx512dq", "avx512vl", "avx512cd", "avx512bw"} <= flags
    assert supported_levels() == ALL[: 1 + avx2 + avx512]
