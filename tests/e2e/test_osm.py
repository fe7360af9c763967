"""OpenStreetMap in each of its formats."""
import gzip
import json
import random
import struct
import xml.etree.ElementTree as Xml

from maps import CROSSING, MapTest, required, tool
from sketch import Sketch

DEPOT = "--depot-at=0,0.001"

STREET = '<nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/>'
NO_U_TURN = ('<member type="way" ref="1" role="from"/><member type="node" ref="3" role="via"/>'
             '<member type="way" ref="1" role="to"/><tag k="restriction" v="no_u_turn"/>')
HISTORY = f"""<osm version="0.6">
<node id="1" version="1" lon="0" lat="0"/>
<node id="2" version="1" lon="0.001" lat="0"><tag k="barrier" v="bollard"/></node>
<node id="2" version="2" lon="0.001" lat="0"/>
<node id="3" version="1" lon="0.005" lat="0"/>
<node id="3" version="2" lon="0.002" lat="0"/>
<node id="4" version="2" visible="false"/>
<way id="1" version="9">{STREET}<tag k="name" v="Old Street"/></way>
<way id="1" version="10">{STREET}<tag k="name" v="New Street"/></way>
<way id="2" version="1">{STREET}</way>
<way id="2" version="2" visible="false"/>
<way id="3" version="1">{STREET}</way>
<way id="3" version="2"><nd ref="1"/><nd ref="3"/><tag k="barrier" v="wall"/></way>
<relation id="1" version="1">{NO_U_TURN}</relation>
<relation id="1" version="2" visible="false"/>
</osm>"""


def as_overpass(with_geometry):
    root = Xml.parse(CROSSING).getroot()
    points = {int(n.get("id")): {key: float(n.get(key)) for key in ("lat", "lon")}
              for n in root.iter("node")}
    elements = []
    for item in reversed(root) if with_geometry else root:
        element = {"type": item.tag, "id": int(item.get("id")),
                   "tags": {tag.get("k"): tag.get("v") for tag in item.iter("tag")},
                   "nodes": [int(nd.get("ref")) for nd in item.iter("nd")],
                   "members": [{**m.attrib, "ref": int(m.get("ref"))} for m in item.iter("member")]}
        if item.tag == "node":
            element.update(points[element["id"]])
        if with_geometry:
            element["geometry"] = [points.get(ref) for ref in element["nodes"]]
        if item.tag != "node" or element["tags"] or not with_geometry:
            elements.append(element)
    return {"version": 0.6, "elements": elements}


class Osm(MapTest):
    def pbf(self, options=""):
        path = self.folder / "map.pbf"
        tool("osmium", "cat", "-O", CROSSING, "-o", path, "-f", "pbf" + options)
        return path.read_bytes()

    def test_ways_become_links(self):
        instance = self.convert(CROSSING, DEPOT, "--demand-per-km=1000")
        links = {link["id"]: link for link in instance["links"]}
        self.assertEqual(list(links), ["20", "21-1", "21-2", "21-3", "22", "23", "24"])
        self.assertEqual([links["23"][key] for key in ("from", "to", "oneway", "cost", "demand")],
                         ["6", "2", True, 222.4, 222.4])
        self.assertEqual(links["23"]["geometry"], [[0.002, 0.001], [0.002, 0.002], [0.001, 0.002]])
        self.assertEqual([links["21-1"][key] for key in ("name", "time", "service_time", "meta")],
                         ["Östra & Co", 12.4, 40, {"osm_way": 21, "highway": "residential"}])
        self.assertNotEqual(links["21-2"]["to"], links["21-3"]["from"])
        self.assertNotIn(links["24"], required(instance))
        self.assertIn("OpenStreetMap", instance["attribution"])
        self.assertIn("1 way leaves the extract", self.messages)

    def test_turn_restrictions_and_u_turns(self):
        instance = self.convert(CROSSING, DEPOT)
        turns = [(t["from_link"], t["to_link"], t.get("forbidden")) for t in instance["turns"]
                 if "via" in t]
        self.assertCountEqual([turn[:2] for turn in turns if turn[2]],
                              [("20", "22"), ("22", "20"), ("22", "21-1"), ("22", "22")])
        self.assertIn(("21-2", "21-2", None), turns)
        self.assertEqual(instance["turn_costs"], {"u_turn": 120})
        self.assertIn(("23", ["22"], "20"), [(t["from_link"], t.get("via_links"), t["to_link"])
                                             for t in instance["turns"] if t.get("forbidden")])

    def test_what_lies_behind_a_bollard_is_reported_and_a_walker_gets_there(self):
        solution = json.loads(self.solve(CROSSING, DEPOT))
        self.assertEqual([(u["link"], u["reason"]) for u in solution["unserved"]],
                         [("21-3", "unreachable")])
        self.assertIn("OpenStreetMap", solution["attribution"])
        self.assertTrue(json.loads(self.solve(CROSSING, DEPOT, "--profile=foot"))["complete"])
        walked = self.convert(CROSSING, DEPOT, "--profile=foot")
        self.assertFalse("turns" in walked or any("oneway" in link for link in walked["links"]))

    def test_serve_and_area_choose_the_tasks(self):
        area = self.write("area.geojson", json.dumps(
            {"type": "Polygon", "coordinates": [[[0, 0], [0.0009, 0], [0.0009, 1], [0, 1]]]}))
        for flag, ids in (("--serve=service,tertiary", ["23", "24"]), (f"--area={area}", ["20"]),
                          ("--area=0.0009,0.0012,0.003,0.003", ["22", "23"])):
            instance = self.convert(CROSSING, DEPOT, flag)
            self.assertEqual([link["id"] for link in required(instance)], ids)
            self.assertEqual(len(instance["links"]), 7)
        self.assert_refused(CROSSING, 'did you mean "residential"', "--serve=residental")
        self.assert_refused(CROSSING, "holds nothing", "--area=5,5,6,6")

    def test_places_snap_to_the_usable_network(self):
        instance = self.convert(CROSSING, "--depot-at=0.004,0.001", "--depot-at=0.002,0.002",
                                "--facility-at=0.001,0", "--facility-time=60", "--vehicles=2")
        self.assertEqual([depot["node"] for depot in instance["depots"]], ["9", "3"])
        self.assertEqual(instance["facilities"], [{"id": "1", "node": "7", "time": 60}])
        self.assertEqual(instance["vehicles"][0]["count"], 2)
        self.assertIn("was moved 111 m", self.messages)
        self.assert_refused(CROSSING, "no depot.*--depot-at", command="solve")

    def test_every_format_gives_the_same_instance(self):
        expected = self.convert(CROSSING, DEPOT)
        text = CROSSING.read_text()
        for content in (gzip.compress(text.encode()), text.encode("utf-16"), self.pbf(),
                        self.pbf(",pbf_dense_nodes=false,pbf_compression=none"),
                        as_overpass(False), expected):
            flags = [] if content is expected else [DEPOT]
            self.assertEqual(self.convert(content, *flags), expected)
        backwards = self.convert(as_overpass(True), DEPOT)
        self.assertCountEqual([(link["id"], link["cost"]) for link in backwards["links"]],
                              [(link["id"], link["cost"]) for link in expected["links"]])

    def test_a_cut_file_is_an_error(self):
        pbf = self.pbf()
        before_relations = pbf.rindex(b"\x0a\x07OSMData") - 4
        self.assertLess(struct.unpack_from(">I", pbf, before_relations)[0], 64)
        for content in (pbf, CROSSING.read_bytes().strip()):
            for size in range(20, len(content), len(content) // 25):
                if (content, size) != (pbf, before_relations):
                    self.assert_refused(content[:size], "cut off")
        self.convert(pbf[:before_relations])
        self.assertIn("it is cut off", self.messages)
        self.assert_refused({**as_overpass(False), "remark": "runtime error: timed out"}, "cut off")

    def test_a_whole_file_may_end_with_a_full_block_of_ways(self):
        sketch = Sketch()
        for x in range(8000):
            sketch.way("residential", (10 * x, 0), (10 * x + 10, 0))
        tool("osmium", "cat", self.write("map.osm", sketch.xml()), "-o", self.folder / "map.pbf")
        instance = self.convert(self.folder / "map.pbf", "--depot-at=10,0")
        self.assertEqual(len(instance["links"]), 8000)

    def test_the_newest_version_counts(self):
        expected = self.convert(HISTORY, "--depot-at=0,0")
        self.assertEqual([(link["id"], link["name"], link["cost"]) for link in expected["links"]],
                         [("1", "New Street", 222.4)])
        self.assertFalse(any(turn.get("forbidden") for turn in expected["turns"]))
        lines = HISTORY.splitlines()
        backwards = "\n".join([lines[0], *lines[-2:0:-1], lines[-1]])
        edited = HISTORY.replace('visible="false"', 'action="delete"')
        for content in (backwards, edited):
            self.assertEqual(self.convert(content, "--depot-at=0,0"), expected)
        for options in ("", ",pbf_dense_nodes=false"):
            tool("osmium", "cat", "-O", self.write("map.osh", HISTORY), "-o",
                 self.folder / "map.pbf", "-f", "osh.pbf" + options)
            self.assertEqual(self.convert(self.folder / "map.pbf", "--depot-at=0,0"), expected)

    def test_a_changed_byte_is_an_error_or_harmless(self):
        pbf, chance = self.pbf(), random.Random(1)
        expected = self.convert(pbf, DEPOT)
        for _ in range(40):
            damaged = bytearray(pbf)
            damaged[chance.randrange(len(pbf))] ^= 1 << chance.randrange(8)
            result = self.run_on("convert", damaged, DEPOT)
            if result.returncode != 2:
                self.assertEqual(json.loads(result.stdout), expected)

    def test_entities_are_refused(self):
        self.assert_refused('<!DOCTYPE osm [<!ENTITY a "b">]><osm/>', "DOCTYPE")
