#!/usr/bin/env python3
"""Measure how long addresses take to attach to Porto's streets, from ../shared.

It prints a Markdown table of the CPU time of `arcroute inspect`, which reads the files and writes
next to nothing. Each time is the least of three runs. The argument is the program.
"""
import csv
import gzip
import json
import math
import random
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

TOWN = Path("../shared/instances/towns/porto.json.gz")
METRES = 111_195  # in a degree of latitude

Street = tuple[str, list[list[float]]]


def read_streets() -> list[Street]:
    town = json.loads(gzip.decompress(TOWN.read_bytes()))
    nodes = {node["id"]: [node["lon"], node["lat"]] for node in town["nodes"]}
    return [(link.get("name", f"Rua Nova {number // 8}"),
             link.get("geometry", [nodes[link["from"]], nodes[link["to"]]]))
            for number, link in enumerate(town["links"])]


def write_layer(path: Path, streets: list[Street]) -> None:
    features = [{"type": "Feature", "properties": {"name": name},
                 "geometry": {"type": "LineString", "coordinates": points}}
                for name, points in streets]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))


def write_addresses(path: Path, streets: list[Street], count: int) -> None:
    """Each is up to 25 m from a random point of a random street, and names it."""
    generator = random.Random(1)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(["id", "street", "lon", "lat", "bins"])
        for number in range(count):
            name, points = generator.choice(streets)
            at = generator.randrange(len(points) - 1)
            share, angle = generator.random(), generator.uniform(0, math.tau)
            away = generator.uniform(4, 25) / METRES
            lon, lat = (a + share * (b - a) for a, b in zip(points[at], points[at + 1]))
            writer.writerow([number, name, f"{lon + away * math.cos(angle):.7f}",
                             f"{lat + away * math.sin(angle):.7f}", generator.randint(1, 3)])


def cpu_seconds(*command: str) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(command, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "build/arcroute"
    streets = read_streets()
    with tempfile.TemporaryDirectory() as folder:
        layer, addresses = Path(folder, "streets.geojson"), Path(folder, "addresses.csv")
        write_layer(layer, streets)
        command = [program, "inspect", str(layer), "--capacity=9000"]
        alone = min(cpu_seconds(*command) for _ in range(3))
        print(f"| addresses | with the map's {len(streets):,} lines | more than the map alone |")
        print("|---|---|---|")
        for count in (50_000, 100_000, 200_000, 400_000):
            write_addresses(addresses, streets, count)
            seconds = min(cpu_seconds(*command, f"--addresses={addresses}", "--bin-weight=15")
                          for _ in range(3))
            print(f"| {count:,} | {seconds:.2f} s | {seconds - alone:.2f} s |", flush=True)


if __name__ == "__main__":
    main()
