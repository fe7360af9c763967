"""Days with the other rules, on generated towns that are large enough to be searched in districts.

Every plan has passed the program's verifier, and the sanitized build also checks each draft.
"""
import copy
import random
from collections import Counter

from test_operations import served
from test_operations_town import RULES, TOWNS, TownTest, some, streets, town

DAYS = ["mon", "tue", "wed", "thu", "fri"]


def add_days(instance, rng):
    instance["days"] = DAYS
    for link in streets(instance):
        draw = rng.random()
        if "route" in link:
            continue
        if draw < 0.15:
            link["frequency"] = rng.choice([2, 2, 3, 5])
        elif draw < 0.2:
            size = rng.randint(1, 2)
            link["day_patterns"] = sorted({tuple(sorted(rng.sample(DAYS, size))) for _ in range(2)})
        if rng.random() < 0.1 and not link.get("oneway"):
            link["service"] = "both"
    extra = {**instance["vehicles"][0], "id": "hired", "fixed_cost": 5_000, "count": 1}
    instance["vehicles"].append({**extra, "days": rng.sample(DAYS, 2)})
    return instance


def visits(plan):
    return Counter((task, route["day"]) for route in plan["routes"] for task in served(route))


class Weeks(TownTest):
    def test_any_mix_of_rules_serves_every_street_and_keeps_a_locked_route(self):
        for seed in range(TOWNS):
            rng = random.Random(seed)
            instance = town(seed=seed)
            rules = [name for name in RULES if rng.random() < 0.5]
            for name in rules:
                RULES[name](instance, rng)
            add_days(instance, rng)
            flags = [f"--balance={seed % 2}", f"--compactness={seed % 3 / 2}"]
            with self.subTest(seed=seed, rules=rules):
                plan = self.plan(instance, *flags, iterations=1000)
                self.assertEqual(plan["unserved"], [])
                days = [route["day"] for route in plan["routes"]]
                self.assertEqual(days, sorted(days, key=DAYS.index))
                plan["routes"][0]["locked"] = True
                again = self.plan(instance, *flags, self.start_from(plan), "--change-cost=100",
                                  iterations=1000)
                self.assertEqual(again["unserved"], [])
                self.assertEqual(again["routes"][0], plan["routes"][0])

    def test_change_cost_keeps_residents_on_their_day(self):
        before = add_days(town(), random.Random(1))
        plan = self.plan(before)
        after = copy.deepcopy(before)
        for link in some(random.Random(1), streets(after), 0.05):
            link["demand"] *= 2
        free, kept = (self.plan(after, self.start_from(plan), f"--change-cost={cost}")
                      for cost in (0, 1000))
        for again in (free, kept):
            self.assertEqual(again["unserved"], [])
            self.assertEqual(again["changed_days"], (visits(plan) - visits(again)).total())
            self.assertLessEqual(again["changed_days"], again["moved_tasks"])
        self.assertLess(kept["changed_days"], 0.02 * visits(plan).total())
        self.assertLess(kept["changed_days"], free["changed_days"])

    def test_a_plan_is_a_start_when_the_days_change(self):
        week = add_days(town(), random.Random(2))
        plan = self.plan(week, iterations=1000)
        short_week = {**town(), "days": DAYS[1:]}
        again = self.plan(short_week, self.start_from(plan), iterations=0)
        self.assertEqual(again["unserved"], [])
        only_on_monday = ({task for task, day in visits(plan) if day == "mon"}
                          - {task for task, day in visits(plan) if day != "mon"})
        self.assertGreaterEqual(again["changed_days"], len(only_on_monday))
        one_day = self.plan(town(), self.start_from(plan), iterations=0)
        self.assertEqual(one_day["unserved"], [])
        back = self.plan(week, self.start_from(one_day), iterations=0)
        self.assertEqual((back["unserved"], back["changed_days"]), ([], 0))
        one_day["routes"][0]["locked"] = True
        self.assert_refused(week, "/start_from/routes/0/day: .*names no day",
                            self.start_from(one_day), command="solve")
