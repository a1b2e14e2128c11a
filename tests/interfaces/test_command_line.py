"""`python -m ggdfast`, beside what `python` does with the same program."""

import multiprocessing
import os
import subprocess
import sys

import pytest

import ggdfast as gf

SURROUNDINGS = """
import atexit, sys, __main__
print(sys.argv, sys.path, sorted(globals()), __name__, __file__, __package__)
print(__spec__ and __spec__.name, type(__loader__), vars(__main__) is globals())
atexit.register(lambda: print(sys.argv, vars(sys.modules["__main__"]) is globals()))
def fail():
    raise KeyError("from the program")
fail()
"""
WORKERS = """
import multiprocessing
from scipy.stats import levy_stable

def home():
    return type(levy_stable).__module__.partition(".")[0]

if __name__ == "__main__":
    print(home())
    for method in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context(method).Pool(1) as pool:
            print(pool.apply(home))
"""


def python(folder, *arguments, **streams):
    env = {**os.environ, "PYTHONPATH": os.path.dirname(gf.__path__[0])}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=env, text=True, check=False, **streams)
    return done.returncode, done.stdout, done.stderr


@pytest.mark.parametrize(
    ("arguments", "program", "status"),
    [
        (["tools/__main__.py", "-m", "--help"], SURROUNDINGS, 1),
        (["-m", "tools", "--version"], SURROUNDINGS, 1),
        (["tools", "a b"], SURROUNDINGS, 1),
        (["tools/__main__.py"], "raise SystemExit(7)", 7),
        (["tools/__main__.py"], "raise KeyboardInterrupt", -2 if os.name == "posix" else None),
        (["tools/__main__.py"], "x = (", 1),
        (["missing.py"], "", 2),
        (["-m", "missing"], "", 1),
    ],
    ids=["script", "module", "folder", "exit", "Ctrl-C", "syntax", "no script", "no module"],
)
def test_a_program_runs_as_under_python(arguments, program, status, tmp_path):
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools/__main__.py").write_text(program)
    wanted = python(tmp_path, *arguments)
    assert status in (wanted[0], None)
    assert python(tmp_path, "-m", "ggdfast", *arguments) == wanted


def test_the_program_and_its_workers_get_the_patch(tmp_path):
    (tmp_path / "workers.py").write_text(WORKERS)
    status, output, errors = python(tmp_path, "-m", "ggdfast", "workers.py")
    assert status == 0, errors
    assert output.split() == ["ggdfast"] * (1 + len(multiprocessing.get_all_start_methods()))


def test_options(tmp_path):
    assert python(tmp_path, "-m", "ggdfast", "--version") == (0, f"ggdfast {gf.__version__}\n", "")
    status, usage, _ = python(tmp_path, "-m", "ggdfast", "--help")
    assert status == 0 and "-m module" in usage
    for option in ("-m", "--fast"):
        status, _, error = python(tmp_path, "-m", "ggdfast", option)
        assert status == 2 and option in error.partition("\n")[0] and error.endswith(usage)


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe in another way")
def test_a_closed_pipe_ends_the_check_quietly(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        assert python(tmp_path, "-m", "ggdfast", stdout=closed) == (1, None, "")
