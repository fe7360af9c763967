"""GeoJSON, GPX, crew sheets and SVG, on the command line and over HTTP."""
import csv
import io
import json
import math
import xml.etree.ElementTree as Xml

from maps import CROSSING, TOWN, TOWN_FLEET, MapTest, tool
from service import EXAMPLE, PROGRAM, ROOT, ServiceTest

DEPOT = "--depot-at=0,0.001"
GPX = "{http://www.topografix.com/GPX/1/1}"
UNLOCATED = ROOT / "tests/formats/samples/carplib.dat"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


class Exports(MapTest):
    def test_geojson_opens_in_gdal_with_the_length_served(self):
        solution = json.loads(self.solve(TOWN, *TOWN_FLEET))
        path = self.write("plan.geojson", self.solve(TOWN, *TOWN_FLEET, "--format=geojson"))
        self.assertAlmostEqual(self.gdal_length(path, "kind = 'serve'") / solution["service_cost"],
                               1, delta=0.005)

    def test_geojson_lists_the_unserved_and_credits_the_map(self):
        plan = json.loads(self.solve(CROSSING, DEPOT, "--format=geojson"))
        self.assertIn("OpenStreetMap", plan["attribution"])
        last = plan["features"][-1]["properties"]
        self.assertEqual((last["kind"], last["item"], last["reason"]),
                         ("unserved", "21-3", "unreachable"))
        lines = [f["geometry"]["coordinates"] for f in plan["features"]
                 if "step" in f["properties"]]
        self.assertEqual([line[0] for line in lines[1:] + lines[:1]], [line[-1] for line in lines])

    def test_gpx_opens_in_gpsbabel(self):
        text = self.solve(TOWN, *TOWN_FLEET, "--max-duration=4000", "--format=gpx")
        root = Xml.fromstring(text)
        points = tool("gpsbabel", "-t", "-i", "gpx", "-f", self.write("plan.gpx", text),
                      "-x", "nuketypes,waypoints,routes", "-o", "unicsv", "-F", "-")
        self.assertEqual(len(rows(points)), len(list(root.iter(GPX + "trkpt"))))
        self.assertGreater(len(root.findall(GPX + "trk")), 1)
        turns = tool("gpsbabel", "-r", "-i", "gpx", "-f", self.folder / "plan.gpx",
                     "-x", "nuketypes,waypoints,tracks", "-o", "unicsv", "-F", "-")
        sheet = rows(self.solve(TOWN, *TOWN_FLEET, "--max-duration=4000", "--format=csv"))
        self.assertEqual(len(rows(turns)), sum(row["action"] != "start" for row in sheet))
        self.assertEqual([name.text for name in root.findall(f"{GPX}wpt/{GPX}name")],
                         ["Town yard", "Tip", "School bins"])

    def test_split_tracks_never_run_over_themselves(self):
        def segments(*flags):
            root = Xml.fromstring(self.solve(TOWN, "--format=gpx", *flags))
            tracks = [[tuple(point.attrib.values()) for point in track.iter(GPX + "trkpt")]
                      for track in root.iter(GPX + "trk")]
            return [list(zip(track, track[1:])) for track in tracks]
        parts = segments("--split-tracks")
        self.assertEqual([sum(parts, [])], segments())
        for part in parts:
            self.assertEqual(len(set(map(frozenset, part))), len(part))

    def test_a_crew_sheet(self):
        def street(name, ends, **more):
            return {"name": name, "from": ends[0], "to": ends[1], "oneway": True, "time": 60,
                    **more}
        corners = {"a": (0, 0), "b": (1, 0), "c": (2, 0), "d": (2, 1)}
        instance = {
            "nodes": [{"id": id, "lon": x / 1000, "lat": y / 1000}
                      for id, (x, y) in corners.items()],
            "links": [street("High Street", "ab", demand=5), street("High Street", "bc", demand=6),
                      street("=1+1", "cd", demand=1), street("Back Lane", "da")],
            "depots": [{"id": "yard", "node": "a"}]}
        sheet = rows(self.solve(instance, "--format=csv", "--start-clock=6:30"))
        self.assertEqual([list(row.values())[3:] for row in sheet], [
            ["06:30:00", "", "start", "depot yard", "", "0", "0"],
            ["06:30:00", "", "serve", "High Street", "'=1+1", "222", "11"],
            ["06:32:00", "left", "serve", "'=1+1", "Back Lane", "111", "12"],
            ["06:33:00", "left", "drive", "Back Lane", "High Street", "249", "12"],
            ["06:34:00", "", "finish", "depot yard", "", "0", "12"]])
        route = Xml.fromstring(self.solve(instance, "--format=gpx")).find(GPX + "rte")
        self.assertEqual([(float(point.get("lon")), point.findtext(GPX + "name"))
                          for point in route.iter(GPX + "rtept")], [
            (0, "Serve High Street for 220 m to =1+1"),
            (0.002, "Turn left, serve =1+1 for 110 m to Back Lane"),
            (0.002, "Turn left, drive along Back Lane for 250 m to High Street"),
            (0, "Finish")])

    def test_a_delivery_sheet_starts_with_its_load(self):
        instance = {"links": [{"from": "a", "to": "b", "cost": 1, "demand": 5, "oneway": True},
                              {"from": "b", "to": "a", "cost": 1, "demand": 2, "oneway": True}],
                    "depots": [{"node": "a"}], "flow": "deliver"}
        for facilities, loads in (([], "7200"), ([{"node": "a"}], "07200")):
            sheet = rows(self.solve({**instance, "facilities": facilities}, "--format=csv"))
            self.assertEqual("".join(row["load"] for row in sheet), loads)

    def test_no_divider_makes_a_name_a_formula(self):
        names = ["x;=1+1;", 'x; "@a";', "x\t+1", "x\n-1", "a;b-c"]
        instance = {"links": [{"from": "a", "to": "a", "cost": 1, "demand": 1, "name": name}
                              for name in names], "depots": [{"node": "a"}]}
        text = self.solve(instance, "--format=csv")
        self.assertNotRegex(text, '[;\t\n][ "]*[=+@-]')
        self.assertLessEqual(set(names), {row["street"].replace("'", "") for row in rows(text)})
        self.assertIn("a;b-c", text)

    def test_a_dead_end_is_served_on_the_way_in(self):
        count = 12
        instance = {"nodes": [{"id": n, "lon": n / 1000, "lat": 0} for n in range(count + 1)],
                    "links": [{"from": n, "to": n + 1, "demand": 1} for n in range(count)],
                    "depots": [{"node": 0}]}
        for seed in range(1, 4):
            sheet = rows(self.solve(instance, "--format=csv", f"--seed={seed}"))
            self.assertEqual([row["action"] for row in sheet],
                             ["start", "serve", "drive", "finish"])

    def test_that_holds_with_several_depots_and_trips(self):
        depots = ("--depot-at=-20.02,47", "--depot-at=-20.005,47.005", "--depot-at=-20.014,46.998")
        for seed in range(8):
            plan = self.solve(TOWN, *depots, "--demand-per-km=400", f"--capacity={400 + 90 * seed}",
                              "--max-duration=3000", f"--seed={seed}", "--max-iterations=50")
            self.assertTrue(json.loads(plan)["complete"])

    def test_svg_keeps_names_as_text_and_lays_out_what_has_no_coordinates(self):
        name = "<script>&\ufffe"
        root = Xml.fromstring(self.solve({**EXAMPLE, "name": name}, "--format=svg"))
        texts = [element.text for element in root.iter() if element.tag.endswith("text")]
        self.assertLessEqual({name[:-1], "served", "depot", "facility"}, set(texts))
        matrix = {"nodes": [{}, {}, {}], "travel": {"costs": [[0, 3, 4], [3, 0, 5], [4, None, 0]]},
                  "stops": [{"node": 2}, {"node": 3}], "depots": [{"node": 1}]}
        for content in (UNLOCATED, matrix):
            sketch = self.solve(content, "--format=svg")
            self.assertIn("A sketch", sketch)
            self.assertNotRegex(sketch, "nan|inf")
        self.assert_refused(UNLOCATED, "gpx needs a lon and a lat", "--format=gpx", command="solve")

    def test_export_and_one_route(self):
        plan = self.write("plan.json", self.solve(EXAMPLE))
        sheet = tool(PROGRAM, "export", ROOT / "examples/riverside.json", plan, "--format=csv",
                     "--route=2")
        self.assertEqual(rows(sheet), rows(self.solve(EXAMPLE, "--format=csv", "--route=2")))
        self.assertEqual({row["route"] for row in rows(sheet)}, {"2"})
        self.assert_refused(EXAMPLE, "no route 3", plan, "--route=3", command="export")


class OverHttp(ServiceTest):
    def test_a_map_goes_in_and_every_format_comes_out(self):
        self.start()
        job = self.submit(CROSSING.read_bytes(), "depot_at=0,0.001&depot_at=0.002,0&capacity=300&"
                          "demand_per_km=1000&max_iterations=500")
        self.assertIn("leaves the extract", " ".join(self.solution(job).json["warnings"]))
        self.assertEqual(len(self.get(f"{job}/instance").json["depots"]), 2)
        for name in ("geojson", "gpx", "csv", "svg"):
            whole, one = (self.get(f"{job}/solution?format={name}{more}").body
                          for more in ("", "&route=1"))
            self.assertIn(b"OpenStreetMap", one)
            self.assertLess(len(one), len(whole))
        self.assertIn(b"unreachable", self.get(f"{job}/solution?format=geojson").body)
        self.assert_problem(self.get(f"{job}/solution?format=gpx&route=99"), 404, "not_found")

    def test_convert_warns_and_layout_places_every_node(self):
        self.start()
        self.assert_problem(self.call("POST", "/v1/jobs", CROSSING.read_bytes()[:900]),
                            400, "unreadable")
        answer = self.call("POST", "/v1/convert", {"instance": json.loads(TOWN.read_text()),
                                                   "depot_at": [[-20.01, 47.015]]})
        self.assertIn("was moved", json.loads(answer.headers["Arcroute-Warnings"])[0])
        nodes = self.call("POST", "/v1/convert", UNLOCATED.read_bytes()).json["nodes"]
        positions = self.call("POST", "/v1/layout", UNLOCATED.read_bytes()).json["positions"]
        self.assertEqual(len(set(map(tuple, positions))), len(nodes))


def at(x, y):
    """A position so many metres from a point of the equator."""
    return {"lon": x / 111195, "lat": y / 111195}


class Directions(MapTest):
    def stretches(self, nodes, links):
        """Of a route from the first node that ends by serving the last link."""
        instance = {"nodes": [{"id": name, **at(*xy)} for name, xy in nodes.items()],
                    "links": [*links[:-1], {**links[-1], "demand": 1}],
                    "depots": [{"node": next(iter(nodes))}], "vehicles": [{"open_end": True}]}
        self.sheet = rows(self.solve(instance, "--format=csv"))[1:-1]
        self.gpx = self.solve(instance, "--format=gpx")
        features = json.loads(self.solve(instance, "--format=geojson"))["features"]
        return [each["properties"] for each in features if "step" in each["properties"]]

    def test_a_road_without_a_name_is_told_by_its_kind_and_its_neighbours(self):
        last = self.stretches(
            {"a": (0, 0), "b": (100, 0), "c": (100, 100), "d": (200, 100)},
            [{"from": "a", "to": "b", "name": "High Street"},
             {"from": "c", "to": "d", "name": "Mill Lane"},
             {"from": "b", "to": "c", "meta": {"highway": "service"}}])[-1]
        self.assertEqual((last["description"], last["until"]),
                         ("service road off High Street", "Mill Lane"))
        self.assertEqual(self.sheet[-1]["street"], "(service road off High Street)")
        self.assertIn("Turn left, serve the service road off High Street for 100 m to Mill Lane",
                      self.gpx)

    def test_a_fork_is_told_unless_the_names_tell(self):
        nodes = {"a": (0, 0), "b": (100, 0), "left": (200, 15), "right": (200, -15)}
        for side, other, other_name, keep in (("left", "right", "High Street", "left"),
                                              ("right", "left", "High Street", "right"),
                                              ("left", "right", "Mill Lane", None)):
            last = self.stretches(nodes, [{"from": "a", "to": "b", "name": "High Street"},
                                          {"from": "b", "to": other, "name": other_name},
                                          {"from": "b", "to": side, "name": "High Street"}])[-1]
            self.assertEqual((last["turn"], last.get("keep")), ("straight on", keep))

    def test_a_round_ring_is_a_roundabout_and_a_square_block_is_none(self):
        for corners, exits in ((12, [2]), (4, [])):
            angles = [2 * math.pi * n / corners for n in range(corners)]
            nodes = {"west": (-100, 0), "south": (0, -100), "east": (100, 0),
                     **{n: (-20 * math.cos(a), -20 * math.sin(a)) for n, a in enumerate(angles)}}
            ring = [{"from": n, "to": (n + 1) % corners, "oneway": True} for n in range(corners)]
            stretches = self.stretches(nodes, [
                {"from": "west", "to": 0}, {"from": "south", "to": corners // 4}, *ring,
                {"from": corners // 2, "to": "east"}])
            self.assertEqual([each["roundabout_exits"] for each in stretches
                              if "roundabout_exits" in each], exits)
