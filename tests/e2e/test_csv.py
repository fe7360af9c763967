"""Spreadsheets of streets and of stops."""
import json

from maps import MapTest, required
from service import ROOT

PLAIN = "from,to,cost,demand,oneway,name\na,b,1200.5,4,no,Gäßchen\nb,a,7,0,yes,\"B, \"\"C\"\"\"\n"


class Csv(MapTest):
    def test_a_street_list(self):
        instance = self.convert(PLAIN, "--depots=a", "--capacity=9")
        self.assertEqual(instance["links"], [
            {"id": "1", "name": "Gäßchen", "from": "a", "to": "b", "cost": 1200.5, "demand": 4},
            {"id": "2", "name": 'B, "C"', "from": "b", "to": "a", "oneway": True, "cost": 7}])
        self.assertNotIn("turn_costs", instance)
        self.assert_refused(PLAIN, "option depots", command="solve")

    def test_as_spreadsheets_save_it(self):
        expected = self.convert(PLAIN, "--depots=a")
        german = ('Streets 2026;;;;;\r\n;;;;;\r\nName;One-way;Demand (kg);COST;To;From\r\n'
                  'Gäßchen;0;4;1.200,5;b;a\r\n;;;;;\r\n"B, ""C""";1;0;7;a;b\r\n')
        for content in (german.encode("cp1252"), german.replace(";", "\t").encode("utf-16"),
                        ("sep=;\n" + german).encode("utf-8-sig"),
                        PLAIN.replace("1200.5", '"1,200.5"').replace(",no,", ", FALSE ,")):
            self.assertEqual(self.convert(content, "--depots=a"), expected)

    def test_what_is_ambiguous_or_wrong_is_refused_with_its_line(self):
        for content, words in (
                ("from;to;cost\na;b;1.200\n", ':2: cost "1.200" is ambiguous'),
                ("from,to,cost\na,b,1\nb,c,1,5\n", ":3: the row has 4 cells"),
                ("from,to,cost,oneway\na,b,1,maybe\n", ":2: oneway must be"),
                ("from,to,length,distance\na,b,1,2\n", ":1: .*both mean length"),
                ("from,to,length (furlongs)\na,b,1\n", ":1: the unit"),
                ("from,to,cost\n\nTotal,,5\n", ":3: to is missing"),
                ("from,to,cost\na,b,\n", ":2: the street has no cost"),
                ("from,to,cost,name\na,b,1,\"Hi", ":2: the file is cut off"),
                ("from,to,cost\na,b,1\nb,c", ":3: the file is cut off"),
                ("from,to,length\na,b,n/a\n", ":2: the street has no cost"),
                ("lon,lat\n600000,5000000\n", ":2: .*projected")):
            self.assert_refused(content, words)

    def test_units_and_unknown_columns(self):
        instance = self.convert("from,to,Length (km),demnad\na,b,0.25,1\n", "--demand-per-km=8")
        self.assertEqual([instance["links"][0][key] for key in ("cost", "demand")], [250, 2])
        self.assertIn('not read: "demnad" (did you mean "demand"?)', self.messages)

    def test_rows_of_units_and_totals(self):
        sheet = "From,To,Length,Demand\n,,km,kg\na,b,0.25,1\nb,c,0.5,2\nTotal,,0.75,3\n"
        self.assertEqual([link["cost"] for link in self.convert(sheet)["links"]], [250, 500])
        stops = self.convert("name,lon,lat\nShell,1,1\nEsso,1,1.1\nTotal,−１,1.2\n")["stops"]
        self.assertEqual([stop["name"] for stop in stops], ["Shell", "Esso", "Total"])

    def test_guesses_are_announced(self):
        content = "from,to,cost,name\nMost,b,1,Мост\nb,most.,1,\n".encode("cp1251")
        self.convert(content)
        self.assertRegex(self.messages, '(?s)"Most" and "most." are taken as two.*Windows-1252')
        self.assertEqual(self.convert(content, "--encoding=cp1251")["links"][0]["name"], "Мост")
        self.assert_refused(content, "encoding cannot be", "--encoding=klingon")

    def test_geometry(self):
        instance = self.convert('WKT;name\n"LINESTRING (0 0, 0.001 0, 0.002 0)";A\n'
                                '"MULTILINESTRING Z ((0.001 0 5,0.001 0.001 5))";B\n',
                                "--depot-at=0,0")
        self.assertEqual([link["cost"] for link in required(instance)], [111.2] * 3)
        ends = "from,to,from_lon,from_lat,to_lon,to_lat\na,b,0,0,0.001,0\nb,c,{},0,0.002,0\n"
        instance = self.convert(ends.format(0.001), "--depot-at=0.002,0")
        self.assertEqual(instance["depots"][0]["node"], "c")
        self.assert_refused(ends.format(0.005), ":3: node b is at")

    def test_the_examples(self):
        stops = json.loads(self.solve(ROOT / "examples/stops.csv", "--capacity=500"))
        self.assertEqual(sorted(route["depot"] for route in stops["routes"]), ["yard", "yard"])
        streets = json.loads(self.solve(ROOT / "examples/streets.csv", "--depots=yard"))
        self.assertEqual((streets["service_cost"], streets["complete"]), (1970, True))
