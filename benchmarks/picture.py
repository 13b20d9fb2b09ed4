"""Redraw the README's terminal output and its map of a province: python -m benchmarks.picture"""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console
from rich.terminal_theme import TerminalTheme
from rich.text import Text

import wrm_cli
from wrm_cli.views.html.report.province_map import map_svg

ROOT = Path(__file__).parent.parent
SAMPLE = "sample_instances/paper_case"
PROVINCE = "sample_instances/ourense"
COLUMNS = 80

_THEME = TerminalTheme(
    background=(24, 27, 32),
    foreground=(222, 226, 231),
    normal=[
        (24, 27, 32),
        (255, 123, 114),
        (86, 211, 140),
        (230, 180, 70),
        (88, 166, 255),
        (214, 150, 200),
        (100, 205, 215),
        (222, 226, 231),
    ],
)

# Rich's own template fetches a web font.
_SVG = """\
<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="720">
<style>
.{unique_id}-matrix {{
  font-family: "DejaVu Sans Mono", Menlo, Consolas, monospace;
  font-size: {char_height}px;
}}
.{unique_id}-title {{ font: 18px sans-serif; }}
{styles}
</style>
<defs>{lines}</defs>
{chrome}
<g transform="translate({terminal_x}, {terminal_y})" class="{unique_id}-matrix">{matrix}</g>
</svg>
"""


def coloured_output() -> str:
    """From a copy of the sample, so that no results are left in the project."""
    terminal = {"FORCE_COLOR": "1", "TERM": "xterm", "COLUMNS": str(COLUMNS), "LINES": "200"}
    with TemporaryDirectory() as folder:
        shutil.copytree(ROOT / SAMPLE, Path(folder, SAMPLE))
        return subprocess.check_output(
            [sys.executable, "-m", "wrm_cli", "solve", SAMPLE],
            cwd=folder,
            env=terminal | {"PATH": os.environ["PATH"], "PYTHONIOENCODING": "utf-8"},
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        )


def picture(output: str) -> str:
    console = Console(file=io.StringIO(), record=True, width=COLUMNS)
    console.print(Text(f"$ wrm solve {SAMPLE}"), Text.from_ansi(output.rstrip()), sep="\n")
    return console.export_svg(title="", theme=_THEME, code_format=_SVG, unique_id="wrm")


def province_map() -> str:
    """As the report draws it."""
    return f"{map_svg(wrm_cli.solve(ROOT / PROVINCE).plan, (720, 440))}\n"


if __name__ == "__main__":
    (ROOT / "docs" / "province.svg").write_text(province_map(), encoding="utf-8")
    (ROOT / "docs" / "solve.svg").write_text(picture(coloured_output()), encoding="utf-8")
