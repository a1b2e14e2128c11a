"""The kernels keep their blocks on the stack, and a thread on macOS may have only 512 kB of it."""

import subprocess
import sys
from pathlib import Path

SUPPORT = Path(__file__).parents[1] / "support"
CODE = """
import threading
import numpy as np
import ggdfast as gf
import streams
from ggdfast import stats

def work():
    streams.digests()
    x = gf.default_rng(1).gennorm(0.8, size=3000)
    stats.gennorm.fit(x)
    for function in (stats.levy_stable.pdf, stats.levy_stable.cdf, stats.levy_stable.ppf):
        function(np.linspace(0.01, 0.99, 300), 1.3, 0.4)
    print("done")

threading.stack_size(256 * 1024)
thread = threading.Thread(target=work)
thread.start()
thread.join()
"""


def test_half_of_the_smallest_stack_is_enough():
    command = [sys.executable, "-c", CODE]
    assert subprocess.check_output(command, cwd=SUPPORT, text=True) == "done\n"
