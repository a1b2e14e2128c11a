"""`python -m ggdfast`, beside what `python` does with the same program."""

import multiprocessing
import os
import subprocess
import sys
import venv

import pytest
import scipy.stats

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
LOADED = """
import os, sys
os.environ["OMP_NUM_THREADS"] = "1"
import numbers, signal
print(signal.OWN, [name for name in ("numpy", "scipy", "ggdfast") if name in sys.modules])
"""
# SciPy gives 0 for this probability.
TASK = """
def task(seed=1):
    from scipy.stats import levy_stable
    draw = levy_stable.rvs(1.5, 0, random_state=seed)
    return f"{levy_stable.sf(1000, 1.5, 0):.3e} {draw:.9f}"
"""
CHILDREN = """
import multiprocessing, subprocess, sys
import joblib
from tasks import task

if __name__ == "__main__":
    print(task())
    if "forkserver" in multiprocessing.get_all_start_methods():
        multiprocessing.set_forkserver_preload(["scipy.stats"])
    for method in multiprocessing.get_all_start_methods():
        with multiprocessing.get_context(method).Pool(1) as pool:
            print(pool.apply(task))
    print(*joblib.Parallel(2)([joblib.delayed(task)()]), flush=True)
    subprocess.run([sys.executable, "-c", "from tasks import task; print(task())"])
"""
ROOT = os.path.dirname(gf.__path__[0])


def python(folder, *arguments, path=(ROOT,), **streams):
    env = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, path))}
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=folder, env=env, text=True, check=False, **streams)
    return done.returncode, done.stdout, done.stderr


def task_result(law):
    return f"6.308e-06 {law.rvs(1.5, 0, random_state=1):.9f}"


FLAGS = "import sys; print(sys.flags, sys.warnoptions, sys._xoptions, sys.argv, sys.path)"
CASES = {
    "script": (["tools/__main__.py", "-m", "--help", "-E"], SURROUNDINGS, 1),
    "module": (["-m", "tools", "--version", "--fast", "-S"], SURROUNDINGS, 1),
    "joined module": (["-Bmtools", "-I"], SURROUNDINGS, 1),
    "folder": (["tools", "a b"], SURROUNDINGS, 1),
    "command": (["-uc", FLAGS, "-S"], "", 0),
    "input": (["-", "-E"], "", 0),
    "options": (["-OO", "-W", "error", "-bXutf8", "-P", "--", "tools/__main__.py"], FLAGS, 0),
    "long option": (["--check-hash-based-pycs", "never", "-Werror::Warning", "-c", FLAGS], "", 0),
    "version": (["-V"], "", 0),
    "exit": (["tools/__main__.py"], "raise SystemExit(7)", 7),
    "Ctrl-C": (
        ["tools/__main__.py"],
        "raise KeyboardInterrupt",
        -2 if os.name == "posix" else None,
    ),
    "syntax": (["tools/__main__.py"], "x = (", 1),
    "no script": (["missing.py"], "", 2),
    "no module": (["-m", "missing"], "", 1),
    "no name": (["-m"], "", 2),
    "no such option": (["-z"], "", 2),
}


@pytest.mark.parametrize(("arguments", "program", "status"), CASES.values(), ids=CASES)
def test_a_program_runs_as_under_python(arguments, program, status, tmp_path):
    (tmp_path / "tools").mkdir()
    (tmp_path / "tools/__main__.py").write_text(program)
    wanted = python(tmp_path, *arguments, input=FLAGS)
    assert status in (wanted[0], None)
    assert python(tmp_path, "-m", "ggdfast", *arguments, input=FLAGS) == wanted


@pytest.mark.parametrize("start", [["-O", "-B", "-m", "ggdfast"], ["-OBmggdfast", "--fast"]])
def test_options_before_the_command_are_kept(start, tmp_path):
    assert python(tmp_path, *start, "-c", FLAGS) == python(tmp_path, "-OB", "-c", FLAGS)


def test_nothing_is_imported_before_the_program_asks(tmp_path):
    for name in ("numbers", "signal"):
        (tmp_path / f"{name}.py").write_text("OWN = 'own'; print('loaded')")
    (tmp_path / "program.py").write_text(LOADED)
    assert python(tmp_path, "-m", "ggdfast", "program.py") == (0, "loaded\nloaded\nown []\n", "")


def test_every_child_gets_the_patch_and_scipys_values(tmp_path):
    (tmp_path / "tasks.py").write_text(TASK)
    (tmp_path / "children.py").write_text(CHILDREN)
    status, output, errors = python(tmp_path, "-m", "ggdfast", "children.py")
    assert status == 0, errors
    processes = 3 + len(multiprocessing.get_all_start_methods())
    assert output.splitlines() == [task_result(scipy.stats.levy_stable)] * processes


@pytest.mark.parametrize("first", ["ggdfast.stats", "ggdfast.special", "scipy.integrate"])
def test_fast_draws_whatever_is_imported_first(first, tmp_path):
    check = (
        "import scipy.special, ggdfast; assert scipy.special.gammainc is ggdfast.special.gammainc"
    )
    program = f"import {first}\n{TASK}\nprint(task())\n{check}"
    wanted = 0, task_result(gf.stats.levy_stable) + "\n", ""
    assert python(tmp_path, "-m", "ggdfast", "--fast", "-c", program) == wanted


@pytest.mark.parametrize("flag", ["-E", "-I"])
def test_flags_that_ignore_the_environment(flag, tmp_path):
    if python(tmp_path, flag, "-c", "import ggdfast")[0]:
        pytest.skip("ggdfast is not installed")
    show = "import sys; print(sys.path, sys.flags.no_user_site)"
    check = "import scipy.special as s; assert 'ggdfast' in sys.modules"
    found = python(tmp_path, "-m", "ggdfast", flag, "-c", f"{show}; {check}")
    assert found == python(tmp_path, flag, "-c", show)


def test_without_site_there_is_a_refusal(tmp_path):
    status, output, error = python(tmp_path, "-m", "ggdfast", "-uS", "-c", "print(1)")
    assert (status, output) == (2, "") and "cannot take -S" in error


@pytest.mark.parametrize("text", ["print('first'); OWN = 1", "import missing"])
def test_another_sitecustomize_still_runs(text, tmp_path):
    (tmp_path / "sitecustomize.py").write_text(text)
    arguments = "-c", "import sys; print(hasattr(sys.modules.get('sitecustomize'), 'OWN'))"
    _, output, error = python(tmp_path, *arguments, path=[tmp_path, ROOT])
    found = python(tmp_path, "-m", "ggdfast", *arguments, path=[tmp_path, ROOT])
    # It runs for the command too.
    assert found == (0, output.replace("first\n", "first\n" * 2), 2 * error)


def test_a_child_without_ggdfast_runs_as_before(tmp_path):
    venv.create(tmp_path / "other")
    (tmp_path / "scipy").mkdir()
    (tmp_path / "scipy/stats.py").write_text("gennorm = 'its own'")
    other = tmp_path / "other" / ("Scripts" if os.name == "nt" else "bin") / "python"
    child = [str(other), "-c", "import scipy.stats; print(scipy.stats.gennorm)"]
    program = f"import subprocess; subprocess.run({child}, cwd={str(tmp_path)!r})"
    assert python(ROOT, "-m", "ggdfast", "-c", program, path=()) == (0, "its own\n", "")


def test_options(tmp_path):
    assert python(tmp_path, "-m", "ggdfast", "--version") == (0, f"ggdfast {gf.__version__}\n", "")
    status, usage, _ = python(tmp_path, "-m", "ggdfast", "--help")
    assert status == 0 and "--fast" in usage


@pytest.mark.skipif(os.name != "posix", reason="Windows reports a closed pipe in another way")
def test_a_closed_pipe_ends_the_check_quietly(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as closed:
        assert python(tmp_path, "-m", "ggdfast", stdout=closed) == (1, None, "")
