"""The public extracts, where they are present."""
import json
import sys
import unittest

from maps import MapTest, required, tool
from raw_tags import Extract
from service import ROOT

SHARED = ROOT.parent / "shared"
MAPS = SHARED / "instances/osm"
HEIDELBERG = ("--depot-at=8.6702,49.4002", "--facility-at=8.6393,49.4299", "--facility-time=900",
              "--max-duration=27000")


@unittest.skipUnless(MAPS.is_dir(), "the public extracts are not here")
class PublicMaps(MapTest):
    def judged_plan(self, instance):
        plan = self.solve(instance)
        verdict = tool(sys.executable, "-B", SHARED / "tools/check.py",
                       self.write("instance.json", json.dumps(instance)),
                       self.write("plan.json", plan))
        self.assertRegex(verdict, "^valid")
        return json.loads(plan)

    def test_each_converts_solves_and_passes_the_judge(self):
        for path in sorted(MAPS.iterdir()):
            self.judged_plan(self.convert(path, "--demand-per-km=400", "--capacity=9000"))

    def test_a_large_truck_breaks_no_tag(self):
        truck = {"height": 3.8, "width": 2.5, "length": 10.5, "weight": 26}
        for path in sorted(MAPS.glob("*.osm*")):
            with self.subTest(path.name):
                instance = self.convert(path, "--demand-per-km=400", "--capacity=9000",
                                        *(f"--{size}={value}" for size, value in truck.items()),
                                        *HEIDELBERG * path.name.startswith("heidelberg"))
                plan = self.judged_plan(instance)
                self.assertTrue(plan["routes"])
                self.assertEqual(Extract(path).faults(instance, plan, truck), set())

    def test_krems_has_one_length_in_both_formats_and_in_gdal(self):
        osm, geojson = (sum(link["cost"] for link in required(self.convert(MAPS / name,
                                                                           "--profile=foot",
                                                                           "--serve=secondary")))
                        for name in ("krems.osm.gz", "krems-streets.geojson"))
        self.assertAlmostEqual(osm / geojson, 1, delta=0.0005)
        gdal = self.gdal_length(MAPS / "krems-streets.geojson", "highway = 'secondary'")
        self.assertAlmostEqual(geojson / gdal, 1, delta=0.005)
