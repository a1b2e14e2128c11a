"""Write generated tables into the pages of the manual."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLUE, ORANGE, GREY = "#2a6fb0", "#d9741a", "#555555"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["---:"] * (len(header) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in [header, rule, *rows])


def replace_section(page: str, name: str, text: str) -> None:
    """Replace what stands between the page's two comments of this name."""
    path, marker = ROOT / page, f"<!-- {name} -->"
    pattern = re.compile(f"{marker}.*?{marker}", re.DOTALL)
    content, found = pattern.subn(lambda _: f"{marker}\n{text}\n{marker}", path.read_text())
    if found != 1:
        raise ValueError(f"{page} must hold {marker} twice")
    path.write_text(content)
