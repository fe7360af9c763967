/** From a route's stretches, as the service gives them in GeoJSON, to the numbered instructions of the book and the driver's view. */
import { along, project } from "../map/geometry.js";

/** @import { Shape } from "../map/geometry.js" */
/** @import { Units } from "../units.js" */
/**
 * @typedef {object} Stretch The properties are those of docs/maps.md.
 * @property {string} kind
 * @property {Shape} shape
 * @property {number} distance
 * @property {number} time
 * @property {number} load
 * @property {string} [name]
 * @property {string} [description]
 * @property {string} [turn]
 * @property {string} [keep]
 * @property {string} [until]
 * @property {number} [bins]
 * @property {number} [pass]
 * @property {number} [passes]
 * @property {number} [duration]
 * @property {number} [roundabout_exits]
 * @typedef {{number: number, turn?: string, parts: Stretch[], back?: Stretch[]}} Instruction `back` returns to where it began.
 * @typedef {{features: {geometry: {coordinates: (number | number[])[]}, properties: Omit<Stretch, "shape"> & {step?: number, route_id?: string, route_name?: string, day?: string}}[], attribution?: string}} Collection
 */

/** In metres: a gap in a street's work that is not worth a word, and the longest that is not worth an instruction of its own. */
const SLIGHT_GAP = 30;
const SHORT_GAP = 150;
const MOST_STREETS = 4;

/** Clockwise, as angles are on the map. */
const COMPASS = ["east", "south-east", "south", "south-west", "west", "north-west", "north", "north-east"];
const ENDS = new Map([["dead end", "its end"], ["roundabout", "the roundabout"]]);

/** @type {Record<string, string[]>} */
export const TURNS = {
  left: ["←", "Left"],
  right: ["→", "Right"],
  "keep left": ["↖", "Keep left"],
  "keep right": ["↗", "Keep right"],
  "straight on": ["↑", "Straight on"],
  "U-turn": ["↶", "Turn round"],
  roundabout: ["○", ""],
  exit: ["↑", "Off the roundabout"],
  ...Object.fromEntries(COMPASS.map((point) => [point, ["•", `Head ${point}`]])),
};

/** @param {Collection} collection @returns {Stretch[]} */
export const stretchesIn = ({ features }) => features.filter(({ properties }) => properties.step).map(({ geometry: { coordinates }, properties }) =>
  ({ ...properties, shape: /** @type {number[][]} */ (Array.isArray(coordinates[0]) ? coordinates : [coordinates]).flatMap(([lon, lat]) => project(lon, lat)) }));

/** @param {Stretch} stretch */
export const moves = ({ kind }) => kind === "serve" || kind === "drive";

/** @param {Stretch} stretch */
export const circles = (stretch) => stretch.roundabout_exits !== undefined;

/** @param {Stretch} stretch */
export const isStraightOn = ({ turn, keep }) => turn === "straight on" && !keep;

/** @param {Stretch} stretch */
export const roadOf = ({ name, description }) => name ?? `the ${description ?? "road"}`;

/** @param {Stretch[]} parts @param {"distance" | "bins" | "roundabout_exits"} amount */
export const total = (parts, amount) => parts.reduce((sum, part) => sum + (part[amount] ?? 0), 0);

/** @param {Instruction} instruction */
export const stretchesOf = ({ parts, back = [] }) => [...parts, ...back];

/** @param {Stretch[]} parts */
export const serves = (parts) => parts.some(({ kind }) => kind === "serve");

/** Whether the driver only has to keep going. @param {Stretch[]} parts @param {Stretch} next */
function goesOn(parts, next) {
  const all = [...parts, next];
  if (!isStraightOn(next) || !all.every(moves) || all.some((part) => circles(part) !== circles(next))) return false;
  if (circles(next)) return true;
  if (!serves(all)) return new Set(all.flatMap(({ name }) => name ?? [])).size <= MOST_STREETS;
  const work = all.filter(({ kind }) => kind === "serve");
  return work.every(({ name, pass }) => name === work[0].name && pass === work[0].pass)
    && all.every(({ kind, name, distance }) => kind === "serve" || distance < (name === work[0].name ? SHORT_GAP : SLIGHT_GAP / 2));
}

/** @param {Instruction} out @param {Instruction} back */
const returns = (out, back) => !out.back && back.turn === "U-turn" && moves(out.parts[0])
  && String(back.parts[back.parts.length - 1].shape.slice(-2)) === String(out.parts[0].shape.slice(0, 2))
  && Math.abs(total(out.parts, "distance") - total(back.parts, "distance")) < 1;

/** @param {Stretch[]} stretches @returns {Instruction[]} */
export function instructionsOf(stretches) {
  /** @type {Instruction[]} */
  const runs = [];
  stretches.forEach((stretch, i) => {
    const last = runs.at(-1);
    if (last && goesOn(last.parts, stretch)) last.parts.push(stretch);
    else runs.push({ number: 0, turn: turnInto(stretches, i), parts: [stretch] });
  });
  /** @type {Instruction[]} */
  const instructions = [];
  for (const run of runs) {
    const last = instructions.at(-1);
    if (last && returns(last, run)) last.back = run.parts;
    else instructions.push({ ...run, number: instructions.length + 1 });
  }
  return instructions;
}

/** The angles at a roundabout tell a driver nothing. @param {Stretch[]} stretches @param {number} index */
export function turnInto(stretches, index) {
  const [before, stretch] = [stretches[index - 1], stretches[index]];
  if (circles(stretch)) return "roundabout";
  if (before && circles(before) && moves(stretch)) return "exit";
  // A vehicle may leave a depot or a tip either way.
  if (!stretch.turn && moves(stretch)) return COMPASS.at(Math.round(along(stretch.shape, Math.min(0.5, 10 / stretch.distance))[2] / (Math.PI / 4)));
  return stretch.keep ? `keep ${stretch.keep}` : stretch.turn;
}

/** @param {Stretch[]} parts Those of one roundabout. */
export function roundaboutWords(parts) {
  const exit = total(parts, "roundabout_exits");
  return `${serves(parts) ? "Serve" : "At"} the roundabout${exit ? `${serves(parts) ? " and" : ""} take exit ${exit}` : ""}`;
}

/** @param {Stretch} stretch @param {Units} units */
export function visitWords({ kind, name, duration = 0 }, units) {
  if (kind === "break") return `Take a break of ${units.onEarth ? `${Math.round(duration / 60)} min` : units.duration(duration)}`;
  return `${{ unload: "Unload", load: "Load" }[kind] ?? "Stop"} at ${name}`;
}

/** The words before the road, the road, and the words after it. @param {Instruction} instruction @param {Units} units @returns {string[]} */
export function wordsOf({ parts, back }, units) {
  if (!moves(parts[0])) return ["", visitWords(parts[0], units), ""];
  if (circles(parts[0])) return ["", roundaboutWords(parts), ""];
  const work = parts.find(({ kind }) => kind === "serve");
  const names = [...new Set(parts.flatMap(({ name }) => name ?? []))];
  const road = work ? roadOf(work) : names.join(", ") || roadOf(parts[0]);
  const { until } = parts[parts.length - 1];
  const hasGaps = work && parts.some(({ kind, distance }) => kind === "drive" && distance >= SLIGHT_GAP);
  const rest = [
    until && !names.includes(until) && ` to ${ENDS.get(until) ?? until}`,
    work?.pass && ` (pass ${work.pass} of ${work.passes})`,
    hasGaps && ` (${parts.map(({ kind, distance }) => `${kind} ${units.shortDistance(distance)}`).join(", ")})`,
    back && `, turn round and ${serves(back) ? "serve it on the way" : "come"} back`,
  ];
  return [work ? "Serve " : "Drive along ", road, rest.filter(Boolean).join("")];
}
