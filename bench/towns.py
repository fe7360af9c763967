#!/usr/bin/env python3
"""Measure the default solver's speed, memory and threads on the towns in ../shared.

It prints a Markdown table, and takes about four minutes. Run nothing else beside it.
"""
import csv
import shutil
import tempfile
from pathlib import Path

from speed import row, slowest_stop, solve, table

SHARED = Path("../shared")


def measure(instance: Path, limit: float, best: float) -> None:
    first = solve(instance, "--threads=1", "--max-iterations=0")
    one = solve(instance, "--threads=1", f"--time-limit={limit}")
    two = solve(instance, "--threads=2", f"--time-limit={0.6 * limit}")
    stop = slowest_stop(instance, [first.seconds * share for share in (0.5, 1.5)])
    row(instance.name.split(".")[0], f"{first.seconds:.1f} s",
        f"{round(one.iterations / one.seconds, -3):,.0f}/s",
        f"{one.cost / best - 1:+.1%}", f"{two.cost / best - 1:+.1%}",
        f"{one.megabytes:,.0f}, {two.megabytes:,.0f} MB", f"{stop:.2f} s")


def main() -> None:
    with (SHARED / "benchmarks-extra.csv").open(encoding="utf-8") as file:
        towns = [town for town in csv.DictReader(file) if town["suite"] == "towns"]
    table("town", "first plan", "iterations", "one thread", "two threads, 60% of the time",
          "peak memory", "slowest stop")
    with tempfile.TemporaryDirectory() as folder:
        for town in towns:
            copy = shutil.copy(SHARED / "instances" / town["file"], folder)
            measure(Path(copy), float(town["seconds"]), float(town["best"]))


if __name__ == "__main__":
    main()
