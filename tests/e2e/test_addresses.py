"""Lists of addresses, the days of a map, and the format addresses."""
import collections
import csv
import io
import json
import math
import random
import shutil
import sys
import unittest

from maps import TOWN, MapTest, required, tool
from service import ROOT, ServiceTest
from test_forms import BOUNDARY, form

SHARED = ROOT.parent / "shared"
LIST = ROOT / "examples/millbrook-addresses.csv"
METRES = 111_195.08  # in a degree of latitude


def at(x, y):
    """Metres east and north of a point on the equator."""
    return [round(10 + x / METRES, 7), round(y / METRES, 7)]


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": kind, "coordinates": coordinates}}


def line(name, *points, highway="residential", **more):
    return feature("LineString", [at(*point) for point in points], id=name, name=name,
                   highway=highway, **more)


def layer(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def block(*more, **south):
    """Four streets round a block of 400 m by 120 m, drawn anticlockwise."""
    return layer(line("South Street", (0, 0), (200, 0), (400, 0), **south),
                 line("Mühlenstraße", (400, 0), (400, 120)),
                 line("North Road", (400, 120), (0, 120), highway="primary"),
                 line("Saint Anne Avenue", (0, 120), (0, 0)),
                 feature("Point", at(0, 0), role="depot"), *more)


def sheet(*rows):
    """Each row is x, y and its other columns."""
    columns = ["lon", "lat", *dict.fromkeys(key for _, _, more in rows for key in more)]
    text = io.StringIO()
    writer = csv.DictWriter(text, columns)
    writer.writeheader()
    writer.writerows({"lon": at(x, y)[0], "lat": at(x, y)[1], **more} for x, y, more in rows)
    return text.getvalue()


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def places(instance):
    return [(address["link"], address["side"]) for address in instance["addresses"]]


def link_demand(link):
    one = link.get("demand", 0)
    both = link.get("reverse_demand", one) if link.get("service") == "both" else 0
    return (one + both) * link.get("passes", 1)


class AddressTest(MapTest):
    def listing(self, content):
        if isinstance(content, dict):
            content = json.dumps(content)
        return f"--addresses={self.write('addresses', content)}"

    def attach(self, streets, rows, *flags):
        instance = self.convert(streets, self.listing(sheet(*rows)), *flags)
        self.links = {link["id"]: link for link in required(instance)}
        return instance

    def assert_totals_agree(self, instance):
        self.assertAlmostEqual(sum(map(link_demand, required(instance))),
                               sum(address["demand"] for address in instance["addresses"]), 5)


class Attaching(AddressTest):
    def test_only_streets_with_addresses_are_served(self):
        rows = [(100, -9, {"demand": 10, "service_time": 30}), (300, 9, {"demand": 5})]
        instance = self.attach(block(), rows)
        self.assertEqual(places(instance),
                         [("South Street", "forward"), ("South Street", "backward")])
        self.assertEqual({name: (link["demand"], link["service_time"])
                          for name, link in self.links.items()}, {"South Street": (15, 144 + 30)})
        self.assertEqual([side for _, side in places(
            self.attach(block(), rows, "--driving-side=left"))], ["backward", "forward"])
        self.attach(block(), rows, "--demand-per-km=100")
        self.assertEqual([link["demand"] for link in self.links.values()], [55, 12, 40, 12])

    def test_the_side_is_that_of_the_link_and_not_of_the_line(self):
        instance = self.attach(block(oneway="-1"), [(100, 9, {})])
        self.assertEqual(places(instance), [("South Street", "forward")])
        self.assertEqual(instance["addresses"][0]["along"], 0.75)

    def test_both_sides_takes_only_the_sides_that_have_some(self):
        rows = [(100, -9, {"demand": 10, "service_time": 30}),
                (300, 9, {"demand": 4, "service_time": 7}), (391, 60, {"demand": 3})]
        self.attach(block(), rows, "--both-sides=all")
        self.assertEqual([self.links["South Street"][key] for key in (
            "service", "demand", "reverse_demand", "service_time", "reverse_service_time")],
            ["both", 10, 4, 174, 151])
        self.assertEqual(self.links["Mühlenstraße"]["service"], "backward")
        self.assert_totals_agree(self.attach(block(oneway="yes"), rows, "--both-sides=all"))
        self.assertEqual(self.links["South Street"]["passes"], 2)

    def test_a_street_column_wins_over_nearness(self):
        for spelling in ("Mühlenstraße", "MUEHLENSTRASSE", "Muhlen Str.", "Mühlenstr. 12a"):
            instance = self.attach(block(), [(370, 8, {"street": spelling})])
            self.assertEqual(places(instance), [("Mühlenstraße", "backward")], spelling)
        instance = self.attach(block(), [(30, 8, {"Address": "Flat 2, 14 St. Anne Ave, Town"})])
        self.assertEqual(places(instance), [("Saint Anne Avenue", "backward")])
        instance = self.attach(block(), [(100, 8, {"street": "Mühlenstraße"})])
        self.assertEqual(places(instance), [("South Street", "backward")])
        self.assertIn("names a street that is not served within 150 m", self.messages)

    def test_a_house_up_a_path_goes_to_its_mouth(self):
        self.assertEqual(places(self.attach(block(), [(205, 85, {})]))[0][0], "North Road")
        for tags in ({"highway": "footway"}, {"highway": "steps"}, {"access": "private"},
                     {"highway": "service", "service": "driveway"}):
            streets = block(line("Way In", (200, 0), (200, 40), (200, 80), **tags),
                            feature("Point", at(200, 40), barrier="gate", access="private"))
            instance = self.attach(streets, [(205, 85, {})])
            (link, side), = places(instance)
            self.assertEqual((link[:12], side), ("South Street", "backward"), tags)

    def test_a_street_that_cannot_be_served_takes_only_those_far_from_others(self):
        streets = block(line("Near", (100, -40), (200, -40)), line("Far", (100, -500), (200, -500)))
        rows = [(150, -35, {}), (150, -495, {})]
        self.assertEqual([link for link, _ in places(self.attach(streets, rows))],
                         ["South Street", "Far"])
        plan = rows_of(self.solve(streets, self.listing(sheet(*rows)), "--format=addresses"))
        self.assertEqual([row["reason"] for row in plan], ["", "unreachable"])

    def test_bins_weights_and_several_demands(self):
        rows = [(100, -9, {"bins": 3}), (110, -9, {"bins": 2, "bin_weight": 40, "bin_time": 5})]
        self.attach(block(), rows, "--bin-weight=15,0.25", "--bin-time=10", "--capacity=900,9")
        link = self.links["South Street"]
        self.assertEqual((link["demand"], link["service_time"]), ([125, 1.25], 144 + 40))
        points = layer(feature("Point", at(100, -9), demand=[7, 2]))
        self.assertEqual(required(self.convert(block(), self.listing(points)))[0]["demand"], [7, 2])
        self.assert_refused(block(), "capacity has 1 number, but each demand has 2",
                            self.listing(points), "--capacity=9")
        self.assert_refused(block(), "capacity cannot be", "--capacity=9,000")

    def test_heavy_and_slow_streets_are_split_and_served(self):
        generator = random.Random(1)
        for flags in (["--capacity=500"], ["--capacity=500", "--both-sides=all"],
                      ["--max-duration=1500"]):
            for _ in range(4):
                rows = [(generator.uniform(20, 380), generator.choice([-9, 9]),
                         {"demand": generator.randint(1, 120), "service_time": 60})
                        for _ in range(generator.randint(30, 90))]
                rows += [(250, -9, {"demand": 100, "service_time": 60})] * 12
                instance = self.attach(block(), rows, *flags)
                self.assert_totals_agree(instance)
                self.assertGreater(len(self.links), 2)
                plan = rows_of(self.solve(instance, "--format=addresses"))
                self.assertEqual([row["reason"] for row in plan], [""] * len(rows))

    def test_what_cannot_be_placed_is_listed_with_its_cause(self):
        text = sheet((100, -9, {"demand": 1}), (100, -900, {"demand": 2}),
                     (390, 60, {"demand": 4})) + ",,8\n#N/A,#N/A,16\n0,0,32\n"
        flags = self.listing(text), "--area={},{},{},{}".format(*at(-50, -1000), *at(300, 200))
        instance = self.convert(block(), *flags)
        self.assertIn("have no position, which leaves out a demand of 56", self.messages)
        plan = rows_of(self.solve(instance, "--format=addresses"))
        self.assertEqual([(row["demand"], row["reason"]) for row in plan],
                         [("1", ""), ("2", "far_from_streets"), ("4", "outside_area"),
                          ("8", "no_position"), ("16", "no_position"), ("32", "no_position")])

    def test_wrong_lists_are_refused_with_what_to_do(self):
        for text, words in (("id,street,number\na,High Street,1\nb,Low Road,2\n", "lon and lat"),
                            ("lon,lat\n0.0001,10.001\n", "swapped"),
                            ("x,y\n611000,20000\n", "address_crs"),
                            ("lon,lat,bins\n10,0,1\n10,0,many\n", "line 3 of the addresses: bins")):
            self.assert_refused(block(), words, self.listing(text))
        self.assert_refused(block(), "missing.csv: cannot read", "--addresses=missing.csv")
        self.assert_refused(block(), "needs an OpenStreetMap extract", "--addresses=osm")
        self.assert_refused(block(), "bin_weight needs the option addresses", "--bin-weight=2")
        self.assert_refused(block(), "no addresses", "--format=addresses", command="solve")
        self.assert_refused(ROOT / "examples/riverside.json", "is for map files",
                            f"--addresses={LIST}")

    def test_columns_can_be_overruled(self):
        for flag in ("--address-column=demand=Menge", "--column=demand=Menge"):
            self.attach(block(), [(100, -9, {"Menge": 7, "weight": 1})], flag)
            self.assertEqual(self.links["South Street"]["demand"], 7)

    def test_buildings_count_by_their_centres(self):
        ring = [at(90, -30), at(110, -30), at(110, -10), at(90, -10), at(90, -30)]
        wkt = 'id,wkt\n1,"POLYGON((' + ",".join(f"{x} {y}" for x, y in ring) + '))"\n'
        for content in (layer(feature("Polygon", [ring])), wkt):
            address, = self.convert(block(), self.listing(content))["addresses"]
            self.assertLess(math.dist((address["lon"], address["lat"]), at(100, -20)), 1e-7)

    @unittest.skipUnless(shutil.which("ogr2ogr"), "GDAL is not installed")
    def test_every_format_and_a_projection_give_the_same(self):
        expected = places(self.convert(TOWN, f"--addresses={LIST}"))
        source = (LIST, "-oo", "X_POSSIBLE_NAMES=lon", "-oo", "Y_POSSIBLE_NAMES=lat",
                  "-oo", "KEEP_GEOM_COLUMNS=NO", "-s_srs", "EPSG:4326", "-t_srs", "EPSG:32627")
        as_xy = "-lco", "GEOMETRY=AS_XY"
        for name, options, flags in (("a.shp", (), ()), ("a.gpkg", (), ()), ("a.geojson", (), ()),
                                     ("a.csv", as_xy, ["--crs=EPSG:32627"]),
                                     ("b.csv", as_xy, ["--address-crs=EPSG:32627"])):
            tool("ogr2ogr", self.folder / name, *source, *options)
            instance = self.convert(TOWN, f"--addresses={self.folder / name}", *flags)
            self.assertEqual(places(instance), expected, name)
        tool("ogr2ogr", self.folder / "a.xlsx", LIST)
        self.assertEqual(places(self.convert(TOWN, f"--addresses={self.folder / 'a.xlsx'}")),
                         expected)

    def test_openstreetmap_gives_each_house_once(self):
        instance = self.convert(ROOT / "tests/formats/samples/houses.osm", "--addresses=osm",
                                "--depot-at=10,0")
        self.assertEqual([address["id"] for address in instance["addresses"]],
                         ["node/10", "way/3", "way/4", "relation/1"])


def points_of(link, nodes):
    return link.get("geometry", [nodes[link["from"]], nodes[link["to"]]])


def metres_to_line(position, points):
    scale = math.cos(math.radians(position[1]))
    plane = [complex((x - position[0]) * scale, y - position[1]) * METRES for x, y in points]
    return min(abs(a + min(max((-a / (b - a)).real, 0), 1) * (b - a))
               for a, b in zip(plane, plane[1:]) if a != b)


class Kerbs(AddressTest):
    def share_that_comes_back(self, streets, *flags):
        """Of bins every 25 m or so, 4 m to either side of the streets that the plan serves."""
        bare = self.convert(streets, *flags)
        unserved = {task.get("link") for task in json.loads(self.solve(bare))["unserved"]}
        nodes = {node["id"]: [node["lon"], node["lat"]] for node in bare["nodes"]}
        generator, text, expected = random.Random(1), "lon,lat\n", []
        for link in required(bare):
            points = points_of(link, nodes)
            scale = math.cos(math.radians(points[0][1]))
            spans = [((b[0] - a[0]) * scale * METRES, (b[1] - a[1]) * METRES)
                     for a, b in zip(points, points[1:])]
            lengths = [math.hypot(*span) for span in spans]
            # Within 5 m of a junction, a bin is in the other street.
            for _ in range(0 if link["id"] in unserved else int(sum(lengths) / 25)):
                left, i = generator.uniform(5, sum(lengths) - 5), 0
                while left > lengths[i]:
                    left, i = left - lengths[i], i + 1
                east, north = (value / lengths[i] for value in spans[i])
                right = generator.choice([4, -4])
                text += (f"{points[i][0] + (left * east + right * north) / METRES / scale:.7f},"
                         f"{points[i][1] + (left * north - right * east) / METRES:.7f}\n")
                expected.append((link["id"], "forward" if right > 0 else "backward"))
        instance = self.convert(streets, self.listing(text), *flags)
        found = dict(zip((int(each["id"]) for each in instance["addresses"]), places(instance)))
        self.assertGreater(len(expected), 400)
        nodes = {node["id"]: [node["lon"], node["lat"]] for node in instance["nodes"]}
        lines = {link["id"]: points_of(link, nodes) for link in instance["links"]}
        strays = [each for each in instance["addresses"]
                  if expected[int(each["id"]) - 1] != (each["link"], each["side"])]
        # A stray must stand nearer to the street that took it, as between two carriageways, or
        # belong to a link that takes no bins at all, as a tunnel does.
        with_bins = {link for link, _ in found.values()}
        self.assertEqual([each for each in strays if expected[int(each["id"]) - 1][0] in with_bins
                          and metres_to_line((each["lon"], each["lat"]),
                                             lines[each["link"]]) > 4.05],
                         [])
        return sum(found.get(i + 1) == own for i, own in enumerate(expected)) / len(expected)

    def test_millbrook(self):
        self.assertGreaterEqual(self.share_that_comes_back(TOWN), 0.99)

    @unittest.skipUnless((SHARED / "instances/osm").is_dir(), "the public extracts are not here")
    def test_public_maps(self):
        maps = SHARED / "instances/osm"
        self.assertGreaterEqual(
            self.share_that_comes_back(maps / "krems.osm.gz", "--depot-at=15.6136,48.4103"), 0.99)
        share = self.share_that_comes_back(maps / "heidelberg.osm.pbf", "--depot-at=8.6702,49.4002")
        print(f"{share:.1%} in Heidelberg", file=sys.stderr, end=" ")


class Days(AddressTest):
    def test_names_ranges_and_numbers(self):
        week = ["mon", "tue", "wed", "thu", "fri"]
        for text, days in (("mon-fri", week), ("5", week), ("Mon, Thu", ["Mon", "Thu"]),
                           ("sat-mon,wed", ["sat", "sun", "mon", "wed"]),
                           ("8", list("12345678")), ("a-1,b-1", ["a-1", "b-1"])):
            self.assertEqual(self.convert(block(), f"--days={text}")["days"], days)
        for text in ("0", "63", "mon,mon", "", "2.5"):
            self.assert_refused(block(), "days cannot be", f"--days={text}")

    def test_frequency_by_class_and_by_column(self):
        streets = block(feature("Point", at(400, 0), role="stop", day="Di/Fr"), frequency=3)
        instance = self.convert(streets, "--days=5", "--frequency=primary=5", "--frequency=2")
        self.assertEqual([link["frequency"] for link in instance["links"]], [3, 2, 5, 2])
        self.assertEqual(instance["stops"][0]["day_patterns"], [["tue", "fri"]])
        link = self.convert(block(frequency=2, day="mon"), "--days=5")["links"][0]
        self.assertEqual(link["day_patterns"], [["mon", "wed"], ["mon", "thu"]])

    def test_what_does_not_fit_the_days_is_said(self):
        self.assertNotIn("days", self.convert(block(day="Tuesday", frequency="often")))
        self.assertIn('"day" is not read, and one day is planned', self.messages)
        self.assert_refused(block(), "needs the option days", "--frequency=2")
        self.assert_refused(block(), "has only 5", "--frequency=6", "--days=5")
        self.assert_refused(block(), 'did you mean "primary"', "--frequency=primery=2")
        self.assert_refused(block(day="Sunday"), "must be among the option days", "--days=5")
        self.assert_refused(block(route="a", frequency=2), "has a route", "--days=5")

    def test_a_street_is_cut_where_its_days_change(self):
        rows = [(x, -9, {"day": "mon" if x < 150 else "Tuesday"}) for x in range(20, 400, 40)]
        self.attach(block(), rows, "--days=5")
        self.assertEqual([(link["demand"], link["day_patterns"]) for link in self.links.values()],
                         [(4, [["mon"]]), (6, [["tue"]])])

    def test_mixed_days_are_all_served_with_a_warning(self):
        rows = [(20 + 30 * i, -9, {"day": ("mon", "thu")[i % 2]}) for i in range(12)]
        self.attach(block(), rows, "--days=5")
        self.assertEqual(self.links["South Street"]["day_patterns"], [["mon", "thu"]])
        self.assertRegex(self.messages, "12 addresses.* served on more days than asked")


class Week(AddressTest):
    def setUp(self):
        super().setUp()
        self.instance = self.convert(TOWN, f"--addresses={LIST}", "--days=mon-fri", "--bin-time=20",
                                     "--bin-weight=15", "--capacity=2000", "--both-sides=all")

    def test_every_address_has_its_days_and_the_sheets_have_its_bins(self):
        rows = rows_of(self.solve(self.instance, "--format=addresses"))
        for given in rows_of(LIST.read_text()):
            days = [row["day"] for row in rows if row["id"] == given["id"]]
            self.assertEqual(len(set(days) - {""}), int(given["frequency"] or 1), given)
            if given["day"]:
                self.assertEqual(days, ["wed"])
        listed, on_sheets = collections.Counter(), collections.Counter()
        for row in rows:
            listed[row["route"]] += int(row["bins"])
        for row in rows_of(self.solve(self.instance, "--format=csv")):
            on_sheets[row["route"]] += int(row["bins"] or 0)
        self.assertEqual(listed, on_sheets)
        self.assertEqual(rows_of(self.solve(self.instance, "--format=addresses", "--day=wed")),
                         [row for row in rows if row["day"] == "wed"])

    def test_times_follow_the_truck_and_text_stays_text(self):
        rows = [(100, -9, {"id": "=1+1", "name": 'A, "B"'}), (300, -9, {"id": "007"})]
        plan = rows_of(self.solve(block(oneway="yes"), self.listing(sheet(*rows)),
                                  "--format=addresses", "--start-clock=7:00"))
        self.assertEqual([(row["id"], row["address"], row["time"]) for row in plan],
                         [("'=1+1", 'A, "B"', "07:00:36"), ("007", "", "07:01:48")])

    @unittest.skipUnless((SHARED / "tools/check.py").exists(), "the checker is not here")
    def test_the_checker_accepts_it(self):
        tool(sys.executable, "-B", SHARED / "tools/check.py",
             self.write("instance.json", json.dumps(self.instance)),
             self.write("plan.json", self.solve(self.instance)))


class OverHttp(ServiceTest):
    def test_a_form_and_inline_geojson(self):
        self.start()
        headers = {"Content-Type": f"multipart/form-data; boundary={BOUNDARY}"}
        body = form(("file", TOWN.read_bytes()), ("addresses", LIST.read_bytes()), ("days", "5"))
        job = self.call("POST", "/v1/jobs?max_iterations=50", body, headers).json["id"]
        self.assertEqual(self.call("GET", f"/v1/jobs/{job}?wait=30").json["status"], "done")
        answer = self.call("GET", f"/v1/jobs/{job}/solution?format=addresses")
        self.assertEqual({row["id"] for row in rows_of(answer.body.decode()) if row["day"]},
                         {row["id"] for row in rows_of(LIST.read_text())})
        request = {"instance": block(), "addresses": layer(feature("Point", at(100, -9))),
                   "days": ["a", "b"], "frequency": {"residential": 2}}
        instance = self.call("POST", "/v1/convert", json.dumps(request).encode()).json
        self.assertEqual([link["frequency"] for link in required(instance)], [2])
        answer = self.call("POST", f"/v1/convert?addresses={LIST}", TOWN.read_bytes())
        self.assertEqual(answer.status, 422)
