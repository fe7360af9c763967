"""Lower bounds on the command line and over HTTP."""
import csv
import json
import unittest

from maps import MapTest, tool
from service import PROGRAM, ROOT, ServiceTest, eventually, grid

SHARED = ROOT.parent / "shared"
# Two triangles that share the depot: each street once is a tour.
BOW = {"links": [{"from": a, "to": b, "cost": 2, "demand": 1} for a, b in
                 ("ab", "bc", "ca", "ad", "de", "ea")],
       "depots": [{"node": "a"}], "vehicles": [{"capacity": 3}]}


class Bounds(MapTest):
    def test_a_proved_plan_ends_the_search(self):
        solution = json.loads(self.run_on("solve", BOW, "--time-limit=600").stdout)
        self.assertEqual([solution[key] for key in ("cost", "lower_bound", "gap", "optimal")],
                         [12, 12, 0, True])
        self.assertIn(", optimal", self.messages)
        self.assertEqual(json.loads(self.run_on("bound", BOW).stdout)["lower_bound"], 12)

    def test_gap_limit(self):
        result = self.run_on("solve", grid(7), "--time-limit=600", "--gap-limit=0.2")
        solution = json.loads(result.stdout)
        self.assertAlmostEqual(solution["gap"], solution["cost"] / solution["lower_bound"] - 1, 6)
        self.assertLessEqual(solution["gap"], 0.2)
        self.assert_refused(BOW, "needs a lower bound", "--gap-limit=0.1", "--bound=off",
                            command="solve")
        self.assert_refused(ROOT / "examples/stops.csv", "only for an instance with links",
                            command="bound")

    def test_the_bound_repeats_and_changes_no_route(self):
        first, again, without = (json.loads(self.solve(grid(7), *flags))
                                 for flags in ((), (), ("--bound=off",)))
        self.assertEqual(first, again)
        self.assertEqual((first["routes"], without["lower_bound"]), (without["routes"], None))

    @unittest.skipUnless(SHARED.is_dir(), "the public instances are not here")
    def test_it_is_never_above_a_known_cost(self):
        with open(SHARED / "benchmarks.csv") as file:
            rows = [row for row in csv.DictReader(file) if row["best"][:1].isdigit()
                    and not row["suite"].startswith(("cvrp", "mdvrp", "city"))]
        for row in rows[::4]:
            depots = ["--depots", row["depots"].replace(" ", ",")] if row["depots"] else []
            bound = json.loads(tool(PROGRAM, "bound", SHARED / "instances" / row["file"],
                                    "--time-limit=0.1", *depots))
            self.assertLessEqual(bound["lower_bound"], float(row["best"]), row)


class OverHttp(ServiceTest):
    def test_a_running_job_shows_its_bound(self):
        self.start()
        job = self.submit(grid(12), "time_limit=20")
        bound = eventually(lambda: self.get(job).json["progress"]["lower_bound"])
        self.call("POST", f"{job}/cancel")
        self.assertEqual(self.get(f"{job}/solution").json["lower_bound"], bound)
