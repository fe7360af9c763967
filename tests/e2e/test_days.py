"""Days in every export, and one day alone, from the command line and from the service."""
import json
import sqlite3
import xml.etree.ElementTree as Xml
from contextlib import closing
from urllib.parse import quote

from maps import MapTest
from service import SPEC, ServiceTest, validate
from test_exports import GPX, rows

SVG = "{http://www.w3.org/2000/svg}"
MON, TUE, WED, THU = DAYS = ["mon", '=<tue> & "é"', "wed", "thu"]

# The quay takes two passes on two days, and the hill and the ford one pass on one day.
STREETS = {"quay": ("yard", "a", {"frequency": 2, "passes": 2}),
           "hill": ("a", "b", {"day_patterns": [[WED]]}),
           "ford": ("yard", "c", {"day_patterns": [[TUE]]})}
WEEK = {
    "days": DAYS,
    "nodes": [{"id": id, "lon": x / 1000, "lat": y / 1000}
              for id, x, y in (("yard", 0, 0), ("a", 1, 0), ("b", 1, 1), ("c", 0, 1))],
    "links": [{"id": id, "name": id, "from": start, "to": end, "demand": 1, **more}
              for id, (start, end, more) in STREETS.items()],
    "depots": [{"id": "yard", "node": "yard"}],
    "vehicles": [{"id": "van", "days": [MON, TUE, WED]}]}


def route(day, *streets):
    """Serves the streets on the way out, and drives back."""
    out = [{"type": "serve", "link": id, "from": STREETS[id][0], "to": STREETS[id][1]}
           for id in streets]
    back = [{**step, "type": "drive", "from": step["to"], "to": step["from"]} for step in out[::-1]]
    return {"day": day, "vehicle": "van", "depot": "yard", "steps": out + back}


# As after re-planning, the routes of a day do not follow each other.
PLAN = {"routes": [route(MON, "quay"), route(WED, "quay", "hill"), route(TUE, "ford"),
                   route(MON, "quay"), route(WED, "quay")]}


class Exports(MapTest):
    def export(self, format, *flags, code=0):
        path = self.folder / f"out.{format}"
        result = self.run_on("export", WEEK, self.write("plan.json", json.dumps(PLAN)),
                             f"--format={format}", f"--output={path}", *flags)
        self.assertEqual(result.returncode, code, self.messages)
        return path if code or format == "gpkg" else path.read_text("utf-8-sig")

    def test_the_crew_sheet_counts_passes_within_a_day(self):
        def passes(*flags):
            return [(row["route"], row["day"], row["pass"])
                    for row in rows(self.export("csv", *flags)) if row["pass"]]
        self.assertEqual(passes(), [("1", MON, "1 of 2"), ("2", WED, "1 of 2"),
                                    ("4", MON, "2 of 2"), ("5", WED, "2 of 2")])
        self.assertEqual(passes("--day=wed"), [("2", WED, "1 of 2"), ("5", WED, "2 of 2")])
        self.assertEqual(passes("--day=wed", "--route=5"), [("5", WED, "2 of 2")])
        self.assertEqual({row["day"] for row in rows(self.export("csv", "--route=3"))}, {"'" + TUE})

    def test_geojson_is_coloured_by_day_and_one_day_by_route(self):
        def strokes(*flags):
            features = json.loads(self.export("geojson", *flags))["features"]
            return {(own["day"], own["stroke"])
                    for own in (feature["properties"] for feature in features) if "route" in own}
        self.assertEqual(strokes(), {(MON, "#0072b2"), (TUE, "#e69f00"), (WED, "#009e73")})
        self.assertEqual(strokes("--day=mon"), {(MON, "#0072b2"), (MON, "#cc79a7")})

    def test_geopackage(self):
        with closing(sqlite3.connect(self.export("gpkg", "--day=wed"))) as file:
            self.assertEqual(set(file.execute("SELECT route, day FROM routes")),
                             {(2, WED), (5, WED)})

    def test_gpx(self):
        root = Xml.fromstring(self.export("gpx", f"--day={TUE}"))
        for kind in ("trk", "rte"):
            self.assertEqual([name.text for name in root.iterfind(f"{GPX}{kind}/{GPX}name")],
                             [f"Route 3, {TUE}"])

    def test_the_svg_of_a_week_has_the_weekly_streets_on_top(self):
        root = Xml.fromstring(self.export("svg"))
        lines = [(path.findtext(f"{SVG}title"), path.get("d").count("M"))
                 for path in root.iter(f"{SVG}path")
                 if path.get("stroke-width") == "3" and len(path) and path.get("d")]
        self.assertEqual(lines, [("on several days", 2), (TUE, 1), (WED, 1)])
        legend = "|".join(text.text or "" for text in root.iter(f"{SVG}text"))
        self.assertRegex(legend, r"\|mon: cost [\d.]+, load 2\|distance [\d.]+, 2 routes, ")
        self.assertNotIn("Route 1", legend)

    def test_the_svg_of_a_day_has_its_routes(self):
        root = Xml.fromstring(self.export("svg", "--day=mon"))
        self.assertEqual({title.text for title in root.iter(f"{SVG}title")},
                         {"Route 1, mon", "Route 4, mon"})

    def test_a_day_without_routes_is_empty(self):
        self.assertEqual(rows(self.export("csv", "--day=thu")), [])
        self.assertNotRegex(self.export("svg", "--day=thu"), r"\b(nan|inf)\b")

    def test_a_wrong_day_is_refused(self):
        self.export("csv", "--day=Wednesday", code=2)
        self.assertRegex(self.messages, 'no day "Wednesday" .* did you mean "wed"')
        self.export("csv", "--day=mon", "--route=2", code=2)
        self.assertIn("route 2 is not on mon", self.messages)
        self.assert_refused(WEEK, 'no day "sun"', "--day=sun", command="solve")

    def test_solving_for_one_day_keeps_the_totals_of_the_week(self):
        whole, part = (json.loads(self.solve(WEEK, *flags)) for flags in ([], ["--day=wed"]))
        self.assertEqual([own["day"] for own in whole["routes"]], [MON, TUE, WED])
        self.assertEqual(part, {**whole, "routes": whole["routes"][2:]})


class OverHttp(ServiceTest):
    def test_a_week_and_one_of_its_days(self):
        self.start()
        validate(WEEK, SPEC["components"]["schemas"]["Instance"])
        job = self.submit(WEEK)
        whole = self.solution(job).json
        self.assertEqual([(day["name"], day["routes"]) for day in whole["days"]],
                         [(MON, 1), (TUE, 1), (WED, 1), (THU, 0)])
        answers = [self.get(f"{job}/solution?day={quote(day)}") for day in DAYS]
        self.assertEqual([[own["day"] for own in answer.json["routes"]] for answer in answers],
                         [[MON], [TUE], [WED], []])
        self.assertEqual(len({answer.headers["ETag"] for answer in answers}), 4)
        sheet = rows(self.get(f"{job}/solution?day=wed&format=csv").body.decode("utf-8-sig"))
        self.assertEqual({row["day"] for row in sheet}, {WED})
        for query in ("day=wde", "day=wde&format=svg"):
            answer = self.get(f"{job}/solution?{query}")
            self.assert_problem(answer, 404, "not_found")
            self.assertIn('did you mean "wed"', answer.json["detail"])

    def test_a_plan_without_days_has_no_day_to_keep(self):
        self.start()
        job = self.submit()
        self.assertNotIn("days", self.solution(job).json)
        self.assertIn("has no days", self.get(f"{job}/solution?day=mon").json["detail"])
