"""The rules of an operation on generated towns, which are large enough to be searched in districts.

Every plan has passed the program's verifier, and the sanitized build also checks each draft.
"""
import copy
import json
import os
import random
import sys

from maps import MapTest
from service import ROOT
from test_operations import served

sys.path.insert(0, str(ROOT / "bench"))
from generate import generate  # noqa: E402

TOWNS = int(os.environ.get("RULED_TOWNS", 6))


def town(tasks=1200, seed=1):
    instance = generate(tasks, facilities=True, seed=seed)
    instance["vehicles"][0]["fixed_cost"] = 20_000
    for number, link in enumerate(instance["links"]):
        link["id"] = str(number)
    return instance


def streets(instance):
    return [link for link in instance["links"] if link["demand"]]


def some(rng, items, share):
    return rng.sample(items, round(share * len(items)))


def add_sizes(instance, rng):
    large = instance["vehicles"][0]
    instance["vehicles"] = [{**large, "id": "large", "weight": 26},
                            {**large, "id": "small", "weight": 7, "capacity": 15_000,
                             "cost_factor": 0.7, "speed_factor": 1.25}]
    for link in some(rng, instance["links"], 0.02):
        link["max_weight"] = 7.5


def on_links(share, **draws):
    def add(instance, rng):
        for link in some(rng, streets(instance), share):
            link.update({field: draw(rng) for field, draw in draws.items()})
    return add


def on_vehicles(**fields):
    return lambda instance, _: [vehicle.update(fields) for vehicle in instance["vehicles"]]


def add_tip_hours(instance, _):
    for facility in instance["facilities"]:
        facility["time_window"] = [[5_000, 40_000], [45_000, 90_000]]


RULES = {
    "sizes": add_sizes,
    "tip hours": add_tip_hours,
    "turns": lambda instance, _: instance.update(u_turns="dead_ends", turn_costs={"left": 20}),
    "delivering": lambda instance, _: instance.update(flow="deliver"),
    "windows": on_links(0.02, time_window=lambda _: [[0, 20_000], [40_000, 60_000]]),
    "priorities": on_links(0.3, priority=lambda rng: rng.randint(1, 3)),
    "passes": on_links(0.05, passes=lambda rng: rng.randint(2, 3)),
    "pins": on_links(0.005, route=lambda rng: rng.choice(["north", "south", "2"])),
    "breaks": on_vehicles(breaks=[{"duration": 3_000, "after": [25_000, 35_000]}]),
    "wages": on_vehicles(time_cost=0.5, overtime={"after": 60_000, "cost": 0.25}),
    "open ends": on_vehicles(open_end=True)}


def routes_of_tasks(plan):
    return {task: route["id"] for route in plan["routes"] for task in served(route)}


class TownTest(MapTest):
    def plan(self, instance, *flags, iterations=3000):
        result = self.run_on("solve", instance, f"--max-iterations={iterations}", "--bound=false",
                             "--time-limit=100", "--threads=1", *flags)
        self.assertIn(result.returncode, (0, 3), self.messages)
        return json.loads(result.stdout)

    def start_from(self, plan):
        return f"--start-from={self.write('earlier.json', json.dumps(plan))}"


class Towns(TownTest):
    def test_any_mix_of_rules_serves_every_street_and_keeps_a_locked_route(self):
        for seed in range(TOWNS):
            rng = random.Random(seed)
            instance = town(seed=seed)
            rules = [name for name in RULES if rng.random() < 0.5]
            for name in rules:
                RULES[name](instance, rng)
            flags = [f"--balance={seed % 2}", f"--compactness={seed % 3 / 2}"]
            with self.subTest(seed=seed, rules=rules):
                plan = self.plan(instance, *flags, iterations=1000)
                self.assertEqual(plan["unserved"], [])
                plan["routes"][0]["locked"] = True
                again = self.plan(instance, *flags, self.start_from(plan), "--change-cost=100",
                                  iterations=1000)
                self.assertEqual(again["unserved"], [])
                self.assertEqual(served(again["routes"][0]), served(plan["routes"][0]))

    def test_balance_evens_out_the_day(self):
        for flags, is_even in (([], False), (["--balance=0.5"], True)):
            plan = self.plan(town(), *flags, iterations=10_000)
            self.assertEqual(plan["duration_spread"] < 0.2 * plan["longest_duration"], is_even)

    def test_scattered_changes_need_few_new_routes_and_move_few_tasks(self):
        before = town(2500)
        before["vehicles"][0]["max_duration"] = 40_000
        plan = self.plan(before, iterations=10_000)
        after = copy.deepcopy(before)
        for link in some(random.Random(1), [link for link in after["links"] if not link["demand"]],
                         0.05):
            link.update(demand=500, service_time=1_500)
        again = self.plan(after, self.start_from(plan), "--change-cost=1000")
        old, new = routes_of_tasks(plan), routes_of_tasks(again)
        self.assertEqual(again["unserved"], [])
        self.assertEqual(again["moved_tasks"], sum(old[task] != new[task] for task in old))
        self.assertLess(again["moved_tasks"], 0.03 * len(old))
        self.assertLessEqual(len(again["routes"]), len(plan["routes"]) + 8)
