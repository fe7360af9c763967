"""GIS files, workbooks and archives give the instance that their GeoJSON or CSV gives."""
import bz2
import gzip
import io
import json
import math
import random
import re
import sqlite3
import zipfile
from contextlib import closing

import xlwt

from gis import CORNERS, NAMES, UTM, GisTest, block, collection, feature, names, streets, zipped
from maps import CROSSING, TOWN
from service import ServiceTest


def length(instance):
    return sum(link["cost"] for link in instance["links"])


class Formats(GisTest):
    def test_a_town_is_the_same_in_every_format(self):
        town = self.convert(TOWN)
        lines = ("-where", "OGR_GEOMETRY = 'LINESTRING'")
        expected = streets(self.convert(self.saved("lines.geojson", *lines, source=TOWN)))
        zone = ("-t_srs", "EPSG:32627")
        for name, flags in (("a.gpkg", zone), ("a.fgb", zone), ("a.gml", zone), ("a.kml", ()),
                            ("a.kmz", ("-f", "LIBKML")), ("a.geojsonl", ()), ("a.geojsons", ()),
                            ("a.shp.zip", zone), ("b.gml", ())):
            with self.subTest(name):
                instance = self.convert(self.saved(name, *lines, *flags, source=TOWN))
                self.assertEqual(streets(instance), expected)
        with_places = self.convert(self.saved("town.gpkg", *zone, source=TOWN))
        self.assertEqual(with_places, town)

    def test_coordinate_systems_of_every_kind(self):
        feet = "+proj=tmerc +lon_0=15 +lat_0=48 +datum=WGS84 +units=us-ft"
        # Northing first, a shifted datum, another prime meridian, heights, and no code at all.
        for i, crs in enumerate(("EPSG:3035", "EPSG:31256", "EPSG:31283", "EPSG:25833+5778",
                                 "EPSG:4258", "ESRI:102014", feet)):
            for ending in ("gpkg", "shp.zip"):
                with self.subTest(crs=crs, ending=ending):
                    self.assert_is_block(self.saved(f"{i}.{ending}", "-t_srs", crs))

    def test_a_datum_is_shifted_by_its_grid(self):
        source = collection(feature([[8.69, 49.41], [8.7, 49.41]]))
        instance = self.convert(self.saved("a.gpkg", "-t_srs", "EPSG:31467", source=source))
        self.assertAlmostEqual(instance["nodes"][0]["lat"], 49.41, 7)
        self.assertAlmostEqual(instance["nodes"][0]["lon"], 8.69, 7)

    def test_the_option_crs_supplies_or_overrules_the_system(self):
        parts = self.shapefile(*UTM)
        parts["streets.prj"] = self.shapefile("-t_srs", "EPSG:27700")["streets.prj"]
        self.assert_is_block(zipped(parts), "--crs=EPSG:32633")
        del parts["streets.prj"]
        self.assert_refused(zipped(parts), "crs")
        self.assert_is_block(zipped(parts), "--crs=32633")
        self.assert_refused(zipped(parts), '"EPSG:99" is not known', "--crs=EPSG:99")
        self.assert_refused(zipped(parts), "feature 1: 544.* is no position in EPSG:4326",
                            "--crs=EPSG:4326")
        unnamed = self.saved("none.gpkg", "-a_srs", "None", source=self.saved("utm.gpkg", *UTM))
        self.assert_refused(unnamed, "crs")
        self.assert_is_block(unnamed, "--crs=EPSG:32633")

    def test_degrees_under_the_name_of_a_projection_are_pointed_out(self):
        self.run_on("convert", self.saved("a.gpkg", "-a_srs", "EPSG:32633"))
        self.assertIn("look like degrees", self.messages)

    def test_curves_are_followed_and_heights_dropped(self):
        source = self.write("a.csv", 'id,WKT\n1,"COMPOUNDCURVE ZM (CIRCULARSTRING ZM (500000 0 9 1,'
                            '500100 100 50 2,500200 0 9 3),(500200 0 9 3,500300 0 900 4))"\n')
        curve = self.saved("a.gpkg", "-a_srs", "EPSG:32633", "-oo", "KEEP_GEOM_COLUMNS=NO",
                           source=source)
        self.assertAlmostEqual(length(self.convert(curve)), 100 * math.pi + 100, delta=2)

    def test_layers_are_chosen_by_content_or_by_name(self):
        path = self.saved("a.gpkg", "-nln", "north", *UTM)
        depot = collection(feature(CORNERS[2], "Point", name="Yard"))
        self.saved("a.gpkg", "-update", "-nln", "depots", source=depot)
        self.assertEqual(self.convert(path)["depots"][0]["name"], "Yard")
        self.saved("a.gpkg", "-update", "-nln", "south", source=block(list("abcd")))
        self.assert_refused(path, "option layer: .north.*south")
        self.assertEqual(names(self.convert(path, "--layer=SOUTH")), list("abcd"))
        self.assert_refused(path, 'no layer "nort"; did you mean "north"', "--layer=nort")

    def test_a_table_without_geometry_is_a_sheet(self):
        source = self.write("a.csv", 'from,to,length,name\na,b,120.5,"Quay, ""Old"""\n')
        self.assertEqual(self.convert(self.saved("a.gpkg", source=source))["links"],
                         self.convert(source)["links"])

    def test_truth_values_and_numeric_codes_get_their_meaning(self):
        flags = self.saved("a.gpkg", source=block(oneway=[False, True, False, False]))
        expected = streets(self.convert(flags))
        self.assertEqual([street[0] for street in expected if street[3]], ["Mühlweg"])
        parts = self.shapefile(source=block(oneway=list("FTFF")))
        table = bytearray(parts["streets.dbf"])
        table[table.index(b"oneway") + 11] = ord("L")
        self.assertEqual(streets(self.convert(zipped({**parts, "streets.dbf": bytes(table)}))),
                         expected)
        coded = self.saved("b.gpkg", source=block(oneway=[7, 8, 7, 7]))
        with closing(sqlite3.connect(coded)) as database:
            database.executescript("""
                CREATE TABLE gpkg_data_columns (table_name, column_name, name, title, description,
                                                mime_type, constraint_name);
                CREATE TABLE gpkg_data_column_constraints (constraint_name, constraint_type, value,
                    min, min_is_inclusive, max, max_is_inclusive, description);
                INSERT INTO gpkg_data_columns (table_name, column_name, constraint_name)
                    VALUES ('streets', 'oneway', 'flow');
                INSERT INTO gpkg_data_column_constraints (constraint_name, constraint_type, value,
                    description) VALUES ('flow', 'enum', '7', 'No'), ('flow', 'enum', '8', 'Yes');
                """)
        self.assertEqual(streets(self.convert(coded)), expected)

    def test_a_geopackage_that_has_been_or_is_open_in_a_gis(self):
        path = self.saved("a.gpkg")
        with closing(sqlite3.connect(path, isolation_level=None)) as database:
            database.executescript("PRAGMA journal_mode = WAL; CREATE TABLE notes (text)")
            self.assertEqual(self.run_program("convert", path).returncode, 2)
            self.assertIn("still in a.gpkg-wal", self.messages)
        self.assert_is_block(path)

    def test_a_geodatabase_zipped_or_as_a_folder(self):
        folder = self.saved("town.gdb", "-f", "OpenFileGDB", *UTM)
        self.assert_is_block(zipped({f"export/town.gdb/{path.name}": path.read_bytes()
                                     for path in folder.iterdir()}))
        self.assertEqual(names(json.loads(self.run_program("convert", f"{folder}/").stdout)), NAMES)

    def test_a_cut_file_never_gives_fewer_streets(self):
        chance = random.Random(1)
        parts = self.shapefile()
        files = {name: self.saved(name).read_bytes()
                 for name in ("a.gpkg", "a.fgb", "a.gml", "a.kml", "a.shp.zip")}
        cut = [(name, whole[:chance.randrange(8, len(whole) - 2)])
               for name, whole in files.items() for _ in range(4)]
        flat = files["a.fgb"]
        last = next(size for size in range(8, 200)
                    if int.from_bytes(flat[-size:][:4], "little") == size - 4)
        cut.append(("between features", flat[:-last]))
        cut += [(name, zipped({**parts, name: parts[name][:-lost]})) for name, lost in (
            ("streets.shp", 88), ("streets.shp", 5), ("streets.shx", 8), ("streets.dbf", 161))]
        for name, content in cut:
            with self.subTest(name, size=len(content)):
                self.assert_refused(content, "cut off")


class Shapefiles(GisTest):
    def test_in_a_folder_among_litter_and_in_capitals(self):
        parts = self.shapefile(*UTM)
        self.assert_is_block(zipped({
            **{f"Open Data\\2026/{name.upper()}": data for name, data in parts.items()},
            **{f"__MACOSX/Open Data/._{name}": b"\0\5\x16\7" for name in parts},
            "Open Data/.DS_Store": b"\0", "licence.pdf": b"%PDF-", "streets.shp.xml": b"<a/>"}))
        self.assertNotIn("not read", self.messages)
        self.assert_is_block(zipped({"download/streets.zip": zipped(parts)}))

    def test_by_its_path(self):
        path = self.saved("streets.shp", *UTM)
        self.saved("streets.old.shp", source=block(list("abcd")))
        path.with_suffix(".dbf").rename(path.with_suffix(".DBF"))
        for given in (path, "streets.shp", "streets.shx"):
            result = self.run_program("convert", given, cwd=self.folder)
            self.assertEqual(streets(json.loads(result.stdout)), streets(self.convert(block())))

    def test_several_are_layers(self):
        parts = self.shapefile()
        other = self.shapefile(source=block(list("abcd")))
        both = zipped({**{f"old/{name}": data for name, data in other.items()},
                       **{f"new/{name}": data for name, data in parts.items()},
                       "bins.csv": b"lon,lat\n"})
        self.assert_refused(both, "old/streets.*new/streets")
        self.assert_is_block(both, "--layer=new/streets")
        self.assertIn("files of the zip are not read: bins.csv", self.messages)

    def test_the_index_may_be_missing_but_not_the_table(self):
        parts = self.shapefile()
        del parts["streets.shx"]
        self.assert_is_block(zipped(parts))
        del parts["streets.dbf"]
        self.assert_refused(zipped(parts), "streets.shp comes without its .dbf")
        self.assert_refused(parts["streets.shp"], r"zip the \.shp, \.shx, \.dbf")

    def test_a_table_of_another_version_is_refused(self):
        shorter = self.shapefile(source=collection(*block()["features"][:3]))
        mixed = {**self.shapefile(), "streets.dbf": shorter["streets.dbf"]}
        self.assert_refused(zipped(mixed), "4 shapes but 3 rows")

    def test_encodings(self):
        russian = ["Набережная", "Мельничная", "Высокая", "Колодезная"]
        parts = self.shapefile("-lco", "ENCODING=CP1251", source=block(russian))
        for declared in (b"CP1251", b"1251", b"ANSI 1251", b"windows-1251\r\n"):
            content = zipped({**parts, "streets.cpg": declared})
            self.assertEqual(names(self.convert(content)), russian)
            self.assertNotIn("encoding", self.messages)
        wrong = zipped({**parts, "streets.cpg": b"1252"})
        self.assertEqual(names(self.convert(wrong, "--encoding=windows-1251")), russian)
        del parts["streets.cpg"]
        self.convert(zipped(parts))
        self.assertIn("option encoding", self.messages)
        by_driver = self.shapefile("-lco", "ENCODING=LDID/201", source=block(russian))
        self.assertEqual(names(self.convert(zipped(by_driver))), russian)
        japanese = ["表参道", "本町通り", "ソウル通り", "駅前"]
        parts = self.shapefile("-lco", "ENCODING=CP932", source=block(japanese))
        self.assertEqual(names(self.convert(zipped(parts))), japanese)

    def test_utf8_is_known_without_a_name_even_if_a_text_is_cut(self):
        parts = self.shapefile("-lco", "ENCODING=UTF-8")
        del parts["streets.cpg"]
        parts["streets.dbf"] = parts["streets.dbf"].replace(b"Well Row ", b"Well Row\xc3")
        self.assertEqual(names(self.convert(zipped(parts))), NAMES)
        self.assertNotIn("encoding", self.messages)
        latin = ["Café", "a", "b", "c"]
        self.assertEqual(names(self.convert(zipped(self.shapefile(source=block(latin))))), latin)


def kml(*content):
    return ('<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2">'
            f'<Document>{"".join(content)}</Document></kml>')


def placemarks(fields, sides=range(4)):
    """`fields` makes the elements of a street from its name and direction."""
    return "\n".join(
        f"<Placemark>{fields(NAMES[i], ['B', 'FT', 'TF', 'B'][i])}<MultiGeometry><LineString>"
        "<coordinates>{},{},0\n{}, {}</coordinates>".format(*CORNERS[i], *CORNERS[i + 1]) +
        "</LineString></MultiGeometry></Placemark>" for i in sides)


def data(name, way):
    return (f'<name>{name}</name><ExtendedData><Data name="One way"><displayName>x</displayName>'
            f"<value> {way} </value></Data></ExtendedData>")


class Kml(GisTest):
    def test_fields_in_data_and_in_simple_data_whatever_the_schema_says(self):
        self.assert_is_block(kml(placemarks(data)))
        schema = '<Schema id="s"><SimpleField name="oneway" type="int"/></Schema>'
        self.assert_is_block(kml(schema, placemarks(lambda name, way: (
            f'<name>7</name><ExtendedData><SchemaData schemaUrl="#s"><SimpleData name="NAME">{name}'
            f'</SimpleData><SimpleData name="oneway">{way}</SimpleData></SchemaData>'
            "</ExtendedData>"))))

    def test_fields_in_the_table_that_arcgis_writes(self):
        def table(name, way):
            name = name.replace("ß", "&#223;").replace("ü", "&#xFC;").replace(" ", "&nbsp;")
            return ("<name>0</name><description><![CDATA[<html><body><table><tr><td>0</td></tr>"
                    f'<tr><td><table><tr bgcolor="#D4E4F3"><td>NAME</td>\n<td><b>{name}</b>'
                    f"</td></tr><TR><TH>ONEWAY</TH><TD>{way}</TD></TR><tr><td>closed</td><td>"
                    "&lt;Null&gt;</td></tr></table></td></tr></table></body></html>]]>"
                    "</description>")
        self.assert_is_block(kml(placemarks(table)))

    def test_a_named_folder_takes_in_its_subfolders(self):
        text = kml("<Folder><name>Monday</name>",
                   f"<Folder><name>Early</name>{placemarks(data, (0, 1))}</Folder>",
                   f"<Folder><name>Late</name>{placemarks(data, (2, 3))}</Folder></Folder>")
        self.assert_refused(text, "option layer: .Early.*Late")
        self.assert_is_block(text, "--layer=Monday")
        self.assertEqual(names(self.convert(text, "--layer=Late")), NAMES[2:])

    def test_however_it_is_saved(self):
        text = kml(placemarks(data))
        for content in (text.replace("UTF-8", "UTF-16").encode("utf-16"),
                        text.replace("UTF-8", "cp850").encode("cp850"),
                        gzip.compress(text.encode()), re.sub(r"<(/?)(?=\w)", r"<\1k:", text),
                        zipped({"doc.kml": text.encode("utf-16"), "files/icon.png": b"\x89PNG"})):
            self.assert_is_block(content)
            self.assertNotIn("encoding", self.messages)

    def test_a_damaged_position_is_an_error_on_its_line(self):
        self.assert_refused(kml(placemarks(data)).replace("15.602, 48.4<", "15.602;48.4<"),
                            ":3: coordinates must be lon,lat.* 15.602;48.4")


def esri(*geometries, **members):
    return {"geometryType": "esriGeometryPolyline", **members,
            "features": [{"attributes": {}, "geometry": geometry} for geometry in geometries]}


class EsriJson(GisTest):
    def test_a_projected_layer_with_a_coded_domain(self):
        projected = json.loads(self.saved("a.geojson", "-t_srs", "EPSG:3857").read_text())
        codes = [{"code": code, "name": name} for code, name in enumerate(("B", "FT", "TF"))]
        layer = {"fields": [{"name": "oneway", "domain": {"codedValues": codes}}],
                 "features": [{"attributes": {"name": NAMES[i], "oneway": i % 3, "closed": None},
                               "geometry": {"paths": [item["geometry"]["coordinates"]]}}
                              for i, item in enumerate(projected["features"])]}
        self.assert_is_block({**layer, "spatialReference": {"wkid": 102100}})
        self.assert_refused(layer, "crs")
        self.assert_is_block(layer, "--crs=EPSG:3857")

    def test_curves(self):
        start, top, end, centre = [500000, 0], [500100, 100], [500200, 0], [500100, 0]
        for curve, metres, north in (({"c": [end, top]}, 100 * math.pi, 100),
                                     ({"a": [top, centre, 0, 1]}, 50 * math.pi, 100),
                                     ({"a": [end, centre, 0, 0]}, 100 * math.pi, 0),
                                     ({"b": [end, [500000, 200], [500200, 200]]}, 400, 150)):
            layer = esri({"curvePaths": [[start, curve]]}, spatialReference={"wkid": 32633})
            instance = self.convert(layer)
            self.assertAlmostEqual(length(instance), metres, delta=metres / 100)
            highest = max(y for link in instance["links"] for _, y in link["geometry"])
            self.assertAlmostEqual(highest * 110574, north, delta=1)
        ellipse = {"a": [end, centre, 0, 0, 0.5, 100, 0.5]}
        self.assert_refused(esri({"curvePaths": [[start, ellipse]]}), "curvePaths/0/1.*densify")

    def test_what_is_not_a_whole_layer(self):
        self.assert_refused(esri({"paths": [CORNERS]}, exceededTransferLimit=True),
                            "cut the layer off after 1 ")
        self.assert_refused({"error": {"code": 499, "message": "Token Required"}}, "Token Required")
        self.assert_refused(esri({"paths": [[[1, 2], [3]]]}), "geometry/paths/0/1: a position")


class NearlyJson(GisTest):
    def test_geojson_lines_however_they_are_divided(self):
        lines = [json.dumps(item) for item in block()["features"]]
        for text in ("\n".join(lines), "\r\n\r\n".join(lines) + "\r\n", ",\n".join(lines) + ",",
                     f"[{','.join(lines)}]",
                     "".join(f"\x1e{line}\n" for line in lines)):
            self.assert_is_block(text)
        self.assert_refused("\n".join(lines)[:-9], ":4: the JSON is cut off")
        self.assert_refused("\n".join(lines).replace('"TF"', "TF"), ":3: not valid JSON")
        self.assert_refused(json.dumps(block()) * 2, "end of file expected")

    def test_fences_spare_commas_padding_and_nan(self):
        text = json.dumps(block(), indent=1)
        for variant in (f"```json\n{text}\n```\n", text.replace('"B"', '"B",'),
                        text.replace('Row"', 'Row\\u0000\\u0000"'), text.replace('"B"', "NaN")):
            self.assert_is_block(variant)
        self.assert_refused('{"links": [{"from": 1, "to": 2, "cost": NaN}]}', "near 'NaN'")

    def test_nuls_are_dropped_only_where_they_pad_a_field(self):
        self.assertEqual(names(self.convert(b"from,to,length,name\na,b,12,Quay\0\0\n")), ["Quay"])
        self.assert_refused(b"from,to,length\na,b,1\0002\n", "not text")
        self.assert_refused(b"from,to,length\na,b,1" + bytes(512) + b"\n", "not text")

    def test_an_instance_in_a_code_page_gets_the_warning(self):
        text = '{"links": [{"from": 1, "to": 2, "cost": 1, "name": "Улица"}], '
        text += '"depots": [{"node": 1}]}'
        self.convert(text.encode("cp1251"))
        self.assertIn("option encoding", self.messages)
        self.assertEqual(names(self.convert(text.encode("cp1251"), "--encoding=cp1251")), ["Улица"])
        self.assertEqual(self.messages, "")


ROWS = [[], ["Round 4"], [], ["Name", "From", "To", "Length (m)", "Demand"],
        ['Quay, "Old"\nRoad', "a", "b", 152.125, 1.234], [], ["Mühlweg", "b", "007", 1200, 2]]


def xlsx(rows, style=""):
    """A workbook as Excel writes it, without its empty rows. A fraction gets the style."""
    def cell(column, row, value):
        place = f'r="{chr(65 + column)}{row}"'
        if isinstance(value, str):
            return f'<c {place} t="inlineStr"><is><t>{value}</t></is></c>'
        return f"<c {place} {style if value < 1 else ''}><f>A1</f><v>{value}</v></c>"
    body = "".join(f'<row r="{i}">{"".join(cell(j, i, value) for j, value in enumerate(row))}</row>'
                   for i, row in enumerate(rows, 1) if row)
    return zipped({
        "[Content_Types].xml": '<Types><Override PartName="/xl/workbook.xml" ContentType="'
        'application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"/></Types>',
        "xl/workbook.xml": '<workbook><sheets><sheet name="Round" r:id="a"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": '<Relationships><Relationship Id="a" Type="http://schemas.'
        'openxmlformats.org/officeDocument/2006/relationships/worksheet" '
        'Target="worksheets/sheet1.xml"/></Relationships>',
        "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="21"/></cellXfs>'
        "</styleSheet>",
        "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{body}</sheetData></worksheet>"})


def ods(rows):
    def cell(value):
        kind = ('"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
                if value >= 1 else f'"time" office:time-value="PT00H01M{value * 86400 - 60:.0f}S"')
        return (f"<table:table-cell office:value-type={kind}><text:p>{value}</text:p>"
                "</table:table-cell>")
    body = "".join(f"<table:table-row>{''.join(map(cell, row)) or '<table:table-cell/>'}"
                   "</table:table-row>" for row in rows)
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet",
                   "content.xml": '<office:document-content><office:body><office:spreadsheet>'
                   f'<table:table table:name="Round">{body}</table:table></office:spreadsheet>'
                   "</office:body></office:document-content>"})


def replaced(workbook, old, new):
    with zipfile.ZipFile(io.BytesIO(workbook)) as book:
        return zipped({name: book.read(name).replace(old, new) for name in book.namelist()})


class Workbooks(GisTest):
    def xls(self, rows):
        book = xlwt.Workbook()
        sheet = book.add_sheet("Round")
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(i, j, value)
        book.save(self.folder / "a.xls")
        return self.folder / "a.xls"

    def test_a_sheet_under_a_title_keeps_its_values_and_row_numbers(self):
        for make in (xlsx, ods, self.xls):
            with self.subTest(make.__name__):
                links = self.convert(make(ROWS))["links"]
                self.assertEqual(
                    [(link["name"], link["to"], link["cost"], link["demand"]) for link in links],
                    [('Quay, "Old" Road', "b", 152.125, 1.234), ("Mühlweg", "007", 1200, 2)])
                self.assert_refused(make(ROWS + [["x", "b", "c", "far", 1]]), "row 8: .*far")

    def test_a_cell_that_is_a_time(self):
        rows = [["From", "To", "Length", "Time"], ["a", "b", 100, 90 / 86400]]
        for content in (xlsx([[], ["Title"]] + rows, 's="1"'), xlsx(rows, 's="1"'), ods(rows)):
            self.assertRegex(self.run_on("inspect", content).stdout.decode(), "Time .* 00:01:30")

    def test_formulas_that_were_never_worked_out_are_pointed_out(self):
        self.convert(xlsx(ROWS))
        self.assertNotIn("Formulas", self.messages)
        self.convert(replaced(xlsx(ROWS), b"<v>2</v>", b"<v/>"))
        self.assertIn("Formulas in the workbook have no saved results", self.messages)
        self.assert_refused(replaced(xlsx(ROWS), b"<v>1200</v>", b""), "(?s)row 7.*no saved")

    def test_formats_far_from_the_data_change_nothing(self):
        stray = b'<c r="XFD7" s="0"/></row><row r="1048576"><c r="A1048576"></c></row></sheetData>'
        self.assertEqual(self.convert(replaced(xlsx(ROWS), b"</row></sheetData>", stray)),
                         self.convert(xlsx(ROWS)))

    def test_xls_warns_of_what_it_cannot_read(self):
        self.convert(self.xls(ROWS))
        self.assertIn("cells with formulas", self.messages)
        self.assert_refused(self.xls(ROWS).read_bytes()[:1500], "damaged")


class Archives(GisTest):
    def test_bzip2_in_one_stream_or_several(self):
        text = CROSSING.read_bytes()
        expected = self.convert(text)
        whole = bz2.compress(text[:500], 1) + bz2.compress(b"") + bz2.compress(text[500:])
        for content in (bz2.compress(text), whole, whole + bytes(100)):
            self.assertEqual(self.convert(content), expected)
        for content in (whole[:-1], whole[:5], whole + b"BZ", whole[:40] + b"x" + whole[41:]):
            self.assert_refused(content, "bzip2 file is cut off or damaged")

    def test_a_zip_with_one_map_in_it(self):
        text = json.dumps(block())
        self.assert_is_block(zipped({"a/streets.geojson": text, "meta.json": "{}", "a.txt": "?"}))
        self.assert_is_block(zipped({"streets": text}, zipfile.ZIP_STORED))
        self.assert_is_block(zipped({"streets.json.gz": gzip.compress(text.encode())}))
        self.assert_is_block(zipped({"streets.gpkg": self.saved("a.gpkg").read_bytes()}))
        self.assert_refused(zipped({"a.geojson": text, "b.csv": ""}), "holds a.geojson, b.csv;")
        self.assert_refused(zipped({"a.dbf": "", "a.prj": ""}), r"no shapefile \(\.shp\)")
        self.assert_refused(zipped({}), "holds no")

    def test_what_cannot_be_unpacked_is_named(self):
        plain = zipped({"a.geojson": json.dumps(block())}, zipfile.ZIP_STORED)
        self.assert_refused(plain.replace(b"Well", b"Wall"), "damaged: CRC")
        locked = bytearray(plain)
        locked[6] = locked[plain.index(b"PK\1\2") + 8] = 1
        self.assert_refused(bytes(locked), "password")
        self.assert_refused(b"7z\xbc\xaf\x27\x1c\0\4", "7-Zip archive; unpack it")


class OverHttp(GisTest, ServiceTest):
    def test_a_shapefile_gives_the_same_instance_and_a_plan(self):
        self.start()
        content = zipped(self.shapefile(*UTM))
        self.assertEqual(self.call("POST", "/v1/convert", content).json, self.convert(content))
        job = self.submit(content, "depot_at=15.6,48.4&max_iterations=10")
        self.assertTrue(self.solution(job).json["routes"])
        self.assert_problem(self.call("POST", "/v1/convert", content[:-30]), 400, "unreadable")
