#!/usr/bin/env python3
"""Run the 2009 paper's three methods on the files of its Table 2, from ../shared.

The table fits the val files with cost and demand swapped. That is an inference, and not the
paper's statement. It prints a Markdown table of the totals in about two minutes.
"""
import json
import subprocess
import tempfile
from pathlib import Path

from speed import PROGRAM, row, solve, table

FILES = sorted(Path("../shared/instances/val").glob("val*.dat"))
# The paper's settings for these files, and the total of its column.
METHODS: dict[str, tuple[list[str], int]] = {
    "insertion": ([], 23737),
    "haco": (["max_iter=170", "n_f=15", "f_e=7", "pr=0.4"], 20668),
    "dacos": ([], 21757),
}


def write_swapped(source: Path, path: Path) -> None:
    instance = json.loads(subprocess.run([PROGRAM, "convert", source], capture_output=True,
                                         check=True).stdout)
    for link in instance["links"]:
        link["cost"], link["demand"] = link["demand"], link["cost"]
    half = len(instance["nodes"]) // 2
    instance["depots"] = [{"node": node} for node in (1, half, 2 * half)]
    path.write_text(json.dumps(instance))


def main() -> None:
    table("solver", "paper", "our version")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "val.json"
        for solver, (params, published) in METHODS.items():
            total = 0
            for source in FILES:
                write_swapped(source, path)
                solve(path, f"--solver={solver}", "--threads=1", "--time-limit=2", "--bound=false",
                      *(f"--param={param}" for param in params))
                total += json.loads(path.with_suffix(".out").read_text())["cost"]
            row(f"`{solver}`", f"{published:,}", f"{total:,} ({total / published - 1:+.1%})")


if __name__ == "__main__":
    main()
