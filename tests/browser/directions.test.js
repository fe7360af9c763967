import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { instructionsOf, stretchesIn, stretchesOf, wordsOf } from "../../web/book/directions.js";
import { legsOf, MOST_INSTRUCTIONS } from "../../web/book/legs.js";
import { Round } from "../../web/drive/round.js";
import { project } from "../../web/map/geometry.js";
import { Units } from "../../web/units.js";
import { drive } from "./driving.js";
import { PROGRAM, shared } from "./harness.js";

const UNITS = new Units({ distance: "km", load: "kg", currency: "" }, true);

const routeOf = (...flags) => stretchesIn(JSON.parse(spawnSync(PROGRAM,
  ["solve", ...flags, "--max-iterations=2000", "--threads=1", "--bound=false", "--format=geojson", "--route=1"]).stdout));

const MILLBROOK = routeOf("examples/millbrook.geojson", "--area=-20.02,46.99,-20,47.01");
const MONACO = shared("osm/monaco.osm.pbf");
const ROUTES = [MILLBROOK, ...(MONACO ? [routeOf(MONACO, "--depot-at=7.4215,43.7365", "--area=7.416,43.728,7.428,43.736")] : [])];

/** Points are in hundreds of metres, on the equator. */
function stretch(kind, name, turn, points, more) {
  const distance = 100 * Math.hypot(points[2] - points[0], points[3] - points[1]);
  return { kind, name, turn, distance, shape: [0, 2].flatMap((i) => project(points[i] / 1111.95, points[i + 1] / 1111.95)), ...more };
}

test("steps along one street merge, and so do a dead end and the way back", () => {
  const instructions = instructionsOf([
    stretch("drive", "Yard Road", undefined, [0, 0, 0, 1]),
    stretch("drive", "Link Road", "straight on", [0, 1, 0, 2], { until: "High Street" }),
    stretch("serve", "High Street", "right", [0, 2, 1, 2]),
    stretch("drive", "High Street", "straight on", [1, 2, 1.5, 2]),
    stretch("serve", "High Street", "straight on", [1.5, 2, 3, 2]),
    stretch("serve", undefined, "left", [3, 2, 3, 3], { description: "service road off High Street", until: "dead end" }),
    stretch("drive", undefined, "U-turn", [3, 3, 3, 2]),
    stretch("drive", "High Street", "left", [3, 2, 4, 2]),
    stretch("drive", "High Street", "straight on", [4, 2, 5, 2.1], { keep: "left", until: "roundabout" }),
    stretch("drive", "roundabout", "right", [5, 2.1, 5.2, 2.1], { roundabout_exits: 1 }),
    stretch("drive", "roundabout", "straight on", [5.2, 2.1, 5.2, 2.3], { roundabout_exits: 1 }),
    stretch("serve", "Mill Lane", "right", [5.2, 2.3, 5.2, 4]),
  ]);
  assert.deepEqual(instructions.map((own) => `${own.turn}: ${wordsOf(own, UNITS).join("")}`), [
    "north: Drive along Yard Road, Link Road to High Street",
    "right: Serve High Street (serve 100 m, drive 50 m, serve 150 m)",
    "left: Serve the service road off High Street to its end, turn round and come back",
    "left: Drive along High Street",
    "keep left: Drive along High Street to the roundabout",
    "roundabout: At the roundabout take exit 2",
    "exit: Serve Mill Lane",
  ]);
});

test("the legs of a book hold every stretch once and in order, and no turn is merged away", () => {
  for (const stretches of ROUTES) {
    const legs = legsOf(instructionsOf(stretches));
    assert.deepEqual(legs.flat().flatMap(stretchesOf), stretches);
    assert.ok(legs.every((leg) => leg.length <= MOST_INSTRUCTIONS));
    for (const { parts, back = [] } of legs.flat())
      assert.deepEqual([...parts.slice(1), ...back.slice(1)].filter(({ turn, keep }) => turn !== "straight on" || keep), []);
  }
});

/** The errors along the route, in metres. */
const follow = (round, positions) => [...positions].map(({ point, accuracy, time, at }) => {
  round.tracker.observe(point, accuracy, time);
  return Math.abs(round.at - at);
});

test("the driver's place holds where the route crosses itself and uses streets twice", () => {
  for (const stretches of ROUTES)
    for (const seed of [1, 2]) {
      const round = new Round(stretches);
      const errors = follow(round, drive(stretches, { seed })).sort((a, b) => a - b);
      assert.ok(errors[Math.floor(0.99 * errors.length)] < 50 && errors.at(-1) < 250, `seed ${seed}: up to ${errors.at(-1)} m`);
      assert.deepEqual(round.missed, []);
      assert.ok(round.length - round.at < 50);
    }
});

test("a dead end that is passed by counts as missed, with or without the button", () => {
  const deadEnds = instructionsOf(MILLBROOK).filter(({ back, parts }) => back && parts[0].distance > 80).map(stretchesOf);
  assert.ok(deadEnds.length > 1);
  for (const leftOut of deadEnds.slice(0, 3))
    for (const isTold of [false, true]) {
      const round = new Round(MILLBROOK);
      const positions = [...drive(MILLBROOK, { leftOut, losesSignal: false })];
      const index = MILLBROOK.indexOf(leftOut[0]);
      const before = positions.splice(0, positions.findIndex(({ at }) => at > round.tracker.starts[index] + 1));
      follow(round, before);
      if (isTold) round.skip(index);
      follow(round, positions);
      assert.deepEqual(round.missed, leftOut.filter(({ kind }) => kind === "serve"));
      assert.ok(round.length - round.at < 50);
    }
});

test("far from the route the place is kept, until the driver goes on from elsewhere", () => {
  const [round, positions] = [new Round(MILLBROOK), [...drive(MILLBROOK)]];
  follow(round, positions.slice(0, 300));
  const { at } = round;
  for (let time = 400; time < 500; time++) round.tracker.observe(project(-20.1, 47.1), 10, time);
  assert.ok(round.tracker.isLost && Math.abs(round.at - at) < 20);
  assert.ok(!round.tracker.resumeAt(project(-20.1, 47.1)));
  assert.ok(round.tracker.resumeAt(positions[2000].point));
  assert.ok(!round.tracker.isLost && round.at > at);
});
