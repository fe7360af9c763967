"""Where a truck may drive, turn and stop on an OpenStreetMap extract."""
import json
import random
import re

from maps import MapTest, required
from raw_tags import Extract
from service import ROOT
from sketch import Sketch, at, lon_lat

HOME = f"--depot-at={at(0, 0)}"
SHORT, SHORT_ONE_WAY, LONG = 400, 600, 800


def short_cut(tags="unclassified", node_tags=None):
    """A street to serve lies 100 m from the depot by way 1, and 300 m by way 2."""
    sketch = Sketch()
    sketch.way(tags, (0, 0), (50, 0), (100, 0))
    sketch.way("unclassified", (0, 0), (0, 100), (100, 100), (100, 0))
    sketch.way("residential|name=Larch Row", (100, 0), (200, 0))
    sketch.node((50, 0), node_tags)
    return sketch


def dual_carriageway(north=20, names=("Grand Avenue", "Grand Avenue")):
    """Ways 1 and 2 are the carriageways, 3 and 4 a gap between them, and 5 the far way round."""
    sketch = Sketch()
    sketch.way(f"primary|oneway=yes|name={names[0]}", (0, 0), (100, 0))
    sketch.way(f"primary|oneway=yes|name={names[1]}", (100, north), (0, north))
    sketch.way("primary_link", (100, 0), (100, north / 2))
    sketch.way("primary_link", (100, north), (100, north / 2))
    sketch.way("trunk|oneway=yes", (100, 0), (500, 0), (500, north), (100, north))
    sketch.way("primary_link", (0, north), (0, 0))
    return sketch


def crossroads():
    """Ways 1 to 4 lead west, north, east and south from the middle."""
    sketch = Sketch()
    for end in ((0, 0), (100, 100), (200, 0), (100, -100)):
        sketch.way("residential", end, (100, 0))
    return sketch


class TruckTest(MapTest):
    def plan(self, sketch, *flags):
        content = sketch.xml() if isinstance(sketch, Sketch) else sketch
        has_depot = any(flag.startswith("--depot") for flag in flags)
        return json.loads(self.solve(content, *flags, *([] if has_depot else [HOME])))

    def assert_cost(self, sketch, cost, *flags):
        plan = self.plan(sketch, *flags)
        self.assertAlmostEqual(plan["cost"], cost, delta=1)
        self.assertEqual(plan["unserved"], [])

    def assert_short_cuts(self, cases, *flags, on_node=False):
        for tags, cost in cases.items():
            with self.subTest(tags):
                sketch = short_cut(node_tags=tags) if on_node else short_cut("unclassified|" + tags)
                self.assert_cost(sketch, cost, "--serve=residential", *flags)

    def reasons(self, sketch, *flags):
        return {task.get("link") or task["stop"]: task["reason"]
                for task in self.plan(sketch, *flags)["unserved"]}

    def forbidden(self, sketch):
        return {(turn["from_link"], *turn.get("via_links", []), turn["to_link"])
                for turn in self.convert(sketch.xml(), HOME)["turns"] if turn.get("forbidden")}


class Cases(TruckTest):
    def test_each_has_its_known_plan(self):
        folder = ROOT / "tests/cases/osm"
        for case in json.loads((folder / "cases.json").read_text()):
            with self.subTest(case["about"]):
                plan = self.plan(folder / case["file"], *case["flags"].split())
                self.assertAlmostEqual(plan["cost"] / case["plan"]["cost"], 1, delta=0.005)
                if "unserved" in case["plan"]:
                    self.assertEqual(len(plan["unserved"]), case["plan"]["unserved"])
                self.assertRegex(self.messages, case.get("says", "^"))


class Limits(TruckTest):
    def test_a_usual_truck_has_a_height_and_a_width(self):
        self.assert_short_cuts({"maxheight=3.4": LONG, "maxheight=3.5": SHORT, "maxwidth=7'": LONG,
                                "width=2": LONG, "maxheight:backward=3": SHORT_ONE_WAY,
                                "maxweight=3.5": SHORT})
        self.assertIn("no effect without the option weight", self.messages)
        self.assert_short_cuts({"maxheight=2": SHORT}, "--profile=foot")
        self.assert_short_cuts({"maxheight=3.4": SHORT}, "--height=3")

    def test_the_options_give_the_size(self):
        self.assert_short_cuts({"maxweight=7.5": LONG, "maxlength=8": LONG, "maxweight=26": SHORT,
                                "hgv:conditional=no @ (weight>7.5)": LONG},
                               "--weight=26", "--length=10")
        sketch = short_cut("unclassified|maxheight=12'6\"")
        instance = self.convert(sketch.xml(), HOME, "--weight=9")
        self.assertEqual(instance["links"][0]["max_height"], 3.81)
        self.assertEqual(instance["vehicles"],
                         [{"id": "truck", "height": 3.5, "width": 2.5, "weight": 9}])

    def test_a_limit_that_binds_nobody_leaves_the_published_solvers_their_maps(self):
        self.assert_cost(short_cut("unclassified|maxheight=4"), SHORT, "--serve=residential",
                         "--u-turn-cost=0", "--solver=sharp")

    def test_limits_on_nodes(self):
        self.assert_short_cuts({"barrier=height_restrictor|maxheight=2.1": LONG, "maxwidth=2": LONG,
                                "barrier=height_restrictor|maxheight=4": SHORT}, on_node=True)

    def test_a_street_is_served_up_to_a_height_restrictor(self):
        sketch = Sketch()
        sketch.way("residential", (0, 0), (100, 0), (200, 0))
        sketch.node((100, 0), "barrier=height_restrictor|maxheight=2")
        self.assertEqual(self.reasons(sketch), {"1-3": "too_large"})
        self.assertAlmostEqual(self.plan(sketch)["cost"], 196, delta=1)

    def test_what_is_not_honoured_is_named(self):
        for tags in ("maxheight=low", "maxheight=below_default", "maxweight=3500", "maxaxleload=5",
                     "maxheight:lanes=3;4", "hgv:conditional=no @ (22:00-06:00)", "oneway=maybe",
                     "hgv:conditional=no @ (weight>7.5)", "oneway:conditional=-1 @ (Mo-Fr)"):
            self.assert_short_cuts({tags: SHORT})
            self.assertRegex(self.messages, rf"(not honoured|ignored).*way 1 \({re.escape(tags)}\)")
        self.assert_short_cuts({"maxheight=low": SHORT}, on_node=True)
        self.assertIn("node 2 (maxheight=low)", self.messages)
        self.assert_short_cuts({"access=sometimes": LONG})
        self.assertIn("way 1 (access=sometimes)", self.messages)

    def test_tags_bind_in_geojson_too(self):
        lines = (({"maxheight": "10'"}, [(0, 0), (100, 0)]),
                 ({"motor_vehicle:backward": "no"}, [(0, 0), (0, 100), (100, 0)]))
        links = self.convert({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": {"highway": "residential", **tags},
             "geometry": {"type": "LineString", "coordinates": [lon_lat(*p) for p in points]}}
            for tags, points in lines]}, HOME)["links"]
        self.assertEqual([(link.get("max_height"), link.get("oneway")) for link in links],
                         [(3.048, None), (None, True)])


class Access(TruckTest):
    def test_by_direction_and_at_gates(self):
        self.assert_short_cuts({"hgv:backward=no": SHORT_ONE_WAY, "oneway:hgv=-1": SHORT_ONE_WAY,
                                "vehicle:forward=destination": SHORT_ONE_WAY})
        self.assert_short_cuts({"barrier=gate": SHORT, "barrier=gate|locked=yes|access=yes": LONG,
                                "barrier=gate|access=destination": LONG}, on_node=True)

    def test_a_closed_street_is_listed_and_a_private_one_is_named(self):
        sketch = Sketch()
        sketch.way("residential", (0, 0), (50, 0), (100, 0))
        sketch.way("residential|name=Quince Close|hgv=no", (50, 0), (50, 100))
        sketch.way("residential|name=Manor Drive|access=private", (100, 0), (100, 100))
        sketch.way("residential|maxheight=3", (100, 0), (200, 0))
        self.assertEqual(self.reasons(sketch), {"2": "closed", "4": "too_large"})
        self.assertRegex(self.messages, r"closed.*way 2 \(Quince Close, hgv=no\)")
        self.assertRegex(self.messages, r"private roads.*way 3 \(Manor Drive, access=private\)")
        self.assertEqual([link["id"] for link in self.convert(sketch.xml(), HOME)["links"]],
                         ["1", "2", "4"])

    def test_streets_for_access_only_are_no_short_cuts(self):
        self.assert_short_cuts({"access=destination": LONG, "hgv=delivery": LONG,
                                "maxweight=7.5|maxweight:conditional=none @ destination": LONG},
                               "--weight=26")
        for service in ("driveway", "parking_aisle"):
            self.assert_cost(short_cut(f"service|service={service}"), LONG, "--serve=residential")

    def test_they_lead_to_work_that_has_no_other_way_in(self):
        for tags in ("service|service=parking_aisle", "unclassified|motor_vehicle=destination",
                     "unclassified|maxweight=7.5|maxweight:conditional=none @ delivery"):
            sketch = Sketch()
            sketch.way("residential", (0, 0), (100, 0))
            sketch.way(tags, (100, 0), (100, 100), (200, 100), (200, 0))
            sketch.way(tags, (100, 0), (200, 0))
            sketch.way("residential", (200, 0), (300, 0))
            flags = ("--serve=residential", "--weight=26")
            self.assert_cost(sketch, 600, *flags)
            links = self.convert(sketch.xml(), HOME, *flags)["links"]
            self.assertEqual([link["id"] for link in links], ["1", "3", "4"])

    def test_a_place_on_a_driveway_is_reached(self):
        sketch = short_cut("service|service=driveway")
        self.assert_cost(sketch, 2 * (20 + 100), "--serve=residential", f"--depot-at={at(80, 1)}")
        sketch = short_cut("service|service=drive-through|oneway=yes")
        self.assert_cost(sketch, 20 + 200 + 300 + 80, "--serve=residential",
                         f"--depot-at={at(80, 1)}")

    def test_ferries(self):
        for tags, seconds in (("|hgv=yes|duration=0:20", 1200), ("|motor_vehicle=yes", 360),
                              ("|motorcar=yes|hgv=no", None), ("|foot=yes", None)):
            sketch = Sketch()
            sketch.way("residential", (0, 0), (100, 0))
            sketch.way("route=ferry" + tags, (100, 0), (1100, 0))
            sketch.way("residential", (1100, 0), (1200, 0))
            instance = self.convert(sketch.xml(), HOME, "--serve=all")
            links = {link["id"]: link for link in instance["links"]}
            self.assertEqual(links.get("2", {}).get("time"), seconds)
            self.assertNotIn("required", links.get("2", {}))
        self.assertRegex(self.messages, "ferries take trucks.*way 2")

    def test_both_kerbs_share_the_demand(self):
        sketch = short_cut("residential|oneway=yes")
        flags = (HOME, "--demand-per-km=1000", "--both-sides=residential")
        self.assertEqual([(link["demand"], link.get("service"), link.get("passes"))
                          for link in required(self.convert(sketch.xml(), *flags))],
                         [(50, None, 2), (300, None, None), (50, "both", None)])
        steps = [step for route in self.plan(sketch, *flags)["routes"] for step in route["steps"]]
        self.assertCountEqual([step["link"] for step in steps if step["type"] == "serve"], "11233")


class Restrictions(TruckTest):
    def test_several_members_and_exceptions(self):
        for tags, start, end, banned in (
                ("restriction=no_entry", [1, 2], 3, {("1", "3"), ("2", "3")}),
                ("restriction=no_exit", 1, [2, 3], {("1", "2"), ("1", "3")}),
                ("restriction=only_straight_on", 1, [2, 3], {("1", "1"), ("1", "4")}),
                ("restriction:hgv=no_left_turn", 1, 2, {("1", "2")}),
                ("restriction:bus=no_left_turn", 1, 2, set()),
                ("restriction=no_left_turn|except=psv;hgv", 1, 2, set()),
                ("restriction:conditional=no_left_turn @ (07:00-09:00)", 1, 2, {("1", "2")})):
            sketch = crossroads()
            sketch.restrict(tags, start, (100, 0), end)
            self.assertEqual(self.forbidden(sketch), banned, tags)
        self.assertIn("taken to hold always: OpenStreetMap relations 1.", self.messages)

    def test_one_that_does_not_fit_is_named(self):
        for start, via, end in ((1, (200, 0), 3), (1, (0, 0), 3), (1, [], 3), (1, (100, 0), [])):
            sketch = crossroads()
            sketch.restrict("restriction=only_straight_on", start, via, end)
            self.assertEqual(self.forbidden(sketch), set())
            self.assertIn("not honoured: OpenStreetMap relations 1.", self.messages)

    def test_via_several_ways_in_any_order(self):
        for via in ([3, 4], [4, 3]):
            sketch = dual_carriageway()
            sketch.restrict("restriction=no_u_turn", 1, via, 2)
            self.assertIn(("1", "3", "4", "2"), self.forbidden(sketch))
            self.assert_cost(sketch, 1040, "--u-turn-cost=0")

    def test_only_via_ways_forbids_every_way_off_the_path(self):
        sketch = dual_carriageway()
        sketch.way("residential", (100, 20), (100, 100))
        sketch.restrict("restriction=only_u_turn", 1, [3, 4], 2)
        self.assertEqual(self.forbidden(sketch), {("1", "5"), ("1", "3", "3"), ("1", "3", "4", "4"),
                                                  ("1", "3", "4", "7")})


class UTurns(TruckTest):
    def test_across_a_dual_carriageway(self):
        self.assert_cost(dual_carriageway(), 240 + 120)
        self.assert_cost(dual_carriageway(north=-20), 240 + 120)
        self.assert_cost(dual_carriageway(north=80), 360)

    def test_between_two_streets_only_on_the_drivers_side(self):
        for north, side, cost in ((20, "right", 360), (20, "left", 240), (-20, "left", 360),
                                  (-20, "right", 240)):
            self.assert_cost(dual_carriageway(north, ("East Road", "West Road")), cost,
                             f"--driving-side={side}")

    def test_where_two_carriageways_meet(self):
        sketch = Sketch()
        sketch.way("primary|oneway=yes|name=Grand Avenue", (0, 0), (40, 0), (60, 10))
        sketch.way("primary|oneway=yes|name=Grand Avenue", (60, 10), (40, 20), (0, 20), (0, 0))
        self.assert_cost(sketch, 145)
        sketch.way("trunk", (60, 10), (900, 10))
        self.assert_cost(sketch, 145 + 120)

    def test_a_hairpin_with_a_street_off_it(self):
        sketch = Sketch()
        sketch.way("residential|name=Zigzag Hill", (0, 0), (100, 0), (0, 20))
        sketch.way("trunk|name=Ridge Road", (100, 0), (900, 0))
        self.assert_cost(sketch, 404)

    def test_in_turning_places_and_not_in_drives(self):
        for tags, cost in (("highway=turning_circle", 240), ("highway=turning_loop", 240),
                           ("highway=mini_roundabout", 240), ("highway=crossing", 200 + 120)):
            sketch = Sketch()
            sketch.way("residential", (0, 0), (100, 0))
            sketch.way("trunk", (100, 0), (120, 0), (900, 0))
            sketch.way("service", (100, 0), (100, 5))
            sketch.node((120, 0), tags)
            self.assert_cost(sketch, cost)

    def test_the_edge_of_the_map_is_no_dead_end(self):
        clipped, whole = Sketch(), Sketch()
        clipped.way("residential", (0, 0), (100, 0), None)
        whole.way("residential", (0, 0), (100, 0))
        bounds = '<bounds minlon="9.9" minlat="-0.1" maxlon="10.0005" maxlat="0.1"/>'
        self.assert_cost(whole, 200)
        self.assert_cost(clipped, 200 + 120)
        self.assert_cost(whole.xml(bounds), 200 + 120)
        whole.node((100, 0), "noexit=yes")
        self.assert_cost(whole.xml(bounds), 200)


class Places(TruckTest):
    def depot_position(self, sketch, x, y):
        instance = self.convert(sketch.xml(), f"--depot-at={at(x, y)}")
        node = next(n for n in instance["nodes"] if n["id"] == instance["depots"][0]["node"])
        return node["lon"], node["lat"]

    def test_only_where_a_truck_can_stop(self):
        for tags in ("motorway|oneway=no", "trunk|motorroad=yes", "trunk|oneway=yes",
                     "primary_link", "primary|tunnel=yes", "route=ferry|hgv=yes",
                     "residential|maxheight=2", "residential|hgv=no"):
            self.assertEqual(self.depot_position(short_cut(tags), 30, 5), lon_lat(0, 5), tags)
        for tags in ("residential", "trunk|oneway=yes|maxspeed=50"):
            self.assertEqual(self.depot_position(short_cut(tags), 30, 5), lon_lat(30, 0), tags)

    def test_a_depot_stays_on_its_side_of_a_low_bridge(self):
        sketch = Sketch()
        sketch.way("residential", (0, 0), (50, 0))
        sketch.way("trunk|maxheight=3", (50, 0), (70, 0))
        sketch.way("residential", (70, 0), (200, 0))
        sketch.way("residential", (70, 0), (70, 200))
        self.assertEqual(self.reasons(sketch), {"3": "too_large", "4": "too_large"})

    def test_one_far_from_every_street_is_refused(self):
        content = short_cut().xml()
        self.assert_refused(content, "3.0 km from the nearest street", f"--depot-at={at(0, -3000)}")
        self.assert_refused(content, "facility.*swapped", HOME, "--facility-at=0,10")

    def test_many_stops_share_a_street_and_its_numbers(self):
        chance = random.Random(1)
        points = [(chance.uniform(0, 5000), chance.uniform(-30, 30)) for _ in range(500)]
        shapes = [({"demand": 1000}, "LineString", [lon_lat(0, 0), lon_lat(5000, 0)])]
        shapes += [({"role": "stop"}, "Point", lon_lat(*point)) for point in points]
        instance = self.convert({"type": "FeatureCollection", "features": [
            {"type": "Feature", "properties": tags, "geometry": {"type": kind, "coordinates": line}}
            for tags, kind, line in shapes]}, HOME)
        lons = {node["id"]: node["lon"] for node in instance["nodes"]}
        for stop, (x, _) in zip(instance["stops"], points, strict=True):
            self.assertAlmostEqual(lons[stop["node"]], lon_lat(x, 0)[0], delta=1e-5)
        self.assertAlmostEqual(sum(link["demand"] for link in instance["links"]), 1000, delta=0.1)


def ruled_town(chance, size=7):
    """A grid with rules of every kind on its streets, nodes and turns. No restriction leads
    over a closed street, since that is only warned of."""
    way_tags = ("oneway=yes", "oneway=-1", "maxheight=3.3", "maxheight=12'0\"", "maxweight=7500 kg",
                "maxheight:forward=3", "hgv=no", "motor_vehicle:backward=no", "access=destination")
    node_tags = ("barrier=bollard", "barrier=gate|locked=yes", "maxheight=2.2")
    sketch, exits = Sketch(), {}
    for x, y, (east, north) in ((100 * x, 100 * y, step) for x in range(size) for y in range(size)
                                for step in ((100, 0), (0, 100))):
        ends = [(x, y), (x + east, y + north)]
        middle = (x + east // 2, y + north // 2)
        chance.shuffle(ends)
        tags = chance.choice(("residential", "tertiary", "service"))
        tags += "|" + chance.choice(way_tags) if chance.random() < 0.25 else ""
        way = sketch.way(tags, ends[0], middle, ends[1])
        if "hgv=no" in tags:
            continue
        sketch.node(middle, chance.choice(node_tags) if chance.random() < 0.05 else None)
        for tail, head in (ends, ends[::-1]):
            exits.setdefault(tail, []).append((way, head))
    for _ in range(4 * size):
        points, ways = [chance.choice(list(exits))], []
        for _ in range(chance.randint(2, 4)):
            if onward := [step for step in exits[points[-1]] if step[1] not in points]:
                way, head = chance.choice(onward)
                ways.append(way)
                points.append(head)
        if len(ways) > 1:
            sketch.restrict("restriction=" + chance.choice(("no_left_turn", "only_straight_on")),
                            ways[0], ways[1:-1] or points[1], ways[-1])
    return sketch


class SecondReading(TruckTest):
    TRUCK = {"height": 3.8, "width": 2.5, "weight": 26}

    def faults(self, planned_on, judged_by):
        instance = self.convert(planned_on, f"--depot-at={at(330, 300)}", "--height=3.8",
                                "--weight=26", f"--facility-at={at(120, 500)}", "--capacity=900",
                                "--demand-per-km=400")
        plan = json.loads(self.solve(instance))
        self.assertGreater(plan["cost"], 3000)
        return Extract(self.write("town.osm", judged_by)).faults(instance, plan, self.TRUCK)

    def test_no_step_breaks_a_tag(self):
        for seed in range(8):
            town = ruled_town(random.Random(seed)).xml()
            self.assertEqual(self.faults(town, town), set(), f"seed {seed}")

    def test_a_plan_that_ignores_the_tags_is_caught(self):
        kinds = set()
        for seed in range(8):
            town = ruled_town(random.Random(seed)).xml()
            faults = self.faults(re.sub(r'<tag k="(?!highway)[^>]*>', "", town), town)
            by_way = re.findall(r'<relation id="(\d+)">.*type="way" ref="\d+" role="via"', town)
            kinds |= {"via way " * (name[0] == "r" and name[1:] in by_way) + kind
                      for name, kind in map(str.split, faults)}
        self.assertEqual(kinds, {"maxheight", "maxweight", "access", "oneway", "barrier",
                                 "no_left_turn", "only_straight_on", "via way no_left_turn",
                                 "via way only_straight_on"})
