"""Files and options as multipart/form-data, large areas, and inspect."""
import json
import math
import random

from maps import CROSSING, TOWN, MapTest, required, tool
from service import EXAMPLE, ServiceTest

BOUNDARY = "x-1"


def form(*parts, quote='"'):
    body = b""
    for name, content in parts:
        text = content if isinstance(content, (bytes, str)) else json.dumps(content)
        body += (f"--{BOUNDARY}\r\nContent-Disposition: form-data; filename=\"a;name=b\"; "
                 f"name={quote}{name}{quote}\r\n\r\n").encode()
        body += (text.encode() if isinstance(text, str) else text) + b"\r\n"
    return body + f"--{BOUNDARY}--\r\n".encode()


def star(centre, radii):
    return [[centre[0] + radius * math.cos(math.tau * i / len(radii)),
             centre[1] + radius * math.sin(math.tau * i / len(radii))]
            for i, radius in enumerate(radii)]


def holds(rings, x, y):
    return sum((ay > y) != (by > y) and x < ax + (bx - ax) * (y - ay) / (by - ay)
               for ring in rings for (ax, ay), (bx, by) in zip(ring, ring[1:] + ring[:1])) % 2


class Forms(ServiceTest):
    def setUp(self):
        super().setUp()
        self.start()

    def post(self, path, body):
        return self.call("POST", path, body,
                         {"Content-Type": f'multipart/form-data; boundary="{BOUNDARY}"'})

    def test_a_boundary_of_many_corners(self):
        area = {"type": "Polygon", "coordinates": [star((-20.01, 47), [0.005] * 20_000)]}
        whole, part = (self.post("/v1/convert", form(("file", TOWN.read_bytes()), *more)).json
                       for more in ([("area", "")], [("area", area)]))
        self.assertTrue(0 < len(required(part)) < len(required(whole)))
        for length in (32_800, 40_000):
            answer = self.call("POST", "/v1/convert?area=" + "1," * (length // 2))
            self.assert_problem(answer, 414, "uri_too_long")

    def test_the_query_wins_over_fields_and_those_over_options(self):
        body = form(("options", {"capacity": 1, "vehicles": 1, "max_duration": 1}),
                    ("capacity", "2"), ("vehicles", "2"), ("depot_at", "0,0.001"),
                    ("depot_at", "0.002,0"), ("file", CROSSING.read_bytes()), quote="")
        instance = self.post("/v1/convert?capacity=3", body).json
        vehicle = instance["vehicles"][0]
        self.assertEqual((vehicle["max_duration"], vehicle["count"], vehicle["capacity"]),
                         (1, 2, 3))
        self.assertEqual(len(instance["depots"]), 2)

    def test_a_plan_is_checked_and_planned_again(self):
        job = self.submit()
        plan = self.solution(job).json
        verdict = self.post("/v1/check", form(("file", EXAMPLE), ("solution", plan))).json
        self.assertEqual((verdict["valid"], verdict["cost"]), (True, plan["cost"]))
        for start in (plan, job.split("/")[-1] + "\n"):
            answer = self.post("/v1/jobs?max_iterations=0",
                               form(("file", EXAMPLE), ("start_from", start)))
            self.assertEqual(self.solution(answer.headers["Location"]).json["moved_tasks"], 0)

    def test_each_fault_names_its_part(self):
        file = ("file", CROSSING.read_bytes())
        for parts, status, pointer in (
                ([("options", {})], 400, "/file"), ([file, file], 422, "/file"),
                ([file, ("area", '{"type": ')], 400, "/area"),
                ([file, ("area", "north")], 422, "/area"),
                ([file, ("options", "[{}]")], 422, "/options"),
                ([file, ("options", {"capacty": 1})], 422, "/options/capacty"),
                ([file, ("map", b"\0")], 422, "/map")):
            answer = self.post("/v1/convert", form(*parts))
            self.assertEqual((answer.status, answer.json["errors"][0]["pointer"]),
                             (status, pointer), answer.body)

    def test_a_form_cut_anywhere_is_refused(self):
        body = form(("file", "from,to,cost\na,b,1\n"), ("capacity", "12"))
        self.assertEqual(self.post("/v1/convert", body).status, 200)
        for size in range(len(body) - len("\r\n")):
            self.assertEqual(self.post("/v1/convert", body[:size]).status, 400, size)

    def test_inspect(self):
        report = self.post("/v1/inspect", form(("file", CROSSING.read_bytes()))).json
        links = self.call("POST", "/v1/convert", CROSSING.read_bytes()).json["links"]
        self.assertEqual(report["network"]["all"]["links"], len(links))
        layers = self.call("POST", "/v1/inspect", TOWN.read_bytes()).json["layers"]
        self.assertEqual([layer["name"] for layer in layers], ["Millbrook"])
        self.assert_problem(self.call("POST", "/v1/inspect", b"?"), 400, "unreadable")


class Areas(MapTest):
    def test_overlapping_polygons_with_holes_hold_the_right_stops(self):
        rng = random.Random(1)
        for corners in (3, 40, 900):
            polygons = [[star(centre, [rng.uniform(0.2, 0.5) for _ in range(corners)]),
                         star(centre, [0.05] * 5)] for centre in ((0, 0), (0.3, 0.2))]
            points = [(rng.uniform(-0.6, 0.8), rng.uniform(-0.6, 0.8)) for _ in range(300)]
            sheet = "id,lon,lat\n" + "".join(f"{i},{x},{y}\n" for i, (x, y) in enumerate(points))
            area = self.write("area.json",
                              json.dumps({"type": "MultiPolygon", "coordinates": polygons}))
            stops = self.convert(sheet, "--area", area)["stops"]
            self.assertEqual([int(stop["id"]) for stop in stops],
                             [i for i, point in enumerate(points)
                              if any(holds(rings, *point) for rings in polygons)])


class Boundaries(MapTest):
    def test_a_boundary_in_any_format_and_system(self):
        rings = [star((-20.01, 47), [0.006] * 50), star((-20.01, 47), [0.002] * 9)]
        area = self.write("area.json", json.dumps(
            {"type": "Polygon", "coordinates": [ring + ring[:1] for ring in rings]}))
        expected = required(self.convert(TOWN, "--area", area))
        self.assertTrue(0 < len(expected) < len(required(self.convert(TOWN))))
        for name in ("utm.geojson", "utm.gpkg", "utm.shp", "utm.shp.zip", "ward.kml"):
            tool("ogr2ogr", "-t_srs", "EPSG:32627", self.folder / name, area)
            self.assertEqual(required(self.convert(TOWN, "--area", self.folder / name)), expected)
        lines = self.write("lines.json", '{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}')
        self.assert_refused(TOWN, "neither polygons nor corners", "--area", lines)


class Inspect(MapTest):
    def test_the_totals_of_a_network(self):
        streets = [("a", "b", {"demand": 1, "name": "High\x1b[31m"}), ("b", "c", {"oneway": True}),
                   ("c", "d", {"closed": True}), ("d", "e", {"demand": 1, "max_height": 3})]
        instance = {"nodes": [{"id": id, "lon": i / 100, "lat": 0} for i, id in enumerate("abcde")],
                    "links": [{"from": a, "to": b, **more} for a, b, more in streets],
                    "depots": [{"node": "a"}]}
        network = json.loads(self.run_on("inspect", instance, "--format=json").stdout)["network"]
        self.assertEqual(network["all"], {"links": 4, "kilometres": 4.448, "to_serve": 2})
        self.assertEqual([network[kind]["links"] for kind in
                          ("served", "one_way", "named", "closed", "size_limited", "cut_off")],
                         [2, 1, 1, 1, 1, 2])
        self.assertEqual([(part["links"], part["example"]["link"]) for part in network["parts"]],
                         [(2, "1"), (1, "4")])
        text = self.run_on("inspect", instance).stdout.decode()
        self.assertRegex(text, r"one-way +1 +1.11 km")
        self.assertNotIn("\x1b", text)

    def test_a_layer_that_is_refused_is_still_described(self):
        sheet = "from,to,length,ONEWAY,OWNER\na,b,5,Q,City\nb,a,5,Z,County\n"
        result = self.run_on("inspect", sheet, "--format=json")
        report = json.loads(result.stdout)
        self.assertEqual((result.returncode, report["network"]), (2, None))
        self.assertIn("ONEWAY", report["errors"][0]["message"])
        columns = {column["name"]: column for column in report["layers"][0]["columns"]}
        self.assertEqual((columns["OWNER"]["field"], columns["OWNER"]["samples"]),
                         (None, ["City", "County"]))
        text = self.run_on("inspect", sheet, "--column=oneway=ONEWAY:Q,Z").stdout.decode()
        self.assertRegex(text, r"ONEWAY +oneway +Q \| Z")
        self.assertRegex(text, r"one-way +2")
