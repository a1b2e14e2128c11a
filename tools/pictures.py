"""Redraw docs/pictures: the picture of the laws, and that of each program in docs/recipes.md.

Run ``python tools/pictures.py`` after changing a recipe. It needs the extra ``test``, torch and
numpyro.
"""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

import ggdfast as gf

DOCS = Path(__file__).resolve().parent.parent / "docs"
# A recipe is a Python block, and then the link to its picture.
RECIPE = re.compile(r"```python\n(.*?)```\s*!\[[^]]*\]\(pictures/([^)]+)\)", re.DOTALL)
STYLE = {"font.size": 9, "axes.titlesize": 10, "legend.frameon": False}


def recipes() -> dict[str, str]:
    """Map the name of each picture to the program that draws it."""
    page = (DOCS / "recipes.md").read_text(encoding="utf-8")
    return {name: program for program, name in RECIPE.findall(page)}


def plot_laws() -> None:
    """Plot densities of the three families, and under them noise from the same laws."""
    stats, rng, x = gf.stats, gf.default_rng(0), np.linspace(-4, 4, 801)
    families = {
        "Generalized Gaussian": {f"beta = {b}": stats.gennorm(b) for b in (8, 2, 0.8)},
        "Skewed generalized Gaussian": {
            f"beta = {b}\nxi = {xi}": stats.skew_gennorm(b, xi) for b, xi in ((2, 2), (1, 0.6))
        },
        "Alpha-stable": {
            f"alpha = {a}\nbeta = {b}": stats.levy_stable(a, b, scale=0.5)
            for a, b in ((2, 0), (1.3, 0), (0.7, 1))
        },
    }
    _, axes = plt.subplots(2, len(families), figsize=(9, 4), layout="constrained")
    for (top, bottom), (title, laws) in zip(axes.T, families.items(), strict=True):
        for k, (label, law) in enumerate(laws.items()):
            top.plot(x, law.pdf(x), label=label)
            bottom.plot(200 * k + np.arange(200), law.rvs(200, random_state=rng), linewidth=0.7)
        top.set(title=title, xlim=(-4, 4), ylim=(0, 0.7), yticks=[])
        top.legend(loc="upper left", handlelength=1, fontsize=8)
        bottom.set(xlim=(0, 200 * len(laws)), ylim=(-12, 12), xticks=[], yticks=[])
    axes[0, 0].set(ylabel="density", yticks=[0, 0.25, 0.5])
    axes[1, 0].set(ylabel="200 draws of each", yticks=[-10, 0, 10])


@contextmanager
def plotted(name: str) -> Iterator[None]:
    """Make the named picture the current figure, with no window. A recipe's assertions run too."""
    plt.switch_backend("agg")
    with plt.style.context(["default", STYLE]), mock.patch.object(plt, "show"):
        try:
            if name == "laws.png":
                plot_laws()
            else:
                exec(
                    compile(recipes()[name], f"the recipe for {name}", "exec"),
                    {"__name__": "__main__"},
                )
            yield
        finally:
            plt.close("all")


def draw(name: str, folder: Path) -> None:
    """Write the named picture into `folder`, with a palette to keep the file small."""
    full_colour = io.BytesIO()
    with plotted(name):
        plt.savefig(full_colour, dpi=110)
    with Image.open(full_colour) as image:
        image.convert("RGB").quantize(method=Image.Quantize.MAXCOVERAGE).save(folder / name)


if __name__ == "__main__":
    for name in ["laws.png", *recipes()]:
        draw(name, DOCS / "pictures")
