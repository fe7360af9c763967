"""convert --format lp, solved by Cbc."""
import json
import re

from maps import TOWN, MapTest, tool
from service import ROOT

GDB19 = ROOT.parent / "shared/instances/gdb/gdb19.dat"


def two_triangles(**vehicle):
    """The far one is a tour by itself, which only the subtour rows tie to the depot."""
    ends = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    links = [{"from": a, "to": b, "cost": 2, "service_cost": 3, "demand": 1} for a, b in ends]
    links[3]["oneway"] = True
    return {"links": [*links, {"from": 2, "to": 3, "cost": 10, "reverse_cost": 11}],
            "depots": [{"node": 0}], "vehicles": [vehicle]}


class IntegerProgram(MapTest):
    def optimum(self, instance, *flags):
        result = self.run_on("convert", instance, "--format=lp", *flags)
        self.assertEqual(result.returncode, 0, self.messages)
        log = tool("cbc", self.write("model.lp", result.stdout.decode()), "solve")
        self.assertIn("Optimal solution found", log)
        return float(re.search(r"Objective value: +(\S+)", log).group(1))

    def test_the_optimum_is_the_one_worked_out_by_hand(self):
        self.assertEqual(self.optimum(two_triangles(count=1)), 18 + 21)
        self.assertEqual(self.optimum(two_triangles(count=2, capacity=3)), 18 + 21 + 4)
        self.assertEqual(self.optimum(two_triangles(count=1), "--depots=0,4"), 18)

    def test_gdb19_has_its_published_optimum(self):
        if not GDB19.exists():
            self.skipTest("the public instances are not there")
        instance = self.convert(GDB19)
        instance["vehicles"][0]["count"] = 3
        self.assertEqual(self.optimum(json.dumps(instance)), 55)

    def test_what_the_programme_cannot_hold_is_refused(self):
        self.assert_refused(two_triangles(max_duration=9), "has no rule", "--format=lp")
        self.assert_refused(TOWN, "has no rule", "--format=lp")
        ring = [{"from": n, "to": (n + 1) % 40, "cost": 1, "demand": 1} for n in range(40)]
        self.assert_refused({"links": ring, "depots": [{"node": 0}]}, "too large", "--format=lp")
