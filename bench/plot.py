#!/usr/bin/env python3
"""Draw docs/time-to-quality.svg from the table under that heading in docs/benchmarks.md."""
import math
from pathlib import Path
from xml.sax.saxutils import escape

DOCS = Path(__file__).resolve().parent.parent / "docs"
WIDTH, HEIGHT = 760, 420
LEFT, RIGHT, TOP, BOTTOM = 70, 560, 20, 360
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")


def read_table() -> list[list[str]]:
    section = (DOCS / "benchmarks.md").read_text(encoding="utf-8").split("## Time to quality")[1]
    table = next(block for block in section.split("\n\n") if block.startswith("|"))
    return [[cell.strip(" `") for cell in line.strip("|").split("|")]
            for line in table.splitlines() if not line.startswith("|-")]


def label(x: float, y: float, text: str, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(text)}</text>'


def line(points: list[tuple[float, float]], colour: str, width: float) -> str:
    path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
    return f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def draw_axes(scales: list[str], xs: list[float], ys: dict[int, float]) -> list[str]:
    parts = []
    for scale, x in zip(scales, xs):
        parts += [line([(x, TOP), (x, BOTTOM)], "#e5e5e5", 1), label(x, BOTTOM + 20, scale)]
    for gap, y in ys.items():
        parts += [line([(LEFT, y), (RIGHT, y)], "#e5e5e5" if gap else "#000", 1),
                  label(LEFT - 8, y + 4, f"{gap:+}%" if gap else "peer", "end")]
    return parts + [
        label((LEFT + RIGHT) / 2, HEIGHT - 15, "time limit, as a share of the peer's"),
        f'<g transform="rotate(-90)">{label(-(TOP + BOTTOM) / 2, 18, "cost over the peer")}</g>']


def draw(header: list[str], rows: list[list[str]]) -> list[str]:
    logs = [math.log(float(scale)) for scale in header[2:]]
    xs = [LEFT + (RIGHT - LEFT) * (log - logs[0]) / (logs[-1] - logs[0]) for log in logs]
    gaps = [[float(cell.rstrip("%")) for cell in row[2:]] for row in rows]
    every_gap = [gap for series in gaps for gap in series]
    low, high = math.floor(min(every_gap)), max(math.ceil(max(every_gap)), 1)

    def height(gap: float) -> float:
        return TOP + (BOTTOM - TOP) * (high - gap) / (high - low)

    parts = draw_axes(header[2:], xs, {gap: height(gap) for gap in range(low, high + 1)})
    for i, (row, series) in enumerate(zip(rows, gaps)):
        colour, y = COLOURS[i % len(COLOURS)], TOP + 10 + 22 * i
        parts += [line(list(zip(xs, map(height, series))), colour, 2.5),
                  line([(RIGHT + 15, y), (RIGHT + 35, y)], colour, 2.5),
                  label(RIGHT + 42, y + 4, f"{row[0]} ({row[1]})", "start")]
    return parts


def main() -> None:
    header, *rows = read_table()
    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
             f'width="{WIDTH}" font-family="sans-serif" font-size="13">',
             f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>',
             *draw(header, rows), "</svg>\n"]
    (DOCS / "time-to-quality.svg").write_text("\n".join(parts), encoding="utf-8")


if __name__ == "__main__":
    main()
