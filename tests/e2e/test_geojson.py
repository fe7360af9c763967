"""GeoJSON layers."""
import json

from maps import TOWN, MapTest, required


def feature(kind, coordinates, **properties):
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": kind, "coordinates": coordinates}}


def line(*points, **properties):
    """Points are in thousandths of a degree (111 m) from 10 E on the equator."""
    return feature("LineString", [[10 + x / 1000, y / 1000] for x, y in points], **properties)


def layer(*features):
    return {"type": "FeatureCollection", "features": list(features)}


class GeoJson(MapTest):
    def test_lines_join_at_shared_vertices_only(self):
        instance = self.convert(layer(line((0, 0), (1, 0), (2, 0), demand=10, name="A"),
                                      line((1, 0), (1, 1), oneway=True),
                                      line((1.5, -1), (1.5, 1), demand="2,5")), "--depot-at=10,0")
        self.assertEqual([(link["id"], link.get("demand"), link.get("oneway"))
                          for link in instance["links"]],
                         [("1-1", 5, None), ("1-2", 5, None), ("2", None, True), ("3", 2.5, None)])
        self.assertEqual(len(instance["nodes"]), 6)
        self.assertNotIn("attribution", instance)

    def test_ends_that_miss_are_snapped(self):
        streets = layer(line((0, 0), (2, 0)), line((2.005, 0), (3, 0)), line((1, 0.01), (1, 1)),
                        line((0.5, -1), (0.5, 0.01)), line((1.5, 0.01), (1.5, 1), bridge="yes"),
                        line((3.1, 0), (4, 0)))
        for flags, unserved in (((), ["5", "6"]), (("--snap-tolerance=0",), list("23456"))):
            solution = json.loads(self.solve(streets, "--depot-at=10,0", *flags))
            self.assertEqual(sorted(entry["link"] for entry in solution["unserved"]), unserved)
            self.assertEqual("3 line ends missed" in self.messages, not flags)

    def test_points_and_parts(self):
        parts = [[[10, 0], [10.001, 0]], [[10.001, 0], [10.004, 0]]]
        instance = self.convert(layer(feature("MultiLineString", parts, id="a", demand=8),
                                      feature("Point", [10, 0], type="Depot", id="yard"),
                                      feature("Point", [10.004, 0], role="facility", time=60),
                                      feature("Point", [10.001, 0.0001], demand=3, name="Bin"),
                                      feature("Polygon", [parts[0] * 2])))
        self.assertEqual([round(link["demand"], 6) for link in instance["links"]], [2, 6])
        self.assertEqual(instance["depots"], [{"id": "yard", "node": "10_0"}])
        self.assertEqual(instance["facilities"][0]["time"], 60)
        self.assertEqual(instance["stops"],
                         [{"id": "1", "name": "Bin", "node": "10.001_0", "demand": 3}])
        self.assertIn("1 feature is ignored", self.messages)

    def test_wrong_coordinates_are_named(self):
        self.assert_refused(layer(feature("LineString", [[6e5, 5e6], [7e5, 5e6]])), "projected")
        self.assert_refused(layer(feature("LineString", [[35, 139], [35, 140]])), "swapped")
        self.assert_refused({**layer(line((0, 0), (1, 0))),
                             "crs": {"properties": {"name": "EPSG:3857"}}}, "projected")
        self.assert_refused(TOWN, "swapped", "--depot-at=47,-20.02")
        self.assert_refused(layer(line((0, 0), (1, 0), demand=-1), line((0, 0))),
                            "(?s)/features/1/geometry.*/features/0/properties/demand")

    def test_lengths_agree_with_gdal(self):
        instance = self.convert(TOWN, "--profile=foot", "--serve=all")
        length = sum(link["cost"] for link in required(instance))
        self.assertAlmostEqual(length / self.gdal_length(TOWN), 1, delta=0.005)
