"""The rules of an operation as options, properties and columns of maps."""
import json

from maps import TOWN, TOWN_FLEET, MapTest
from service import EXAMPLE, ROOT, ServiceTest
from test_geojson import feature, layer, line

FLAGS = ("--max-duration=7:30", "--shift=6:00,14:30", "--break=0:15,1:00,2:00", "--break",
         "1800,3:00,4:30", "--open-end", "--fixed-cost=90", "--cost-factor=0.002",
         "--time-cost=0.015", "--overtime=7:00,5e-3", "--speed-factor=0.8",
         "--facility-hours=13:00-15:30", "--facility-hours=7:00,9:00, 8:30-12:00")
TRUCK = {"id": "truck", "max_duration": 27000, "shift": [21600, 52200], "open_end": True,
         "breaks": [{"duration": 900, "after": [3600, 7200]},
                    {"duration": 1800, "after": [10800, 16200]}],
         "fixed_cost": 90, "cost_factor": 0.002, "time_cost": 0.015, "speed_factor": 0.8,
         "overtime": {"after": 25200, "cost": 0.005}}
HOURS = [[25200, 43200], [46800, 55800]]


class Options(MapTest):
    def test_flags_make_the_vehicle_and_the_hours(self):
        instance = self.convert(TOWN, *FLAGS)
        self.assertEqual(instance["vehicles"], [TRUCK])
        self.assertEqual(instance["facilities"][0]["time_window"], HOURS)
        self.assertEqual(self.convert(instance), instance)

    def test_bad_values_are_named(self):
        for flags, words in (
                (["--break=0:30,3:00"], "break cannot be .* DURATION,EARLIEST,LATEST"),
                (["--break=0:30,4:00,3:00"], "/break: .*latest start, 10800, is before"),
                (["--break=0:30,3:00,4:00", "--break=0:30,1:00,2:00"], "/break: .*begin by 7200"),
                (["--break=0,1,2"] * 9, "/break: .*limit is 8"),
                (["--shift=22:00,6:00"], "/shift: .*before it opens"),
                (["--overtime=8:00,0:30"], "overtime cannot be .* AFTER,COST"),
                (["--overtime=8:00,1e9"], "/overtime: "),
                (["--time-cost=1e-9"], "/time_cost: "),
                (["--speed-factor=0"], "speed_factor cannot be"),
                (["--max-duration=7:75"], "such as 7:30"),
                (["--facility-hours=15:00-7:00"], "/facility_hours: .*before it begins"),
                (["--facility-hours=1-2"] * 17, "/facility_hours: .*at most 16")):
            with self.subTest(flags):
                self.assert_refused(TOWN, words, *flags)
        self.assert_refused(layer(line((0, 0), (1, 0))), "no facility", "--facility-hours=1-2")
        self.assert_refused(EXAMPLE, "/time_cost: .*for map files", "--time-cost=1")

    def test_a_break_given_as_a_time_of_day_is_a_warning(self):
        self.convert(TOWN, "--shift=6:00,14:00", "--break=0:30,11:00,12:00")
        self.assertIn("not from midnight", self.messages)

    def test_a_town_is_planned_under_them(self):
        plan = json.loads(self.solve(TOWN, *TOWN_FLEET, "--time-cost=1", "--shift=6:30,15:00",
                                     "--break=0:10,0:20,0:40", "--facility-hours=7:30-14:00"))
        self.assertTrue(plan["complete"])
        self.assertAlmostEqual(plan["time_cost"], plan["duration"], places=3)
        steps = [step for route in plan["routes"] for step in route["steps"]]
        self.assertIn("break", [step["type"] for step in steps])
        self.assertGreaterEqual(min(s["time"] for s in steps if s["type"] == "facility"), 27000)


class OverHttp(ServiceTest):
    def test_the_query_and_json_take_the_same_options(self):
        self.start()
        query = ("max_duration=7:30&shift=6:00,14:30&break=0:15,1:00,2:00&break=0:30,3:00,4:30&"
                 "open_end=true&fixed_cost=90&cost_factor=0.002&time_cost=0.015&speed_factor=0.8&"
                 "overtime=7:00,0.005&facility_hours=7:00-12:00,13:00-15:30")
        body = {name: value for name, value in TRUCK.items() if name not in ("id", "breaks")}
        body |= {"instance": json.loads(TOWN.read_text()), "overtime": ["7:00", 0.005],
                 "break": [[900, 3600, "2:00"], "0:30,3:00,4:30"], "facility_hours": HOURS}
        for answer in (self.call("POST", f"/v1/convert?{query}", TOWN.read_bytes()),
                       self.call("POST", "/v1/convert", body)):
            self.assertEqual(answer.json["vehicles"], [TRUCK])
            self.assertEqual(answer.json["facilities"][0]["time_window"], HOURS)
        answer = self.call("POST", "/v1/jobs", {**body, "shift": [1], "break": {}})
        self.assert_problem(answer, 422, "invalid")
        self.assertEqual({fault["pointer"] for fault in answer.json["errors"]},
                         {"/shift", "/break"})


class Attributes(MapTest):
    def test_every_piece_of_a_line_has_its_rules(self):
        rules = {"service": "both", "passes": 2, "priority": 3, "route": "7", "max_weight": 7.5}
        streets = layer(line((0, 0), (1, 0), (4, 0), demand=8, reverse_demand=4, **rules,
                             time_window="7:00-12:00;13:00-15:30"),
                        line((1, 0), (1, 1), closed="yes", priority="forward", route="road"),
                        feature("Point", [10, 0], demand=1, priority=1, time_window=[60, "0:02"]),
                        feature("Point", [10, 0], role="facility", time_window=HOURS))
        instance = self.convert(streets, "--depot-at=10,0")
        *pieces, closed = instance["links"]
        self.assertEqual([piece["reverse_demand"] for piece in pieces], [1, 3])
        for piece in pieces:
            self.assertEqual(piece, piece | rules | {"time_window": HOURS})
        self.assertEqual(set(closed), {"id", "from", "to", "cost", "time", "closed"})
        self.assertEqual(instance["stops"][0]["priority"], 1)
        self.assertEqual(instance["stops"][0]["time_window"], [60, 120])
        self.assertEqual(instance["facilities"][0]["time_window"], HOURS)
        self.assertIn("has no effect without the option weight", self.messages)

        outside = self.convert(streets, "--depot-at=10,0", "--area=9.9,-1,10.001,1")["links"][1]
        self.assertEqual(outside["max_weight"], 7.5)
        self.assertFalse({"passes", "priority", "route", "reverse_demand"} & set(outside))

    def test_a_closed_street_takes_no_depot_and_makes_a_dead_end(self):
        instance = self.convert(layer(line((0, 0), (1, 0)), line((1, 0), (2, 0), closed=True)),
                                "--depot-at=10.002,0")
        self.assertEqual(instance["depots"][0]["node"], "10.001_0")
        self.assertIn(("1", "10.001_0", "1"), [(turn["from_link"], turn["via"], turn["to_link"])
                                               for turn in instance["turns"]])

    def test_columns(self):
        instance = self.convert(ROOT / "tests/fuzz/seeds/rules.csv")
        first, second = instance["links"]
        self.assertEqual(first, first | {"reverse_demand": 1, "passes": 2, "priority": 1,
                                         "route": "north", "time_window": [[0, 3600],
                                                                           [7200, 10800]]})
        self.assertAlmostEqual(first["max_height"], 3.9624)
        self.assertTrue(second["closed"])
        self.assertEqual(instance["facilities"][0]["time_window"], [600, 18000])
        bridge = self.convert("from,to,cost,Max weight (kg)\na,b,1,7500\n")["links"][0]
        self.assertEqual(bridge["max_weight"], 7.5)

    def test_bad_values_are_named(self):
        for key, value in (("closed", "soon"), ("passes", 21), ("priority", 1.5), ("priority", 0),
                           ("max_height", "low"), ("reverse_demand", 3), ("time_window", "7:00"),
                           ("time_window", "9:00-8:00")):
            with self.subTest(key):
                self.assert_refused(layer(line((0, 0), (1, 0), **{key: value})),
                                    f"/features/0/properties/{key}: {key} ")
                self.assert_refused(f"from,to,cost,{key}\na,b,1,{value}\n", f":2: {key} ")
