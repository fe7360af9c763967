#!/usr/bin/env python3
"""Measure the rules of a real operation on Heidelberg in ../shared: their speed, and re-planning.

It prints Markdown tables, and takes about three minutes. Run nothing else beside it.
"""
import copy
import gzip
import json
import random
import statistics
import tempfile
from pathlib import Path
from typing import Any

from speed import SEEDS, row, solve, table

Json = dict[str, Any]

TOWN = Path("../shared/instances/towns/heidelberg.json.gz")
CHANGED_SHARE = 0.01
CHANGE_COST = 200


def write(path: Path, instance: Json) -> Path:
    path.write_text(json.dumps(instance), encoding="utf-8")
    return path


def with_working_day(town: Json) -> Json:
    """Adds a lunch break, tip hours, wages, overtime, and a small truck for 2% of the streets."""
    town = copy.deepcopy(town)
    truck = {**town["vehicles"][0], "shift": ["06:00", "17:00"], "max_duration": 28_800,
             "time_cost": 2, "overtime": {"after": 25_200, "cost": 1},
             "breaks": [{"duration": 1_800, "after": [10_800, 16_200]}]}
    town["vehicles"] = [{**truck, "id": "large", "weight": 26},
                        {**truck, "id": "small", "weight": 7.5, "capacity": 4_500,
                         "fixed_cost": 35_000, "cost_factor": 0.7}]
    for facility in town["facilities"]:
        facility["time_window"] = ["07:00", "16:00"]
    for link in random.Random(1).sample(town["links"], len(town["links"]) // 50):
        link["max_weight"] = 7.5
    return town


def measure_rates(folder: Path, town: Json) -> None:
    files = [write(folder / "plain.json", town), write(folder / "day.json", with_working_day(town))]
    table("seed", "plain", "with the rules", "ratio")
    for seed in SEEDS:
        runs = [solve(file, "--threads=1", "--time-limit=10", f"--seed={seed}") for file in files]
        plain, ruled = (run.iterations / run.seconds for run in runs)
        row(seed, f"{round(plain, -3):,.0f}/s", f"{round(ruled, -3):,.0f}/s",
            f"{ruled / plain:.2f}")


def before_and_after(town: Json, seed: int) -> tuple[Json, Json]:
    """Half of the changed streets are new work afterwards, and the other half are closed."""
    before, after = copy.deepcopy(town), copy.deepcopy(town)
    streets = [i for i, link in enumerate(town["links"]) if "demand" in link]
    changed = random.Random(seed).sample(streets, round(CHANGED_SHARE * len(streets)))
    for i in changed[::2]:
        before["links"][i] = {key: value for key, value in town["links"][i].items()
                              if key != "demand" and not key.startswith("service")}
    for i in changed[1::2]:
        after["links"][i]["closed"] = True
    return before, after


def routes_of_tasks(solution: Json) -> dict[str, str]:
    return {step["link"]: route["id"] for route in solution["routes"] for step in route["steps"]
            if step["type"] == "serve"}


def replan(instance: Path, earlier: Path, *flags: str) -> tuple[float, float]:
    """The cost, and the share of the tasks in both plans that changed route."""
    run = solve(instance, "--threads=1", "--time-limit=2", f"--start-from={earlier}", *flags)
    old, new = (routes_of_tasks(json.loads(path.read_text(encoding="utf-8")))
                for path in (earlier, instance.with_suffix(".out")))
    return run.cost, statistics.mean(old[task] != new[task] for task in old.keys() & new.keys())


def measure_replanning(folder: Path, town: Json) -> None:
    table("seed", "moved", f"moved with `change_cost` {CHANGE_COST}", "its cost over the first")
    for seed in SEEDS:
        before, after = before_and_after(town, seed)
        solve(write(folder / "before.json", before), "--threads=1", "--time-limit=10")
        files = write(folder / "after.json", after), folder / "before.out"
        free_cost, free_moved = replan(*files)
        cost, moved = replan(*files, f"--change-cost={CHANGE_COST}")
        row(seed, f"{free_moved:.1%}", f"{moved:.1%}", f"{cost / free_cost - 1:+.1%}")


def main() -> None:
    town = json.loads(gzip.decompress(TOWN.read_bytes()))
    with tempfile.TemporaryDirectory() as folder:
        measure_rates(Path(folder), town)
        measure_replanning(Path(folder), town)


if __name__ == "__main__":
    main()
