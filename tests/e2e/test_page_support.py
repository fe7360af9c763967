"""What the API gives so that a page need not read its English."""
import json

from maps import TOWN, MapTest
from service import EXAMPLE, ROOT, ServiceTest


class Jobs(ServiceTest):
    def test_a_job_gives_its_options_back(self):
        self.start()
        job = self.submit({"instance": EXAMPLE, "compactness": 0.7}, "max_iterations=50&seed=9")
        options = self.get(f"{job}/options").json
        self.assertEqual(options, {"compactness": 0.7, "max_iterations": 50, "seed": 9})
        again = self.submit({"instance": self.get(f"{job}/instance").json, **options}, "")
        self.assertEqual(self.solution(again).json["routes"], self.solution(job).json["routes"])

    def test_a_rule_that_the_solver_lacks_has_a_code(self):
        self.start()
        answer = self.call("POST", "/v1/jobs?solver=haco&compactness=1&seed=-1", EXAMPLE)
        codes = {fault["pointer"]: fault.get("code") for fault in answer.json["errors"]}
        self.assertEqual((codes["/compactness"], codes["/seed"]), ("unsupported_rule", None))


class Inspection(MapTest):
    def inspect(self, content, *flags):
        return json.loads(self.run_on("inspect", content, "--format=json", *flags).stdout)

    def test_the_lack_of_a_depot_is_marked(self):
        report = self.inspect(ROOT / "examples/streets.csv")
        self.assertIn(report["no_depot"], report["warnings"])
        self.assertNotIn("no_depot", self.inspect(TOWN))

    def test_columns_are_described_also_where_none_gives_a_position(self):
        for key, report in (
                ("layers", self.inspect("east,up,name\n8,49,a\n")),
                ("address_layers", self.inspect(
                    TOWN, "--addresses", self.write("bins.csv", "east,up,name\n8,49,a\n")))):
            self.assertEqual([column["name"] for column in report[key][0]["columns"]],
                             ["east", "up", "name"])
            self.assertTrue(report["errors"])
