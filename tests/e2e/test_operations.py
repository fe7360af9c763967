"""The example rounds, their exports, and re-planning routes that people know."""
import copy
import json
import xml.etree.ElementTree as Xml

from maps import MapTest, tool
from service import PROGRAM, ROOT, SPEC, ServiceTest, validate
from test_exports import GPX, rows

WASTE, GRITTING = (json.loads((ROOT / f"examples/{name}-round.json").read_text())
                   for name in ("waste", "gritting"))
HOSTILE_ID, HOSTILE_NAME = '=1+1,"<a>', "@SUM(A1)</name><script>&\n"

# A square whose first side takes two passes. Its only route is written out below.
CORNERS = {"a": (0, 0), "b": (1, 0), "c": (1, 1), "d": (0, 1)}
SQUARE = {
    "nodes": [{"id": id, "lon": x / 1000, "lat": y / 1000} for id, (x, y) in CORNERS.items()],
    "links": [{"id": ends, "name": name, "from": ends[0], "to": ends[1], "time": 60, **more}
              for ends, name, more in (
                  ("ab", "Quay", {"demand": 5, "passes": 2}),
                  ("bc", "Hill", {"demand": 3, "service": "both", "reverse_demand": 1}),
                  ("cd", "Ford", {"closed": True}))],
    "depots": [{"id": "yard", "node": "a"}],
    "vehicles": [{"id": "van", "open_end": True, "shift": ["6:00", "7:00"],
                  "breaks": [{"duration": "0:10", "after": ["0:02", "0:03"]}]}]}


def serve(ends):
    return {"type": "serve", "link": "".join(sorted(ends)), "from": ends[0], "to": ends[1]}


SQUARE_PLAN = {"routes": [{
    "id": HOSTILE_ID, "name": HOSTILE_NAME, "vehicle": "van", "depot": "yard",
    "steps": [serve("ab"), {"type": "break", "node": "b"}, serve("bc"), serve("cb"),
              serve("ba")]}]}


def star(**demands):
    """Dead ends from one depot, in three pairs. A vehicle holds a pair."""
    links = [{"id": f"{arm}{n}", "from": f"{arm}{n - 1}" if n > 1 else "yard", "to": f"{arm}{n}",
              "cost": 10, "demand": demands.get(f"{arm}{n}", 1)} for arm in "abc" for n in (1, 2)]
    return {"links": links, "depots": [{"id": "yard", "node": "yard"}],
            "vehicles": [{"id": "van", "capacity": 2}]}


def served(route):
    return [step["link"] for step in route["steps"] if step["type"] == "serve"]


def star_route(*tasks, **more):
    """Drives out to each task and back."""
    steps = []
    for arm, depth in tasks:
        nodes = ["yard", f"{arm}1", f"{arm}2"][:int(depth) + 1]
        out = [{"type": "drive", "link": b, "from": a, "to": b} for a, b in zip(nodes, nodes[1:])]
        back = [{**step, "from": step["to"], "to": step["from"]} for step in reversed(out)]
        steps += [*out[:-1], {**out[-1], "type": "serve"}, *back]
    return {"vehicle": "van", "depot": "yard", "steps": steps, **more}


def poor_plan(**second):
    """The last two routes would be cheaper if they swapped a task."""
    return {"routes": [star_route("c1", "c2", id="9", name="Cliff"),
                       star_route("a2", "b1", id="north", **second),
                       star_route("b2", "a1", id="2")]}


def labels(plan):
    return [(route["id"], route.get("name")) for route in plan["routes"]]


class Examples(MapTest):
    def plan(self, instance):
        validate(instance, SPEC["components"]["schemas"]["Instance"])
        text = self.solve(instance)
        verdict = json.loads(self.run_on("check", instance, self.write("plan.json", text)).stdout)
        self.assertTrue(verdict["valid"] and verdict["complete"], verdict)
        validate(json.loads(text), SPEC["components"]["schemas"]["Solution"])
        return json.loads(text)

    def test_the_waste_round(self):
        plan = self.plan(WASTE)
        routes = {route["vehicle"]: route for route in plan["routes"]}
        self.assertNotIn("holm-bridge", [step.get("link") for step in routes["large"]["steps"]])
        self.assertIn("strand", served(routes["small"]))
        self.assertEqual((routes["large"]["breaks"], routes["large"]["break_time"]), (1, 1800))
        self.assertGreater(plan["overtime_cost"], 0)
        self.assertAlmostEqual(plan["cost"],
                               sum(plan[key] for key in plan if key.endswith("_cost")), places=6)

    def test_the_gritting_round(self):
        priorities = {link["id"]: link.get("priority") for link in GRITTING["links"]}
        routes = self.plan(GRITTING)["routes"]
        for route in routes:
            self.assertEqual(served(route), sorted(served(route), key=priorities.get))
            self.assertNotIn("ford-lane", [step.get("link") for step in route["steps"]])
        self.assertEqual(sum(served(route).count("fell-east-1") for route in routes), 2)


class Exports(MapTest):
    def export(self, format, plan=SQUARE_PLAN):
        return tool(PROGRAM, "export", self.write("square.json", json.dumps(SQUARE)),
                    self.write("plan.json", json.dumps(plan)), f"--format={format}")

    def test_the_crew_sheet(self):
        sheet = rows(self.export("csv"))
        columns = "time", "turn", "action", "street", "load", "pass", "duration"
        self.assertEqual([[row[column] for column in columns] for row in sheet], [
            ["06:00:00", "", "start", "depot yard", "0", "", ""],
            ["06:00:00", "", "serve", "Quay", "5", "1 of 2", ""],
            ["06:02:00", "", "break", "Quay", "5", "", "00:10:00"],
            ["06:12:00", "left", "serve", "Hill", "8", "", ""],
            ["06:13:00", "U-turn", "serve", "Hill", "9", "", ""],
            ["06:14:00", "right", "serve", "Quay", "14", "2 of 2", ""],
            ["06:15:00", "", "finish", "Quay", "14", "", ""]])
        self.assertEqual({(row["route"], row["route_name"]) for row in sheet},
                         {("'" + HOSTILE_ID, "'" + HOSTILE_NAME)})

    def test_geojson(self):
        features = json.loads(self.export("geojson"))["features"]
        kinds = {feature["properties"]["kind"]: feature for feature in features}
        rest = kinds["break"]["properties"]
        self.assertEqual(kinds["break"]["geometry"], {"type": "Point", "coordinates": [0.001, 0]})
        self.assertEqual(rest, rest | {"time": 21720, "duration": 600, "route": 1,
                                       "route_id": HOSTILE_ID, "route_name": HOSTILE_NAME})
        self.assertEqual(kinds["serve"]["properties"]["pass"], 2)
        self.assertEqual(kinds["closed"]["properties"]["item"], "cd")

    def test_gpx(self):
        root = Xml.fromstring(self.export("gpx"))
        name = HOSTILE_NAME.replace("\n", " ")
        self.assertEqual(root.findtext(f"{GPX}trk/{GPX}name"), name)
        self.assertEqual(root.findtext(f"{GPX}wpt[{GPX}type='break']/{GPX}name"),
                         f"{name}: break at 06:02 for 10 min")

    def test_svg(self):
        root = Xml.fromstring(self.export("svg"))
        texts = [element.text or "" for element in root.iter() if element.tag.endswith("text")]
        self.assertLessEqual({"break", "closed", "end of a route", "break at 06:02 for 10 min"},
                             set(texts))
        self.assertRegex("|".join(texts), r"<script>& \|cost [\d.]+, load 14\|"
                                          r"distance 444\.\d+, 1 trip, 1 break, waiting 1 min")

    def test_a_route_without_a_name_has_its_id_or_else_its_position(self):
        plan = copy.deepcopy(SQUARE_PLAN)
        for key, title in (("name", f"Route {HOSTILE_ID}"), ("id", "Route 1")):
            del plan["routes"][0][key]
            self.assertEqual(Xml.fromstring(self.export("gpx", plan))
                             .findtext(f"{GPX}trk/{GPX}name"), title)


class Replanning(MapTest):
    def start_from(self, plan):
        return f"--start-from={self.write('earlier.json', json.dumps(plan))}"

    def replan(self, plan, *flags, instance=star()):
        return json.loads(self.solve(instance, self.start_from(plan), *flags))

    def test_routes_keep_their_ids_names_and_order(self):
        plan = self.replan(poor_plan())
        self.assertEqual(labels(plan), labels(poor_plan()))
        self.assertEqual((plan["cost"], plan["moved_tasks"]), (120, 2))
        self.assertIn("2 tasks changed route", self.messages)
        second = rows(self.solve(star(), self.start_from(plan), "--format=csv", "--route=2"))
        self.assertEqual({row["route"] for row in second}, {"north"})

    def test_a_new_route_comes_last(self):
        plan = self.replan(poor_plan(), "--change-cost=1000", instance=star(c2=2))
        self.assertEqual(labels(plan), [*labels(poor_plan()), ("1", None)])
        self.assertEqual(plan["moved_tasks"], 1)

    def test_change_cost_keeps_tasks_unless_moving_saves_more(self):
        kept, moved = (self.replan(poor_plan(), f"--change-cost={cost}") for cost in (1000, 1))
        self.assertEqual((kept["cost"], kept["moved_tasks"]), (160, 0))
        self.assertEqual((moved["cost"], moved["moved_tasks"]), (120, 2))
        self.assert_refused(star(), "/change_cost: .*needs start_from", "--change-cost=1",
                            command="solve")

    def test_a_locked_route_is_kept(self):
        earlier = poor_plan(locked=True)
        plan = self.replan(earlier)
        self.assertEqual([route.get("locked") for route in plan["routes"]], [None, True, None])
        self.assertEqual([(step["type"], step["to"]) for step in plan["routes"][1]["steps"]],
                         [(step["type"], step["to"]) for step in earlier["routes"][1]["steps"]])
        self.assertIsNone(plan["lower_bound"])

    def test_an_impossible_locked_route_is_refused(self):
        self.assert_refused(star(a2=2), "/start_from/routes/1.*capacity",
                            self.start_from(poor_plan(locked=True)), command="solve")


class OverHttp(ServiceTest):
    def test_replanning_from_a_solution_and_from_its_job(self):
        self.start()
        job = self.submit({"instance": star(), "start_from": poor_plan(locked=True),
                           "change_cost": 1000})
        first = self.solution(job).json
        self.assertEqual((labels(first), first["moved_tasks"]), (labels(poor_plan()), 0))
        again = self.submit(star(), f"max_iterations=300&start_from={job.split('/')[-1]}")
        second = self.solution(again).json
        self.assertEqual(labels(second), labels(first))
        self.assertEqual(second["routes"][1], first["routes"][1])
        self.assertEqual(labels(self.get(f"{again}/solution?route=2").json), [("north", None)])

    def test_an_impossible_locked_route_is_refused(self):
        self.start()
        answer = self.call("POST", "/v1/jobs", {"instance": star(a2=2),
                                                "start_from": poor_plan(locked=True)})
        self.assert_problem(answer, 422, "invalid")
        self.assertRegex(answer.json["errors"][0]["pointer"], "^/start_from/routes/1")
        self.assertIn("capacity", answer.json["errors"][0]["message"])

    def test_the_examples_and_their_exports(self):
        self.start()
        for instance, word in ((WASTE, b"break"), (GRITTING, b"Route 2")):
            job = self.submit(instance, "max_iterations=3000&balance=0.5")
            self.assertTrue(self.solution(job).json["complete"])
            for format in ("gpx", "svg"):
                self.assertIn(word, self.get(f"{job}/solution?format={format}").body)

    def test_the_description_has_every_rule_and_option(self):
        self.start()
        listed, schemas = self.get("/v1/solvers").json, SPEC["components"]["schemas"]
        self.assertEqual(listed["solvers"][0]["supports"], schemas["Rule"]["enum"])
        self.assertEqual({option["name"] for option in listed["options"]},
                         {*schemas["Options"]["properties"], *schemas["MapOptions"]["properties"]})
