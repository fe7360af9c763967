"""What the tests of GIS files share. The files are made with ogr2ogr, or by hand."""
import io
import json
import os
import subprocess
import zipfile
from pathlib import Path

from maps import MapTest, tool
from service import PROGRAM

CORNERS = [[15.6, 48.4], [15.602, 48.4], [15.602, 48.4015], [15.6, 48.4015], [15.6, 48.4]]
NAMES = ["Kaistraße", "Mühlweg", "High Street", "Well Row"]
UTM = ("-t_srs", "EPSG:32633")


def feature(coordinates, kind="LineString", **properties):
    return {"type": "Feature", "properties": properties,
            "geometry": {"type": kind, "coordinates": coordinates}}


def collection(*features):
    return {"type": "FeatureCollection", "features": list(features)}


def block(names=NAMES, **columns):
    """Four streets round a block. Each further column is a list of their values."""
    columns = {"name": names, **(columns or {"oneway": ["B", "FT", "TF", "B"]})}
    return collection(*(feature(CORNERS[i:i + 2], **{key: values[i]
                                                     for key, values in columns.items()})
                        for i in range(4)))


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def streets(instance):
    """The links, whatever their order and ids, with their ends to a decimetre."""
    places = {node["id"]: (round(node["lon"], 6), round(node["lat"], 6))
              for node in instance["nodes"]}
    return sorted((link.get("name", ""), places[link["from"]], places[link["to"]],
                   link.get("oneway", False), round(link["cost"])) for link in instance["links"])


def names(instance):
    return [link["name"] for link in instance["links"]]


class GisTest(MapTest):
    def saved(self, name, *flags, source=None):
        """The file that ogr2ogr makes of a path or of GeoJSON, by default the block."""
        if not isinstance(source, Path):
            source = self.write("streets.geojson", json.dumps(source or block()))
        tool("ogr2ogr", *flags, self.folder / name, source)
        return self.folder / name

    def shapefile(self, *flags, source=None, name="streets"):
        """Its parts by their names."""
        self.saved(f"{name}.shp", *flags, source=source)
        parts = {path.name: path.read_bytes() for path in self.folder.glob(f"{name}.???")}
        for part in parts:
            (self.folder / part).unlink()
        return parts

    def assert_is_block(self, content, *flags):
        expected = streets(self.convert(block()))
        self.assertEqual(streets(self.convert(content, *flags)), expected)

    def run_program(self, *arguments, env=None, launcher=(), **options):
        result = subprocess.run([*launcher, PROGRAM, *map(str, arguments)], capture_output=True,
                                env={**os.environ, **(env or {})}, timeout=300, **options)
        self.messages = result.stderr.decode()
        return result
