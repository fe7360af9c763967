/** A plan's headline figures, alone and beside another plan's. */
import { make, table } from "../dom.js";
import { number } from "../words.js";

/** @import { Route } from "../client/model.js" */
/** @import { Plan } from "../project/project.js" */
/** @import { Units } from "../units.js" */
/** @typedef {[name: string, read: (plan: Plan) => number, write: (value: number) => string]} Figure */

/** @param {Route[]} routes @param {(route: Route) => number | undefined} read */
export const sumOf = (routes, read) => routes.reduce((sum, route) => sum + (read(route) ?? 0), 0);

/** A vehicle drives one route a day, so each type needs as many as on its busiest day. @param {Plan} plan */
function vehiclesOf({ routes }) {
  const [byDay, most] = [new Map(), new Map()];
  for (const { vehicle, depot, day } of routes) {
    const [fleet, key] = [JSON.stringify([vehicle, depot]), JSON.stringify([vehicle, depot, day])];
    byDay.set(key, (byDay.get(key) ?? 0) + 1);
    most.set(fleet, Math.max(most.get(fleet) ?? 0, byDay.get(key)));
  }
  return [...most.values()].reduce((sum, count) => sum + count, 0);
}

/** @param {Units} units @returns {Figure[]} */
const figuresIn = (units) => [
  ["Vehicles", vehiclesOf, number],
  ["Routes", ({ routes }) => routes.length, number],
  ["Cost", ({ cost }) => cost, (value) => units.cost(value)],
  ["Time", ({ routes }) => sumOf(routes, (route) => route.duration), (value) => units.duration(value)],
  ["Distance", ({ routes }) => sumOf(routes, (route) => route.distance), (value) => units.distance(value)],
  ["Unserved", ({ unserved }) => unserved.length, number],
  ["Longest", ({ routes }) => Math.max(0, ...routes.map((route) => route.duration)), (value) => units.duration(value)],
  ["Shortest", ({ routes }) => (routes.length ? Math.min(...routes.map((route) => route.duration)) : 0), (value) => units.duration(value)],
];

/** @param {Plan} plan @param {Units} units */
export function totalsOf(plan, units) {
  const figures = figuresIn(units).map(([name, read, write]) => [name, write(read(plan))]);
  if (typeof plan.gap === "number") figures.push(["Room to improve", plan.gap ? `≤ ${(Math.ceil(1000 * plan.gap) / 10).toFixed(1)}%` : "none: optimal"]);
  return make("dl", { className: "totals" }, ...figures.map(([name, value]) => make("div", {}, make("dt", {}, name), make("dd", {}, value))));
}

/** Empty if it is too small to show. @param {number} before @param {number} after @param {(value: number) => string} write */
export function difference(before, after, write) {
  const text = write(Math.abs(after - before));
  return text === write(0) ? "" : `${after > before ? "+" : "−"}\u2060${text}`;
}

/** @param {string} caption @param {string[]} names @param {Plan[]} plans Two. @param {Units} units */
export const comparisonOf = (caption, names, plans, units) => table(caption, ["", ...names, "Change"], figuresIn(units).map(([name, read, write]) => {
  const [before, after] = plans.map(read);
  return [name, write(before), write(after), difference(before, after, write)];
}));
