#!/usr/bin/env python3
"""Measure a week in Porto Alegre, from ../shared, on one thread.

It prints a Markdown table, and takes about a minute and a half. Run nothing else beside it. With an
argument, it also draws the zoned week in that SVG file.
"""
import gzip
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from speed import PROGRAM, row, solve, table

TOWN = Path("../shared/instances/towns/porto-alegre.json.gz")
MAIN_ROADS = ("primary", "secondary")


def measure(name: str, town: dict[str, Any], path: Path, *flags: str) -> None:
    path.write_text(json.dumps(town))
    solve(path, "--threads=1", "--time-limit=30", *flags)
    plan = json.loads(path.with_suffix(".out").read_text())
    days = [day["duration"] for day in plan.get("days", [])]
    row(name, f"{plan['cost']:,.0f}", str(len(plan["routes"])),
        f"{1 - min(days) / max(days):.1%}" if flags else "")


def main() -> None:
    town = json.loads(gzip.decompress(TOWN.read_bytes()))
    table("plan", "cost", "routes", "shortest day under the longest")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "town.json")
        measure("One day", town, path)
        town["days"] = ["mon", "tue", "wed", "thu", "fri"]
        measure("Five days, every street once", town, path)
        for link in town["links"]:
            if "demand" in link and link["meta"]["highway"] in MAIN_ROADS:
                link["frequency"] = 2
        measure("Main roads twice, in zones and even days", town, path, "--compactness=0.5",
                "--balance=0.5")
        if len(sys.argv) > 1:
            subprocess.run([PROGRAM, "export", path, path.with_suffix(".out"), "--format=svg",
                            f"--output={sys.argv[1]}"], check=True)


if __name__ == "__main__":
    main()
