#!/usr/bin/env python3
"""Write a street network of any size as instance JSON, in metres and kilograms.

Junctions lie on a shaken grid. A spanning tree and a third of the other grid edges become streets
of a few links each, which gives the dead ends and long chains of a real town.
"""
import argparse
import json
import math
import random
import sys
from typing import Any, Iterator

BLOCK = 300
LINKS_PER_STREET = 3
SERVED_SHARE = 0.68
LOOP_SHARE = 0.33
TRUCK_CAPACITY = 48_000

Json = dict[str, Any]


def streets(side: int, rng: random.Random) -> Iterator[tuple[int, int]]:
    edges = [(n, n + 1) for n in range(side * side) if (n + 1) % side]
    edges += [(n, n + side) for n in range(side * side - side)]
    rng.shuffle(edges)
    leaders = list(range(side * side))

    def leader(junction: int) -> int:
        while leaders[junction] != junction:
            leaders[junction] = leaders[leaders[junction]]
            junction = leaders[junction]
        return junction

    for a, b in edges:
        if leader(a) != leader(b) or rng.random() < LOOP_SHARE:
            leaders[leader(a)] = leader(b)
            yield a, b


def network(side: int, rng: random.Random) -> tuple[list[Json], list[Json]]:
    points = [(BLOCK * (n % side + rng.uniform(-0.3, 0.3)),
               BLOCK * (n // side + rng.uniform(-0.3, 0.3))) for n in range(side * side)]
    ends: list[tuple[int, int]] = []
    for a, b in streets(side, rng):
        (ax, ay), (bx, by) = points[a], points[b]
        chain = [a, *range(len(points), len(points) + LINKS_PER_STREET - 1), b]
        points += [(ax + (bx - ax) * i / LINKS_PER_STREET + rng.uniform(-15, 15),
                    ay + (by - ay) * i / LINKS_PER_STREET + rng.uniform(-15, 15))
                   for i in range(1, LINKS_PER_STREET)]
        ends += zip(chain, chain[1:])
    links = [{"from": a, "to": b, "cost": max(round(math.dist(points[a], points[b])), 1),
              "demand": rng.randint(100, 1500) if rng.random() < SERVED_SHARE else 0}
             for a, b in ends]
    return [{"id": n, "x": round(x), "y": round(y)} for n, (x, y) in enumerate(points)], links


def generate(tasks: int, turns: bool = False, facilities: bool = False, seed: int = 1) -> Json:
    side = max(round(math.sqrt(tasks / (SERVED_SHARE * LINKS_PER_STREET * (1 + LOOP_SHARE)))), 4)
    nodes, links = network(side, random.Random(seed))
    instance: Json = {"nodes": nodes, "links": links, "depots": [{"node": side // 2 * (side + 1)}],
                      "vehicles": [{"capacity": TRUCK_CAPACITY}]}
    if turns:
        instance.update(u_turns="dead_ends", turn_costs={"left": 20, "right": 5, "u_turn": 100})
    if facilities:
        quarters = (side // 4, 3 * side // 4)
        instance["facilities"] = [{"node": row * side + column, "cost": 500}
                                  for row in quarters for column in quarters]
        instance["vehicles"][0]["max_duration"] = 4 * side * BLOCK + 60_000
    return instance


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", type=int, help="about so many streets to serve")
    parser.add_argument("--turns", action="store_true", help="add turn costs and forbid U-turns")
    parser.add_argument("--facilities", action="store_true", help="add four tips and a time limit")
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    json.dump(generate(options.tasks, options.turns, options.facilities, options.seed), sys.stdout)


if __name__ == "__main__":
    main()
