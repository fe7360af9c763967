"""Small OpenStreetMap files, drawn in metres east and north of a point on the equator."""
import math
from xml.sax.saxutils import quoteattr

METRE = 180 / math.pi / 6371008.8


def lon_lat(x, y):
    return round(10 + x * METRE, 7), round(y * METRE, 7)


def at(x, y):
    return "%.7f,%.7f" % lon_lat(x, y)


def is_point(member):
    return isinstance(member, tuple)


def tags_xml(tags):
    """From "key=value|key=value"."""
    pairs = (pair.split("=", 1) for pair in tags.split("|") if pair)
    return "".join(f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in pairs)


class Sketch:
    """Nodes are named by their positions, and numbered from 1 as they are first used."""

    def __init__(self):
        self.nodes, self.node_tags, self.ways, self.relations = {}, {}, [], []

    def node(self, point, tags=None):
        if tags:
            self.node_tags[point] = tags
        return self.nodes.setdefault(point, len(self.nodes) + 1)

    def way(self, tags, *points):
        """Returns the way's id. Tags that begin without a key begin with its class."""
        tags = tags if "=" in tags.split("|")[0] else "highway=" + tags
        refs = "".join(f'<nd ref="{self.node(point) if point else 10**9}"/>' for point in points)
        self.ways.append(f'<way id="{len(self.ways) + 1}">{refs}{tags_xml(tags)}</way>')
        return len(self.ways)

    def restrict(self, tags, start, via, end):
        """Each role takes a way's id, a list of them, or a point."""
        members = ""
        for role, given in (("from", start), ("via", via), ("to", end)):
            for member in given if isinstance(given, list) else [given]:
                kind, ref = ("node", self.node(member)) if is_point(member) else ("way", member)
                members += f'<member type="{kind}" ref="{ref}" role="{role}"/>'
        self.relations.append(f'<relation id="{len(self.relations) + 1}">{members}'
                              f'{tags_xml("type=restriction|" + tags)}</relation>')

    def xml(self, heading=""):
        nodes = ['<node id="{}" lon="{:.7f}" lat="{:.7f}">{}</node>'.format(
            number, *lon_lat(*point), tags_xml(self.node_tags.get(point, "")))
            for point, number in self.nodes.items()]
        return "\n".join(['<osm version="0.6">', heading, *nodes, *self.ways, *self.relations,
                          "</osm>"])
