#!/usr/bin/env python3
"""Fail if seeded runs of fixed iterations miss a stated cost.

The runs are not timed and repeat exactly, so a failure means that the search has changed. Each
limit lies about halfway between the mean that the search reaches and the mean without the parts
that the trial guards. The real towns are run only where ../shared has them, and may be 1% to 2%
dearer than the search makes them.
"""
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from generate import Json, generate

PROGRAM = os.environ.get("ARCROUTE", "build/arcroute")
TOWNS = Path("../shared/instances/towns")


@dataclass
class Trial:
    guards: str
    instance: Json | Path
    iterations: int
    seeds: int
    limit: float
    flags: tuple[str, ...] = ()


def streets(tasks: int, capacity: int, turns: bool = False, facilities: bool = False) -> Json:
    instance = generate(tasks, turns, facilities)
    instance["vehicles"][0]["capacity"] = capacity
    return instance


def stops(count: int, capacity: int) -> Json:
    rng = random.Random(1)
    return {"nodes": [{"id": n, "x": rng.randrange(1000), "y": rng.randrange(1000)}
                      for n in range(count + 1)],
            "stops": [{"node": n + 1, "demand": rng.randint(1, 100)} for n in range(count)],
            "travel": {"metric": "euclidean_rounded"}, "depots": [{"node": 0}],
            "vehicles": [{"capacity": capacity}]}


def trials() -> list[Trial]:
    generated = [
        Trial("ruin and recreate, annealing",
              streets(300, 8000, facilities=True), 40_000, 8, 131_400),
        Trial("exchanges of tails", streets(400, 48_000), 40_000, 8, 79_750),
        Trial("the crossover", stops(150, 160), 1_500_000, 4, 55_825),
        Trial("the giant tour, districts, cross exchanges, facility moves",
              streets(3000, 48_000, turns=True, facilities=True), 100_000, 8, 812_000)]
    towns = [
        Trial("a small town", TOWNS / "monaco.json.gz", 300_000, 2, 705_000),
        Trial("a large town", TOWNS / "columbus.json.gz", 1_000_000, 2, 9_850_000),
        Trial("a town in zones", TOWNS / "porto-alegre.json.gz", 500_000, 2, 2_455_000,
              ("--compactness=0.5",))]
    return generated + (towns if TOWNS.is_dir() else [])


def cost(trial: Trial, path: Path, seed: int) -> float:
    run = subprocess.run([PROGRAM, "solve", str(path), f"--max-iterations={trial.iterations}",
                          f"--seed={seed}", "--threads=1", "--bound=false", *trial.flags],
                         capture_output=True, text=True, check=False)
    if run.returncode != 0:
        sys.exit(f"{trial.guards}, seed {seed}: {run.stderr}")
    return float(json.loads(run.stdout)["cost"])


def passes(trial: Trial, folder: Path) -> bool:
    path = trial.instance if isinstance(trial.instance, Path) else folder / "instance.json"
    if not isinstance(trial.instance, Path):
        path.write_text(json.dumps(trial.instance), encoding="utf-8")
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        seeds = range(1, trial.seeds + 1)
        mean = statistics.mean(pool.map(lambda seed: cost(trial, path, seed), seeds))
    verdict = "ok" if mean <= trial.limit else "FAIL"
    print(f"{verdict:4} {trial.guards}: {mean:,.0f}, limit {trial.limit:,.0f}", flush=True)
    return mean <= trial.limit


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = [passes(trial, Path(folder)) for trial in trials()]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
