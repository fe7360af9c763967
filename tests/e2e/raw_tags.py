"""A second reading of an OpenStreetMap file, through osmium, against which a plan is driven.

It takes only the geometry of each step and the id of its way from the program.
"""
import math
import re
from collections import defaultdict

from maps import tool

VEHICLES = ("hgv", "motorcar", "motor_vehicle", "vehicle", "access")
ADMITTED = {"yes", "designated", "permissive", "destination", "delivery", "official", "public",
            "unknown", "discouraged"}
BLOCKS = {"bollard", "block", "cycle_barrier", "chain", "fence", "wall", "debris", "turnstile"}
ONE_WAY = {"roundabout", "circular", "motorway"}
LIMITS = {"maxheight": "height", "maxheight:physical": "height", "maxwidth": "width",
          "maxlength": "length", "maxweight": "weight", "maxweightrating": "weight"}


def unescape(text):
    return re.sub(r"%(\w+)%", lambda match: chr(int(match[1], 16)), text)


def figure(text):
    """Metres or tonnes; infinite where the text has no figure."""
    if feet := re.fullmatch(r"(\d+)'(\d+)\"", text):
        return 0.3048 * int(feet[1]) + 0.0254 * int(feet[2])
    number = re.fullmatch(r"([\d.]+) ?(m|t|kg)?", text)
    return float(number[1]) / (1000 if number[2] == "kg" else 1) if number else math.inf


def first_value(tags, keys):
    return next((tags[key] for key in keys if key in tags), None)


def access(tags, side):
    return first_value(tags, [key + suffix for key in VEHICLES for suffix in (f":{side}", "")])


def broken_limits(tags, side, truck):
    for key, size in LIMITS.items():
        keys = (f"{key}:hgv", f"{key}:{side}", key)
        is_lifted = any(tags.get(f"{own}:conditional") == "none @ destination" for own in keys)
        if not is_lifted and truck.get(size, 0) > figure(first_value(tags, keys) or "none"):
            yield key


def is_wrong_way(tags, side):
    implied = bool({tags.get("junction"), tags.get("highway")} & ONE_WAY)
    oneway = first_value(tags, ("oneway:hgv", "oneway:motor_vehicle", "oneway"))
    return (oneway or "yes" * implied) == ("-1" if side == "forward" else "yes")


def is_blocked(tags):
    value = access(tags, "forward")
    if "barrier" not in tags or tags.get("locked") == "yes":
        return "barrier" in tags
    if value:
        return not ADMITTED & set(value.split(";"))
    return tags["barrier"] in BLOCKS and tags.get("bollard") != "rising"


class Extract:
    def __init__(self, path):
        self.positions, self.node_tags, self.ways = {}, {}, {}
        self.restrictions = defaultdict(list)
        for line in tool("osmium", "cat", path, "-f", "opl,add_metadata=false").splitlines():
            name, *rest = line.split(" ")
            fields = {field[0]: field[1:] for field in rest}
            tags = dict(map(unescape, pair.split("=")) for pair in fields["T"].split(",") if pair)
            if name[0] == "n":
                self.positions[name] = (float(fields["x"]), float(fields["y"]))
                self.node_tags[name] = tags
            elif name[0] == "w":
                self.ways[name] = (tags, fields["N"].split(","))
            else:
                self.add_restriction(name, tags, fields["M"])

    def add_restriction(self, name, tags, members):
        value = first_value(tags, ("restriction:hgv", "restriction"))
        if not value or "hgv" in tags.get("except", ""):
            return
        roles = defaultdict(list)
        for member, role in (text.split("@") for text in members.split(",")):
            roles[role].append(member)
        for way in roles["from"] if roles["via"] and roles["to"] else ():
            self.restrictions[way].append((name, value, roles["via"], roles["to"]))

    def locate(self, way, start, end):
        """The way's side on which a straight move runs, and the node that it ends on, if any."""
        nodes = self.ways[way][1]

        def misfit(move):
            tail, head = (self.positions[node] for node in move[1:])
            return (math.dist(tail, start) + math.dist(start, end) + math.dist(end, head)
                    - math.dist(tail, head))

        pairs = [pair for pair in zip(nodes, nodes[1:]) if set(pair) <= self.positions.keys()]
        side, tail, head = min([("forward", a, b) for a, b in pairs]
                               + [("backward", b, a) for a, b in pairs], key=misfit)
        assert misfit((side, tail, head)) < 1e-6, f"{start} to {end} is not on {way}"
        return way, side, head if math.dist(self.positions[head], end) < 1e-9 else None

    def trails(self, instance, solution):
        """Each trip as a list of (way, side, node reached)."""
        links = {link["id"]: link for link in instance["links"]}
        nodes = {node["id"]: (node["lon"], node["lat"]) for node in instance["nodes"]}
        for route in solution["routes"]:
            trail = []
            for step in route["steps"]:
                if "facility" in step:
                    yield trail
                    trail = []
                if link := links.get(step.get("link")):
                    line = link.get("geometry") or [nodes[link["from"]], nodes[link["to"]]]
                    if step["from"] != link["from"] or step.get("reverse"):
                        line = line[::-1]
                    trail += [self.locate(f"w{link['meta']['osm_way']}", start, end)
                              for start, end in zip(line, line[1:]) if start != end]
            yield trail

    def breaks_restriction(self, trail, at, value, via, to):
        """Whether the trail does what the restriction forbids, after its move number `at`."""
        way, side, node = trail[at]
        if via[0][0] == "n":
            if node != via[0] or node not in (self.ways[way][1][0], self.ways[way][1][-1]):
                return False
            follows = trail[at + 1][0] in to
            return follows != value.startswith("only_")
        if node not in self.ways[via[0]][1]:
            return False
        wanted = [*via, to[0]]
        driven = []
        for move in trail[at + 1:]:
            if move[0] not in driven[-1:]:
                driven.append(move[0])
            if len(driven) == len(wanted):
                break
        return driven != wanted[:len(driven)] if value.startswith("only_") else driven == wanted

    def faults_of_move(self, trail, at, truck):
        way, side, node = trail[at]
        tags = self.ways[way][0]
        yield from (f"{way} {key}" for key in broken_limits(tags, side, truck))
        if not ADMITTED & set((access(tags, side) or "yes").split(";")):
            yield f"{way} access"
        if is_wrong_way(tags, side):
            yield f"{way} oneway"
        if at + 1 == len(trail) or not node:
            return
        yield from (f"{node} {key}" for key in broken_limits(self.node_tags[node], side, truck))
        turns_back = trail[at + 1][0] == way and trail[at + 1][1] != side
        if is_blocked(self.node_tags[node]) and not turns_back:
            yield f"{node} barrier"
        for name, value, via, to in self.restrictions[way]:
            if self.breaks_restriction(trail, at, value, via, to):
                yield f"{name} {value}"

    def faults(self, instance, solution, truck):
        """What the plan breaks, each as an element and a tag."""
        return {fault for trail in self.trails(instance, solution) for at in range(len(trail))
                for fault in self.faults_of_move(trail, at, truck)}
