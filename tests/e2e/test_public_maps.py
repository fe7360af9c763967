"""The public extracts, where they are present."""
import json
import sys
import unittest

from maps import MapTest, required, tool
from service import ROOT

SHARED = ROOT.parent / "shared"
MAPS = SHARED / "instances/osm"


@unittest.skipUnless(MAPS.is_dir(), "the public extracts are not here")
class PublicMaps(MapTest):
    def test_each_converts_solves_and_passes_the_judge(self):
        for path in sorted(MAPS.iterdir()):
            instance = self.convert(path, "--demand-per-km=400", "--capacity=9000")
            verdict = tool(sys.executable, "-B", SHARED / "tools/check.py",
                           self.write("instance.json", json.dumps(instance)),
                           self.write("plan.json", self.solve(instance)))
            self.assertRegex(verdict, "^valid")

    def test_krems_has_one_length_in_both_formats_and_in_gdal(self):
        osm, geojson = (sum(link["cost"] for link in required(self.convert(MAPS / name,
                                                                           "--profile=foot",
                                                                           "--serve=secondary")))
                        for name in ("krems.osm.gz", "krems-streets.geojson"))
        self.assertAlmostEqual(osm / geojson, 1, delta=0.0005)
        gdal = self.gdal_length(MAPS / "krems-streets.geojson", "highway = 'secondary'")
        self.assertAlmostEqual(geojson / gdal, 1, delta=0.005)
