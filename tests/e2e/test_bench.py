"""arcroute bench, with its statistics checked against SciPy."""
import csv
import json
import re
import statistics
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from scipy import stats

from service import grid
from test_cli import run

SOLVERS = ["insertion", "partition", "sharp:randomized=false,cache=false", "sharp", "dacos:n_f=2"]


class Bench(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.files = [f"=<{side}>,.json" for side in range(2, 8)]
        for side, name in enumerate(self.files, 2):
            (self.folder / name).write_text(json.dumps(grid(side)))

    def bench(self, *arguments):
        return run("bench", *arguments, "--max-iterations=3", cwd=self.folder)

    def test_table_csv_and_plots(self):
        result = self.bench(*self.files, *(f"--solver={solver}" for solver in SOLVERS),
                            "--seeds=3", "--jobs=2", "--csv=rows.csv", "--plots=plots")
        self.assertEqual(result.returncode, 0, result.stderr)
        rows = list(csv.DictReader((self.folder / "rows.csv").read_text().splitlines()))
        self.assertEqual([(row["file"], row["solver"]) for row in rows],
                         [("'" + file, solver) for file in self.files for solver in SOLVERS])
        self.check_last_row(rows[-1])
        self.check_friedman(result.stdout, [[float(row["mean"]) for row in rows[i:i + len(SOLVERS)]]
                                            for i in range(0, len(rows), len(SOLVERS))])
        for plot in ("box.svg", "convergence.svg"):
            texts = set(ElementTree.parse(self.folder / "plots" / plot).getroot().itertext())
            self.assertLessEqual(set(SOLVERS), texts)

    def check_last_row(self, row):
        solve = ("solve", self.folder / self.files[-1], "--solver=dacos", "--param=n_f=2")
        costs = [json.loads(run(*solve, "--max-iterations=3", "--seed", seed).stdout)["cost"]
                 for seed in (1, 2, 3)]
        for column, measure in (("best", min), ("mean", statistics.mean),
                                ("deviation", statistics.stdev)):
            self.assertAlmostEqual(float(row[column]), measure(costs), 6)

    def check_friedman(self, table, blocks):
        expected = stats.friedmanchisquare(*zip(*blocks))
        ranks = stats.rankdata(blocks, axis=1)
        sums = ranks.sum(axis=0)
        freedom = (len(blocks) - 1) * (len(SOLVERS) - 1)
        least = stats.t.ppf(0.975, freedom) * (
            2 * (len(blocks) * (ranks ** 2).sum() - (sums ** 2).sum()) / freedom) ** 0.5
        printed = re.search(r"chi-square (\S+), p = (\S+)\n.*difference is (\S+)\.", table, re.S)
        for text, value in zip(printed.groups(), (expected.statistic, expected.pvalue, least)):
            self.assertAlmostEqual(float(text) / value, 1, 3)
        ranking = table.split("group\n")[1].splitlines()
        lines = {words[0]: words for words in map(str.split, ranking)}
        for solver, total in zip(SOLVERS, sums):
            self.assertEqual(float(lines[solver][1]), total)
            for other, other_total in zip(SOLVERS, sums):
                self.assertEqual(bool(set(lines[solver][3]) & set(lines[other][3])),
                                 abs(total - other_total) <= least)

    def test_nothing_runs_if_a_solver_refuses_or_is_misspelt(self):
        for solver, words in (("macs", "streets"), ("hcao", "haco"), ("haco:rho=7", "rho")):
            result = self.bench(self.files[0], "--solver=auto", "--solver", solver)
            self.assertEqual((result.returncode, result.stdout), (2, ""))
            self.assertIn(words, result.stderr)

    def test_a_solver_without_a_plan_of_its_own_has_no_result(self):
        (self.folder / "large.json").write_text(json.dumps(grid(60)))
        result = run("bench", "large.json", "--solver=auto", "--solver=haco", "--seeds=2",
                     "--time-limit=0.001", "--csv=rows.csv", "--plots=plots", cwd=self.folder)
        self.assertRegex(result.stdout, r"haco +- +- +- .* 2 without a result")
        self.assertRegex(result.stdout, r"group\nauto +2\.0 .*\nhaco +4\.0 ")
        rows = list(csv.DictReader((self.folder / "rows.csv").read_text().splitlines()))
        self.assertEqual([(row["runs"], row["mean"] == "") for row in rows],
                         [("2", False), ("0", True)])
        for plot in (self.folder / "plots").iterdir():
            self.assertNotIn("nan", plot.read_text())
