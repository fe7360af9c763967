import assert from "node:assert/strict";
import { test } from "node:test";
import { Network } from "../../web/map/network.js";
import { amount, load, time, windows } from "../../web/notations.js";
import { carryEdits, edited, ratesOf, wholeDemandOf } from "../../web/project/edits.js";
import { suitsDays } from "../../web/project/visits.js";
import { startClockOf, Units } from "../../web/units.js";
import { seeded } from "./driving.js";

const UNITS = new Units({ distance: "mi", load: "kg", currency: "£" }, true);

const networkOf = (...links) => new Network({
  instance: { nodes: [0, 1, 2, 3, 4].map((id) => ({ id, lon: id / 1000, lat: 50 })), links, depots: [] },
});

test("fields read what they write, and refuse what could mean two things", () => {
  assert.deepEqual(windows(UNITS).read("7-12:15; 13:00–"), [[25200, 44100], [46800, null]]);
  assert.equal(windows(UNITS).write([[25200, 44100], [46800, null]]), "7:00-12:15, 13:00-");
  assert.deepEqual(load(1000).read("9,5 / / 20"), [9500, null, 20]);
  assert.equal(amount(1 / 3600).write(amount(1 / 3600).read("90")), "90");
  for (const [notation, text] of [[amount(), "9,000"], [amount(), "-1"], [time(UNITS), "7.30"], [time(UNITS), "7:60"], [windows(UNITS), "7:00"]])
    assert.throws(() => notation.read(text), RangeError);
});

test("amounts have their units", () => {
  assert.deepEqual([UNITS.distance(16093.44), UNITS.shortDistance(183), UNITS.load([8449, 12]), UNITS.duration(26999), UNITS.cost(1234.5), UNITS.clock(90000)],
    ["10.0 mi", "200 yd", "8.4 t / 12", "7:30 h", "£1,235", "01:00"]);
  assert.deepEqual([{ vehicles: [{ shift: [21600, null] }] }, { facilities: [{ time_window: [0, 9] }] }, {}].map(startClockOf), [0, 0, 21600]);
});

test("a street that is added weighs and takes as much as those that are served", () => {
  const network = networkOf({ id: "a", from: 0, to: 1, cost: 100, time: 10, service_time: 70, demand: [40, 2] }, { id: "b", from: 1, to: 2, cost: 50, time: 5 });
  const { demand, service_time: seconds } = edited(network.links[1], { required: true }, ratesOf(network));
  assert.deepEqual([demand, seconds], [[20, 1], 35]);
});

test("a street's load is the same whichever of its sides are served", () => {
  const random = seeded(1);
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  for (let round = 0; round < 200; round++) {
    const sides = pick({}, { service: "both" }, { service: "both", reverse_demand: 10 }, { service: "forward" }, { oneway: true }, { oneway: true, passes: 2 });
    const [street] = networkOf({ id: "a", from: 0, to: 1, demand: Math.ceil(100 * random()), ...sides }).links;
    assert.equal(wholeDemandOf(edited(street, { service: pick("either", "both", "forward", "backward") }, {})), wholeDemandOf(street.item));
  }
});

test("an edit stays with its street when the map is cut elsewhere", () => {
  const before = networkOf({ id: "w-1", from: 0, to: 2 }, { id: "w-2", from: 2, to: 4 });
  const after = networkOf({ id: "w-1", from: 0, to: 1 }, { id: "w-2", from: 1, to: 2 }, { id: "w-3", from: 2, to: 4 });
  assert.deepEqual(carryEdits({ "link w-1": { demand: 80 }, "link w-2": { closed: true } }, before, after),
    { "link w-1": { demand: 40 }, "link w-2": { demand: 40 }, "link w-3": { closed: true } });
});

test("days must be evenly spaced, or one of the patterns", () => {
  const week = ["mon", "tue", "wed", "thu", "fri"];
  assert.deepEqual([["thu", "mon"], ["mon", "fri"], ["mon"]].map((days) => suitsDays({ frequency: 2 }, days, week)), [true, false, false]);
  assert.deepEqual([["fri", "tue"], ["tue"]].map((days) => suitsDays({ day_patterns: [["tue", "fri"]] }, days, week)), [true, false]);
  assert.ok(suitsDays({}, [undefined], []));
});
