"""The GeoPackage of a plan holds the features of its GeoJSON, as GDAL reads both."""
import json
import os
import subprocess
import sys

from gis import GisTest
from maps import CROSSING, tool
from service import PROGRAM, ROOT, ServiceTest

ROUND = ROOT / "examples/waste-round.json"


def normal(feature):
    """GDAL gives every column of a layer, and may take a text for the JSON that it is."""
    properties = {key: value for key, value in feature["properties"].items() if value is not None}
    if isinstance(properties.get("links"), str):
        properties["links"] = json.loads(properties["links"])
    return [feature["geometry"], properties]


class GeoPackage(GisTest, ServiceTest):
    def exported(self, instance, *flags):
        """The path of a valid GeoPackage, and the features of the same plan's GeoJSON."""
        plan = self.write("plan.json", self.solve(instance))
        path = self.folder / "plan.gpkg"
        path.write_bytes(self.run_program("export", instance, plan, "--format=gpkg", *flags).stdout)
        tool(sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", "--extra",
             "--warning-as-error", path)
        geojson = self.run_program("export", instance, plan, "--format=geojson", *flags).stdout
        return path, json.loads(geojson)["features"]

    def layers(self, path):
        names = [line.split()[1] for line in tool("ogrinfo", "-q", path).splitlines()]
        command = ("ogr2ogr", "-f", "GeoJSON", "/vsistdout/", path)
        return {name: json.loads(tool(*command, name))["features"] for name in names}

    def test_every_feature_is_in_the_layer_of_its_kind(self):
        instance = json.loads(ROUND.read_text())
        instance["nodes"] += [{"id": f"isle{i}", "lon": 15.7, "lat": 48.5 + i} for i in (0, 1)]
        instance["links"] += [{"from": "isle0", "to": "isle1", "demand": 1, "name": "O'N \"1\""},
                              {"from": "isle1", "to": "isle0", "closed": True}]
        instance["stops"] = [{"node": "isle0"}, {"node": instance["nodes"][2]["id"]}]
        source = self.write("round.json", json.dumps(instance))
        path, expected = self.exported(source)
        layers = self.layers(path)
        self.assertEqual(
            {name: {item["properties"]["kind"] for item in layers[name]} for name in layers},
            {"routes": {"serve", "drive"}, "visits": {"stop", "break", "unload"},
             "places": {"depot", "facility"}, "closed_streets": {"closed"},
             "unserved_streets": {"unserved"}, "unserved_stops": {"unserved"}})
        self.assertCountEqual([normal(item) for items in layers.values() for item in items],
                              map(normal, expected))
        path, expected = self.exported(source, "--route=1")
        self.assertEqual(sum(map(len, self.layers(path).values())), len(expected))

    def test_the_service_sends_all_of_it_plain_or_gzipped(self):
        self.start()
        job = self.submit()
        self.solution(job)
        count = len(self.get(f"{job}/solution?format=geojson").json["features"])
        for coding in ("identity", "gzip"):
            answer = self.call("GET", f"{job}/solution?format=gpkg", None,
                               {"Accept-Encoding": coding})
            self.assertEqual(answer.headers.get("Content-Encoding", "identity"), coding)
            self.assertIn('filename="plan.gpkg"', answer.headers["Content-Disposition"])
            path = self.folder / "plan.gpkg"
            path.write_bytes(answer.body)
            self.assertEqual(sum(map(len, self.layers(path).values())), count)

    def test_solve_writes_it_with_the_attribution(self):
        path = self.folder / "plan.gpkg"
        self.solve(CROSSING, "--depot-at=0,0", "--format=gpkg", "--output", path)
        self.assertIn("DESCRIPTION=© OpenStreetMap contributors",
                      tool("ogrinfo", "-so", path, "routes"))

    def test_it_needs_a_place_on_earth_and_is_not_for_a_terminal(self):
        self.assert_refused(ROOT / "tests/formats/samples/carplib.dat",
                            "gpkg needs a lon and a lat", "--format=gpkg", command="solve")
        ours, terminal = os.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, terminal)
        result = subprocess.run([PROGRAM, "solve", ROUND, "--format=gpkg"], stdout=terminal,
                                stderr=subprocess.PIPE, text=True, timeout=60)
        self.assertEqual(result.returncode, 2)
        self.assertIn("--output plan.gpkg", result.stderr)
