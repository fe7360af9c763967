"""The one table of columns. Most tests give the same rows as GeoJSON and as CSV."""
import csv
import io
import json
import random

from maps import MapTest, required
from test_geojson import feature, layer, line


def as_csv(rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(key for row in rows for key in row)))
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def wkt(street):
    return "LINESTRING ({})".format(
        ", ".join(f"{x!r} {y!r}" for x, y in street["geometry"]["coordinates"]))


def row_of_streets(**columns):
    """Streets of 111 m from west to east, one for each value of the columns."""
    return [line((i, 0), (i + 1, 0), **dict(zip(columns, values)))
            for i, values in enumerate(zip(*columns.values()))]


def both_formats(streets):
    return layer(*streets), as_csv([s["properties"] | {"WKT": wkt(s)} for s in streets])


class ColumnTest(MapTest):
    def links(self, streets, *flags):
        """The open ones by id. Both formats must give the same."""
        first, second = (self.convert(content, *flags)["links"]
                         for content in both_formats(streets))
        self.assertEqual(first, second)
        return {link["id"]: link for link in first if not link.get("closed")}

    def directions(self, streets, *flags):
        """For each street > or < if it is one-way, = if it is two-way, and x if it is left out."""
        def sign(link):
            if not link or not link.get("oneway"):
                return "=" if link else "x"
            start, end = (float(link[key].split("_")[0]) for key in ("from", "to"))
            return ">" if start < end else "<"
        links = self.links(streets, *flags)
        return "".join(sign(links.get(str(i + 1))) for i in range(len(streets)))

    def served(self, streets, *flags):
        """For each street s if it is served, d if it is only driven, and x if it is left out."""
        links = self.links(streets, *flags)
        return "".join("x" if (key := str(i + 1)) not in links
                       else "s" if links[key].get("required") else "d" for i in range(len(streets)))


class Directions(ColumnTest):
    def test_the_usual_codes(self):
        for heading, values, expected in (
                ("ONEWAY", ["B", "FT", "TF", None], "=><="),
                ("One_Way", ["N", "FT", "TF", "N"], "=><="),
                ("oneway", ["B", "F", "T"], "=><"),
                ("oneway", ["b", "f", "t"], "=><"),
                ("oneway", ["f", "t", None], "=>="),
                ("oneway", ["No", "Yes", "-1", "<Null>"], "=><="),
                ("oneway", ["UNKNOWN", "YES", "REVERSED", "NO"], "=><="),
                ("Direction", [0.0, 1.0, -1.0], "=><"),
                ("Direction", ["Two Way", "One-way"], "=>"),
                ("DIR_TRAVEL", ["F", "T", "B"], "><="),
                ("TrafDir", ["T", "W", "A", "P"], "=><x"),
                ("trafdir", ["TW", "FT", "TF", "NV"], "=><x"),
                ("TRAFDIR", ["B", "F", "T"], "=><"),
                ("TRAFFIC_DI", ["Both", "With", "Against"], "=><"),
                ("directionality", ["both directions", "in direction", "in opposite direction"],
                 "=><"),
                ("SENS", ["Double sens", "Sens direct", "Sens inverse", "Sans objet"], "=><x"),
                ("RIJRICHTNG", ["B", "H", "T", "O"], "=><="),
                ("AJOSUUNTA", [2, 4, 3], "=><"),
                ("Einbahnstraße", ["nein", "ja"], "=>"),
                ("ONEWAY_DIR", [None, "EB", "WB"], "=><")):
            with self.subTest(heading=heading, values=values):
                self.assertEqual(self.directions(row_of_streets(**{heading: values})), expected)

    def test_one_column_says_whether_and_another_which_way(self):
        streets = row_of_streets(ONEWAY=["N", "Y", "Y", "Y"], ONEWAY_DIR=["E", "E", "W", None])
        self.assertEqual(self.directions(streets), "=><>")
        self.assertNotIn("disagree", self.messages)
        streets = row_of_streets(ONEWAY=["B", "B", "FT"], TRAFDIR=["TW", "TF", "FT"])
        self.assertEqual(self.directions(streets), "=<>")
        self.assertIn("disagree on the direction of 1 street", self.messages)

    def test_a_doubtful_reading_is_announced(self):
        for values, expected, words in (
                ([None, None, "FT", "N"], "==>x", "N is taken as closed"),
                ([None, "N", "N", "FT"], "===>", "N is taken as two-way"),
                (["F", "T"], "=>", "T is taken as true")):
            self.assertEqual(self.directions(row_of_streets(ONEWAY=values)), expected)
            self.assertRegex(self.messages, f"{words}.*oneway=ONEWAY:ALONG,AGAINST")

    def test_unclear_codes_are_refused_until_the_option_names_them(self):
        for heading, values, detail in (("ONEWAY", ["0", "1", "2"], "1,2"),
                                        ("ONEWAY", [None, "F", "T"], "F,T"),
                                        ("TRAVEL_DIR", ["BD", "OB", "IB"], "OB|X,IB")):
            streets = row_of_streets(**{heading: values})
            for content in both_formats(streets):
                self.assert_refused(content, f'"{values[2]}" are unclear.* oneway={heading}:')
            self.assertEqual(self.directions(streets, f"--column=oneway={heading}:{detail}"), "=><")
            self.assertEqual(self.directions(streets, "--column=oneway="), "===")

    def test_a_column_that_may_hold_directions_is_pointed_out(self):
        for heading, values in (("Direction", ["N", "S"]), ("DIR", [0, 1]), ("CODE", ["FT", "TF"]),
                                ("TF_ONEWAY", ["Y", "N"]), ("Regel", [1, -1])):
            with self.subTest(heading):
                self.assertEqual(self.directions(row_of_streets(**{heading: values})), "==")
                self.assertRegex(self.messages, f'"{heading}", with the values "{values[0]}", '
                                                f'"{values[1]}", may say.*oneway={heading}:')
        self.directions(row_of_streets(PREDIR=["N", "S"], UNITS=["FT", "FT"], PAVED=[0, 1]))
        self.assertNotIn("may say", self.messages)

    def test_pgrouting(self):
        streets = row_of_streets(cost=[5, 6, -1, -1, 9], reverse_cost=[5, -1, 7, -1, 1e6])
        self.assertEqual(self.directions(streets), "=><x>")
        self.assertEqual([link["cost"] for link in self.links(streets).values()], [5, 6, 7, 9])

    def test_costs_under_other_headings(self):
        streets = row_of_streets(FT_COST=[5, 6], TF_COST=[5, -1])
        self.assertEqual(self.directions(streets), "==")
        self.assertIn('"TF_COST" has negative values', self.messages)
        self.assertEqual(self.directions(streets, "--column=cost=FT_COST",
                                         "--column=reverse_cost=TF_COST"), "=>")

    def test_osm2pgrouting_has_its_costs_in_degrees(self):
        rows = [{"gid": i, "tag_id": 110, "length": 0.001, "length_m": 111.3, "source": i,
                 "target": i + 1, "cost": 0.001, "reverse_cost": 0.001 * sign, "cost_s": 8,
                 "one_way": code, "oneway": word, "x1": 10 + i / 1000, "y1": 0,
                 "x2": 10.001 + i / 1000, "y2": 0, "maxspeed_forward": 50, "priority": 2.5}
                for i, (sign, code, word) in enumerate([(1, 2, "NO"), (-1, 1, "YES")])]
        links = self.convert(as_csv(rows))["links"]
        self.assertEqual([(link["cost"], link["time"], "oneway" in link) for link in links],
                         [(111.3, 8, False), (111.3, 8, True)])

    def test_any_codes_survive_any_order_of_rows_and_columns(self):
        rng = random.Random(15)
        for _ in range(12):
            codes = rng.choice([("B", "FT", "TF"), ("0", "1", "-1"), ("Both", "With", "Against")])
            picks = rng.sample([0, 1, 2] + rng.choices(range(3), k=5), 8)
            columns = [(rng.choice(["ONEWAY", "Direction", "dir_travel"]),
                        [rng.choice([str.upper, str.lower])(codes[i]) for i in picks]),
                       ("LANES", rng.choices(range(4), k=8)), ("ST_NAME", list("ABCDEFGH"))]
            streets = row_of_streets(**dict(rng.sample(columns, 3)))
            self.assertEqual(self.directions(streets), "".join("=><"[i] for i in picks))


class Units(ColumnTest):
    def test_in_headings_and_in_values(self):
        for heading, value, key, expected in (
                ("Speed (mph)", 25, "time", 9.9), ("SpeedMph", 25, "time", 9.9),
                ("maxspeed", "25 mph", "time", 9.9), ("SPEED_LIMI", 25, "time", 9.9),
                ("SPEED_LIMI", 40, "time", 10), ("KMH", 40, "time", 10),
                ("maxspeed", 0, "time", 13.3), ("service_time", "2 min", "service_time", 120),
                ("service_ti", 75, "service_time", 75), ("demand_kg", "500 kg", "demand", 500),
                ("max_height", "12'6\"", "max_height", 3.81),
                ("HT_LIMIT", 12.5, "max_height", 3.81),
                ("Weight limit (lb)", 10000, "max_weight", 4.536),
                ("max_weight", "7500 kg", "max_weight", 7.5)):
            with self.subTest(heading):
                link = self.links(row_of_streets(**{heading: [value]}), "--height=2")["1"]
                self.assertAlmostEqual(link[key], expected, places=2)

    def test_no_limit(self):
        for link in self.links(row_of_streets(max_height=[0, -1, "none", None])).values():
            self.assertNotIn("max_height", link)

    def test_a_time_for_driving_leaves_serving_its_own_speed(self):
        link = self.links(row_of_streets(MINUTES=[0.2]))["1"]
        self.assertEqual((link["time"], link["service_time"]), (12, 40))

    def test_what_cannot_be_told_is_refused(self):
        for content in both_formats(row_of_streets(WT_LIMIT=[16000])):
            self.assert_refused(content, "too large for tonnes.*max_weight=WT_LIMIT:kg")
        self.assertEqual(self.links(row_of_streets(WT_LIMIT=[16000]),
                                    "--column=max_weight=WT_LIMIT:kg")["1"]["max_weight"], 16)
        for content in both_formats(row_of_streets(demand=["5 kg", "2 t"])):
            self.assert_refused(content, "demand is in t here, but in kg before")
        for content in both_formats(row_of_streets(demand=[5, "#N/A"])):
            self.assert_refused(content, "demand must be a number")

    def test_a_length_that_disagrees_with_the_lines_is_not_used(self):
        for factor in (1 / 0.3048, 1 / 111195, 1 / 1609.344, 1.35):
            streets = row_of_streets(Length=[round(111.2 * factor, 6)] * 3)
            self.assertEqual([link["cost"] for link in self.links(streets).values()], [111.2] * 3)
            self.assertIn("the lines are measured instead", self.messages)
        link = self.links(row_of_streets(LEN=[1000]), "--column=length=LEN:ft")["1"]
        self.assertEqual(link["cost"], 304.8)

    def test_a_sheet_keeps_lengths_that_are_longer_than_the_straight_line(self):
        ends = "from,to,lon1,lat1,lon2,lat2,length\na,b,0,0,0.001,0,{}\nb,c,0.001,0,0.002,0,{}\n"
        for lengths, expected in (((120, 150), [120, 150]), ((400, 375), [121.92, 114.3])):
            links = self.convert(ends.format(*lengths))["links"]
            self.assertEqual([round(link["cost"], 2) for link in links], expected)


class Classes(ColumnTest):
    CLASSES = ["Local", "Minor Arterial", "Footpath", "Freeway", "Railway", "Court"]

    def test_a_councils_classes_keep_trucks_off_paths(self):
        streets = row_of_streets(ROADCLASS=self.CLASSES)
        self.assertEqual(self.served(streets), "ssxdxs")
        self.assertEqual(self.directions(streets), "==x=x=")
        self.assertRegex(self.messages, 'Only driven: "Freeway". Left out: "Footpath", "Railway"')
        self.assertEqual(self.served(streets, "--profile=foot"), "sssxxs")
        self.assertEqual(self.served(streets, "--column=highway="), "ssssss")

    def test_they_choose_what_is_served(self):
        streets = row_of_streets(ROADCLASS=self.CLASSES)
        self.assertEqual(self.served(streets, "--serve=secondary"), "dsxdxs")
        self.assertEqual(self.served(streets, "--column=required=ROADCLASS:local,Court"), "sdxdxs")
        self.assertEqual(self.served(streets, "--column=exclude=ROADCLASS:Court"), "ssxdxx")
        self.assertEqual(self.served(row_of_streets(FUNC_CLASS=[5, 1])), "ss")
        self.assertIn("required=FUNC_CLASS:", self.messages)

    def test_tiger_and_geofabrik(self):
        self.assertEqual(self.served(row_of_streets(MTFCC=["S1400", "S1100", "S1710", "H3010"])),
                         "sdxx")
        self.assertEqual(self.served(row_of_streets(
            fclass=["residential", "service", "track_grade2", "unknown"], bridge=list("FTFF"))),
            "sdxd")

    def test_a_councils_columns_are_not_openstreetmaps(self):
        streets = row_of_streets(ACCESS=["Public", "Private"], HIGHWAY=["SR 12", None],
                                 BARRIER=["Guardrail", "N"], Type=["Ave", "Trail"],
                                 Time=["8AM-10AM", "any"], PRIORITY=["High", "Low"])
        self.assertEqual(self.served(streets), "ss")
        self.assertIn("exclude=ACCESS:Private", self.messages)
        self.assertIn('6 columns are not read: "ACCESS", "HIGHWAY", "BARRIER", "Type", "Time", '
                      '"PRIORITY"', self.messages)
        self.assertEqual(self.served(streets, "--column=exclude=ACCESS:Private"), "sx")
        self.assertEqual(self.served(row_of_streets(access=["yes", "no"])), "sx")

    def test_a_class_that_is_not_known_is_named(self):
        self.assertEqual(self.served(row_of_streets(highway=["residential", "residental"])), "sx")
        self.assertRegex(self.messages, 'no road class of OpenStreetMap.*"residental"')


class Exports(ColumnTest):
    def test_tags_in_an_hstore(self):
        streets = row_of_streets(highway=["residential"] * 4, other_tags=[
            None, r'"note"=>"a \"b\", c","oneway"=>"-1"', '"junction"=>"roundabout"',
            '"oneway"=>"yes","name:fr"=>"Ru'])
        self.assertEqual(self.directions(streets), "=<>>")
        self.assertIn("The packed tags of 1 feature", self.messages)

    def test_lists(self):
        streets = row_of_streets(highway=["['service', 'residential']", "(2:residential,steps)",
                                          '["service", "motorway_link"]'])
        self.assertEqual(self.served(streets), "sxd")
        self.assertEqual(self.links(row_of_streets(name=["['A', \"B's\"]"]))["1"]["name"], "A;B's")

    def test_osmnx_has_two_rows_for_a_two_way_street(self):
        bend = [(0, 0), (0.5, 1), (1, 0)]
        streets = [line((0, 0), (1, 0), u=1, v=2, oneway=False),
                   line(*bend, u=1, v=2, oneway=False),
                   line((1, 0), (0, 0), u=2, v=1, oneway=False),
                   line(*reversed(bend), u=2, v=1, oneway=False),
                   line((1, 0), (2, 0), u=2, v=3, oneway=True)]
        for content in both_formats(streets):
            self.assertEqual([(link["id"], "oneway" in link)
                              for link in required(self.convert(content))],
                             [("1", False), ("2", False), ("5", True)])

    def test_a_directed_list_without_a_column_for_one_ways(self):
        links = self.convert("from_node_id,to_node_id,length\n1,2,9\n2,1,9\n2,3,4\n3,2,4\n3,1,5\n")
        self.assertEqual([(link["id"], "oneway" in link) for link in links["links"]],
                         [("1", False), ("3", False), ("5", True)])

    def test_other_doubled_lines_stay_two_streets(self):
        self.assertEqual(self.served([line((0, 0), (1, 0)), line((1, 0), (0, 0))]), "ss")
        self.assertIn("1 two-way street is there twice", self.messages)

    def test_overture(self):
        def segment(start, **nested):
            return line((start, 0), (start + 1, 0), **{
                "subtype": "road", "class": "residential", "connectors": [{"at": 0}]} | nested)
        low = {"dimension": "height", "comparison": "greater_than", "value": 4.5, "unit": "m"}
        streets = [
            segment(0, names={"primary": "Quay Road"},
                    speed_limits=[{"max_speed": {"value": 25, "unit": "mph"}}]),
            segment(1, access_restrictions=[
                {"access_type": "denied", "when": {"heading": "forward", "mode": None}},
                {"access_type": "denied", "when": {"vehicle": [low]}}]),
            segment(2, access_restrictions=[{"access_type": "denied", "when": {"mode": ["hgv"]}}]),
            segment(3, subtype="water", **{"class": None})]
        for street in streets[1::2]:
            street["properties"] = {key: json.dumps(value) if isinstance(value, list) else value
                                    for key, value in street["properties"].items()}
        first, second, banned = self.convert(layer(*streets))["links"]
        self.assertTrue(banned["closed"])
        self.assertEqual((first["name"], first["time"]), ("Quay Road", 9.9))
        self.assertEqual((second["from"], second["oneway"], second["max_height"]),
                         ("10.002_0", True, 4.5))


class Option(ColumnTest):
    def test_it_overrules_the_table(self):
        streets = row_of_streets(name=["A"], Label=["B"], **{"Bins: total": [7], "OBJECTID": [40]})
        links = self.links(streets, "--column=name=label", "--column=demand=Bins: total",
                           "--column=id=OBJECTID")
        self.assertEqual((links["40"]["name"], links["40"]["demand"]), ("B", 7))
        self.assertIn('1 column is not read: "name"', self.messages)

    def test_it_names_the_columns_of_a_sheet_without_known_headings(self):
        sheet = "Title\nA,B,Metres driven\np,q,40\n"
        self.assert_refused(sheet, ':2: none of the columns "A", "B", "Metres driven" says where')
        link, = self.convert(sheet, "--column=from=A", "--column=to=B",
                             "--column=length=Metres driven")["links"]
        self.assertEqual((link["from"], link["to"], link["cost"]), ("p", "q", 40))

    def test_picking_values_leaves_a_column_its_meaning(self):
        streets = row_of_streets(ONEWAY=["B", "TF", "FT"])
        self.assertEqual(self.directions(streets, "--column=exclude=ONEWAY:FT"), "=<x")

    def test_values_that_it_leaves_out_are_named(self):
        streets = row_of_streets(D=["B", "Up", "Down", "0"])
        self.assertEqual(self.directions(streets, "--column=oneway=D:Up"), "=>==")
        self.assertIn('does not name "Down", so those streets are two-way', self.messages)

    def test_slips_are_named(self):
        for entry, words in (("onway=Direction", 'unknown field "onway"; did you mean "oneway"'),
                             ("oneway=Directon", 'no column "Directon"; did you mean "Direction"'),
                             ("oneway=Q", 'it has "Direction"'), ("Direction", "FIELD=COLUMN"),
                             ("oneway=Direction:A,B", 'none of the values A,B; it has "FT"'),
                             ("length=Direction:parsec", "must be one of m, km"),
                             ("name=Direction:x", "takes no values")):
            self.assert_refused(layer(*row_of_streets(Direction=["FT"])), f"/column: .*{words}",
                                f"--column={entry}")

    def test_roles(self):
        points = layer(*(feature("Point", [10, i / 1000], Use=use, role=role) for i, (use, role)
                         in enumerate([("Base", None), ("Pit", "works"), ("Shop", "kiosk")])))
        instance = self.convert(points, "--column=depot=Use:Base", "--column=facility=Use:Pit")
        self.assertEqual([len(instance[key]) for key in ("depots", "facilities", "stops")], [1] * 3)
        self.assertRegex(self.messages, 'no known role.*"kiosk"')
