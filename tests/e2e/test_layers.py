"""Geometry in columns, coordinate systems, levels, crossings, and files with several layers."""
import json
import random
import struct
from itertools import combinations

from maps import MapTest, tool
from test_columns import both_formats
from test_geojson import feature, layer, line


def lengths(instance):
    return [link["cost"] for link in instance["links"]]


def ewkb(points, srid):
    flat = [number for point in points for number in point]
    return struct.pack(f"<BIII{len(flat)}d", 1, 0x20000002, srid, len(points), *flat).hex()


class Geometry(MapTest):
    def test_in_any_column_and_any_encoding(self):
        for text in ("LINESTRING ZM (10 0 5 0, 10.001 0 5 111)",
                     "SRID=4326;MULTILINESTRING((10 0,10.0005 0),(10.0005 0,10.001 0))",
                     "GEOMETRYCOLLECTION (LINESTRING (10 0, 10.001 0), POINT EMPTY)",
                     ewkb([(10, 0), (10.001, 0)], 4258), "\\x" + ewkb([(10, 0), (10.001, 0)], 0),
                     '{""type"": ""LineString"", ""coordinates"": [[10, 0], [10.001, 0]]}'):
            with self.subTest(text):
                sheet = f'Streets\nVoie,Middle,Tracé\nA,POINT (10.0005 0),"{text}"\n'
                self.assertEqual(lengths(self.convert(sheet, "--depot-at=10,0")), [111.2])

    def test_the_header_is_found_above_units_and_empty_geometries(self):
        sheet = 'Title,,\nONEWAY,Speed,Shape\n,mph,\nB,,\nFT,25,"LINESTRING (0 0, 0.001 0)"\n'
        link, = self.convert(sheet)["links"]
        self.assertEqual((link["oneway"], link["time"]), (True, 9.9))

    def test_a_damaged_one_is_refused_and_an_empty_one_is_counted(self):
        sheet = 'name,wkt\nA,"LINESTRING (0 0, 0.001 0)"\nB,{}\n'
        self.assert_refused(sheet.format('"LINESTRING (0 0, 1"'), ":3: wkt must be points or lines")
        self.assert_refused(sheet.format(ewkb([(0, 0), (1, 1)], 0)[:-2]), ":3: wkt must be")
        self.assertEqual(lengths(self.convert(sheet.format(""))), [111.2])
        self.assertIn("1 feature is ignored, such as line 3", self.messages)

    def test_nodes_that_do_not_fit_the_lines_are_not_used(self):
        sheet = ('from,to,wkt\na,b,"LINESTRING (0 0, 0.001 0)"\n'
                 '{},c,"LINESTRING (0.001 0, 0.002 0)"\n')
        self.assertEqual(self.convert(sheet.format("b"))["links"][1]["from"], "b")
        self.assertEqual(self.convert(sheet.format("a"))["links"][1]["from"], "0.001_0")
        self.assertIn("do not fit the lines (see line 3)", self.messages)

    def test_nodes_that_may_be_cross_streets(self):
        self.convert("Street,From,To,Length\nOak St,1st Ave,2nd Ave,9\nElm St,1st Ave,2nd Ave,9\n")
        self.assertIn('"From" and "To" look like street names', self.messages)

    def test_start_and_end_beside_stops_are_no_nodes(self):
        instance = self.convert("name,lon,lat,Start,End\nA,0,0,8:00,9:00\nB,0,1,8:00,9:00\n")
        self.assertEqual(len(instance["stops"]), 2)
        self.assertIn('not read: "Start", "End"', self.messages)


class Systems(MapTest):
    # 100 m along the equator from the central meridian of UTM zone 32, which is 9 degrees east.
    UTM = [(500000, 0), (500100, 0)]

    def assert_in_zone_32(self, content, *flags):
        instance = self.convert(content, *flags)
        self.assertEqual(instance["links"][0]["from"], "9_0")
        self.assertAlmostEqual(lengths(instance)[0], 100, delta=0.2)

    def test_projected_coordinates_need_their_system(self):
        for content in both_formats([feature("LineString", self.UTM)]):
            self.assert_refused(content, "look projected; name their system with the option crs")
            self.assert_in_zone_32(content, "--crs=EPSG:32632")
            self.assertEqual(lengths(self.convert(content, "--crs=plane")), [100])
        self.assert_in_zone_32("x1,y1,x2,y2\n500000,0,500100,0\n", "--crs=32632")

    def test_the_file_may_name_it_and_the_option_overrules_that(self):
        def named(code):
            return layer(feature("LineString", self.UTM)) | {"crs": {"properties": {"name": code}}}
        self.assert_in_zone_32(named("urn:ogc:def:crs:EPSG::32632"))
        self.assert_in_zone_32(named("EPSG:32633"), "--crs=EPSG:32632")
        self.assert_in_zone_32(f"geom\n{ewkb(self.UTM, 32632)}\n")
        self.assert_refused(f"geom\n{ewkb(self.UTM, 32632)}\n{ewkb(self.UTM, 32633)}\n",
                            ":3: geom has SRID 32633 here, but 32632")

    def test_x_and_y_in_a_towns_worth_of_degrees(self):
        sheet = "x,y\n15.61,48.41\n15.62,48.42\n"
        self.assertIn("lon", self.convert(sheet)["nodes"][0])
        self.assertIn("x and y look like degrees", self.messages)
        self.assertIn("x", self.convert(sheet, "--crs=plane")["nodes"][0])
        self.assertIn("x", self.convert("x,y\n15,48\n35,20\n")["nodes"][0])
        self.assertNotIn("degrees", self.messages)


class Levels(MapTest):
    def nodes_at_the_middle(self, *streets):
        counts = {sum(node["id"].split("~")[0] == "10_0"
                      for node in self.convert(content, "--depot-at=10,0.001")["nodes"])
                  for content in both_formats(streets)}
        self.assertNotIn("cross without meeting", self.messages)
        self.assertEqual(len(counts), 1)
        return counts.pop()

    def test_ends_meet_only_on_one_level(self):
        for ground, above, nodes in ((0, 1, 2), (13, 17, 2), ("M", "Q", 2), (1, 1, 1)):
            self.assertEqual(nodes, self.nodes_at_the_middle(
                line((-1, 0), (0, 0), F_ZLEV=ground, T_ZLEV=ground),
                line((0, 0), (1, 0), F_ZLEV=ground, T_ZLEV=ground),
                line((0, -1), (0, 0), F_ZLEV=ground, T_ZLEV=above),
                line((0, 0), (0, 1), F_ZLEV=above, T_ZLEV=ground)))

    def test_a_dead_end_under_a_bridge_is_not_snapped_to_it(self):
        self.assertEqual(2, self.nodes_at_the_middle(line((-1, 0), (0, 0), F_ELEV=0, T_ELEV=0),
                                                     line((0, -1), (0, 0), F_ELEV=0, T_ELEV=1),
                                                     line((0, 0), (0, 1), F_ELEV=1, T_ELEV=0)))

    def test_a_bridge_meets_roads_at_its_ends_and_not_beneath(self):
        road = line((-1, 0), (0, 0), (1, 0))
        bridge = line((0, -1), (0, 0), (0, 1), BRIDGE="Y")
        self.assertEqual(0, self.nodes_at_the_middle(road, bridge, line((0, 1), (1, 0))))
        self.assertEqual(1, self.nodes_at_the_middle(road, line((0, 0), (0, 1), BRIDGE="Y")))
        self.assertEqual(1, self.nodes_at_the_middle(road,
                                                     line((0, -1), (0, 0), (0, 1), BRIDGE="N")))


class Inspecting(MapTest):
    def inspect(self, content, *flags):
        return json.loads(self.run_on("inspect", content, "--format=json", *flags).stdout)


class Crossings(Inspecting):
    def test_they_are_those_that_comparing_every_pair_finds(self):
        def side(a, b, p):
            return (b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])
        rng = random.Random(3)
        for count in (2, 30, 200):
            starts = [(rng.uniform(0, 20), rng.uniform(0, 20)) for _ in range(count)]
            lines = [((x, y), (x + rng.uniform(-4, 4), y + rng.uniform(-4, 4)), rng.randrange(2))
                     for x, y in starts]
            expected = sum(level == other and side(a, b, c) != side(a, b, d)
                           and side(c, d, a) != side(c, d, b)
                           for (a, b, level), (c, d, other) in combinations(lines, 2))
            report = self.inspect(layer(*(line(a, b, layer=level) for a, b, level in lines)),
                                  "--snap-tolerance=0")["crossings"]
            self.assertEqual((report["count"], len(report["examples"])),
                             (expected, min(expected, 10)))

    def test_an_end_that_stops_just_short(self):
        streets = layer(line((0, 0), (2, 0)), line((1, 0.03), (1, 1)), line((1.5, 0.1), (1.5, 1)))
        self.assertEqual(len(self.convert(streets)["links"]), 3)
        self.assertRegex(self.messages, "1 line end stops within 5 m .* at 10.001,3e-05")
        self.assertEqual(len(self.convert(streets, "--snap-tolerance=5")["links"]), 4)


class SeveralLayers(Inspecting):
    STREETS = [line((0, 0), (1, 0), ONEWAY="B", LANES=2), line((1, 0), (2, 0), ONEWAY="FT")]
    POINT = [feature("Point", [10, 0], name="A")]

    def package(self, **layers):
        path = self.folder / f"{'-'.join(layers)}.gpkg"
        for name, features in layers.items():
            source = self.write("layer.geojson", json.dumps(layer(*features)))
            tool("ogr2ogr", *["-update"] * path.exists(), "-nln", name, path, source)
        return path

    def test_streets_are_read_with_the_points_that_are_clearly_places(self):
        path = self.package(rivers=[line((0, 1), (1, 1))], streets=self.STREETS, depots=self.POINT,
                            tips=self.POINT, hydrants=self.POINT,
                            sites=[feature("Point", [10.001, 0], role="stop")])
        instance = self.convert(path)
        self.assertEqual([len(instance[key]) for key in ("links", "depots", "facilities", "stops")],
                         [2, 1, 1, 1])
        self.assertIn('not read: "rivers" (lines), "hydrants" (points)', self.messages)
        instance = self.convert(path, "--layer=streets", "--layer=Hydrants")
        self.assertEqual([stop["name"] for stop in instance["stops"]], ["A"])
        self.assert_refused(path, 'no layer "stretes"; did you mean "streets"', "--layer=stretes")

    def test_an_unclear_choice_is_the_users(self):
        path = self.package(north=self.STREETS, south=self.STREETS)
        self.assert_refused(path, 'option layer: "north" \\(lines\\), "south" \\(lines\\)')
        self.assertEqual([entry["read"] for entry in self.inspect(path)["layers"]], [False, False])
        self.assertEqual(len(self.convert(path, "--layer=south")["links"]), 2)
        self.assert_refused(self.package(a=self.POINT, b=self.POINT), "no layer is clearly")

    def test_a_fault_names_its_layer_and_feature(self):
        path = self.package(roads=[line((0, 0), (1, 0), demand=1), line((1, 0), (2, 0), demand=-1)])
        self.assert_refused(path, 'layer "roads", feature 2: demand must not be negative')

    def test_the_report(self):
        path = self.package(streets=self.STREETS, trees=self.POINT)
        streets, points = self.inspect(path)["layers"]
        self.assertEqual(streets, {
            "name": "streets", "geometry": "lines", "features": 2, "crs": "EPSG:4326 (WGS 84)",
            "read": True, "columns": [
                {"name": "ONEWAY", "field": "oneway", "samples": ["B", "FT"],
                 "note": "FT is along the line, B is two-way"},
                {"name": "LANES", "field": None, "note": None, "samples": ["2"]}]})
        self.assertEqual((points["geometry"], points["read"]), ("points", False))

    def test_the_report_is_bounded_and_outlives_a_fault(self):
        wide = {f"c{i}": "é" * 500 for i in range(1000)}
        report = self.inspect(layer(line((0, 0), (1, 0), demand=-1, **wide)))
        columns = report["layers"][0]["columns"]
        self.assertEqual((len(columns), columns[0]["field"]), (300, "demand"))
        self.assertEqual(columns[1]["samples"], ["é" * 30 + "..."])
