"""The small layers and sheets in tests/cases/gis, each with what must hold of it."""
import json

from maps import MapTest, required
from service import ROOT

FOLDER = ROOT / "tests/cases/gis"


def totals(instance):
    links = [link for link in instance.get("links", []) if not link.get("closed")]
    return {"links": len(links), "required": len(required({"links": links})),
            "oneway": sum(link.get("oneway", False) for link in links),
            "named": sum("name" in link for link in links),
            "length": sum(link["cost"] for link in links),
            "time": sum(link.get("time", 0) for link in links),
            "facilities": len(instance.get("facilities", []))}


class Cases(MapTest):
    def test_each_gives_its_streets_and_says_what_it_must(self):
        cases = json.loads((FOLDER / "cases.json").read_text())
        self.assertEqual({case["file"] for case in cases} | {"cases.json"},
                         {path.name for path in FOLDER.iterdir()})
        for case in cases:
            with self.subTest(case["file"]):
                result = self.run_on("convert", FOLDER / case["file"])
                self.assertEqual(result.returncode, 2 if case.get("refused") else 0, self.messages)
                self.assertRegex(self.messages, case.get("says", "^"))
                for key, value in case.get("streets", {}).items():
                    self.assertAlmostEqual(totals(json.loads(result.stdout))[key], value,
                                           delta=0.005 * value, msg=key)
