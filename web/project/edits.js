/** What the planner has changed in single streets and stops. */
import { along, distanceTo, lengthOf, metresAt, widened } from "../map/geometry.js";
import { isRequired } from "../map/network.js";

/** @import { Link, Load } from "../client/model.js" */
/** @import { Feature, Network } from "../map/network.js" */
/**
 * @typedef {"required" | "closed" | "service" | "passes" | "priority" | "time_window" | "frequency" | "day_patterns" | "demand"} Editable
 * @typedef {{[Name in Editable]?: Link[Name] | null}} Edit Null takes away what the file says.
 * @typedef {{demand?: Load, time?: number}} Rates What a served street takes for each unit of its length.
 */

/** @param {Load | undefined} load @param {(amount: number, i: number) => number} change */
function mapLoad(load, change) {
  const round = (/** @type {number | null} */ amount, /** @type {number} */ i) => Number(change(amount ?? 0, i).toPrecision(7));
  return Array.isArray(load) ? load.map(round) : load === undefined ? undefined : round(load, 0);
}

/** @param {Load | undefined} load @param {number} [i] */
const amountOf = (load, i = 0) => [load].flat()[i] ?? 0;

/** Over both sides and all passes of one day. @param {Feature["item"]} item @param {number} [i] Which of several amounts. */
export const wholeDemandOf = ({ demand, reverse_demand, service, passes = 1 }, i = 0) =>
  passes * (amountOf(demand, i) + (service === "both" ? amountOf(reverse_demand ?? demand, i) : 0));

/** @param {Network} network @returns {Rates} */
export function ratesOf(network) {
  const served = network.links.map(({ item }) => item).filter(isRequired);
  const length = served.reduce((sum, link) => sum + (link.cost ?? 0), 0);
  const mean = (/** @type {(link: Feature["item"]) => number} */ read) => served.reduce((sum, link) => sum + read(link), 0) / length;
  if (!length) return {};
  return {
    demand: mapLoad(served.find((link) => link.demand)?.demand, (_, i) => mean((link) => wholeDemandOf(link, i))),
    time: mean((link) => link.service_time ?? link.time ?? link.cost ?? 0),
  };
}

/**
 * A street's load stays the same, however many sides share it. A one-way street has its two sides served in two passes.
 * @param {Feature["item"]} link @param {Link["service"]} service @returns {Partial<Link>}
 */
function withSides(link, service) {
  const sides = (/** @type {boolean} */ both) => (both ? 2 : 1);
  const [hasBoth, wantsBoth] = [link.oneway ? link.passes === 2 : link.service === "both", service === "both"];
  if (hasBoth && wantsBoth) return {};
  const demand = mapLoad(link.demand, (amount, i) =>
    (amount + (hasBoth ? amountOf(link.reverse_demand ?? link.demand, i) : 0)) / sides(wantsBoth));
  return link.oneway ? { demand, passes: hasBoth === wantsBoth ? link.passes : sides(wantsBoth) } : { demand, service, reverse_demand: undefined };
}

/** A street that is added gets the load and the pace of those that are served. @param {Feature["item"]} link @param {Rates} rates @returns {Partial<Link>} */
function asWork({ demand, service_time, cost = 0, time = 0 }, rates) {
  return {
    demand: demand ?? mapLoad(rates.demand, (amount) => amount * cost),
    service_time: service_time ?? (rates.time && Math.max(time, Math.round(10 * rates.time * cost) / 10)),
  };
}

/** The link or the stop as edited. A stop that is not to be served is no longer `required`. @param {Feature} feature @param {Edit | undefined} edit @param {Rates} rates */
export function edited({ item, isStop }, edit, rates) {
  if (!edit) return item;
  const { service, ...rest } = edit;
  const result = { ...item, required: isStop || isRequired(item) };
  if (!isStop && edit.required && !result.required) Object.assign(result, asWork(item, rates));
  if (!isStop && service !== undefined) Object.assign(result, withSides(result, service ?? "either"));
  for (const [name, value] of Object.entries(rest))
    if (!isStop || !["closed", "passes"].includes(name)) Object.assign(result, { [name]: value ?? undefined });
  if (edit.demand !== undefined) result.reverse_demand = undefined;
  return result;
}

/** @param {Feature} feature */
export const isServed = ({ item, isStop }) => (isStop ? item.required !== false : isRequired(item));

/**
 * Reading a map with other options may cut its streets elsewhere and so change their ids. An edit
 * follows its street's position, and a demand is shared by length.
 * @param {Record<string, Edit>} edits @param {Network} before @param {Network} after
 */
export function carryEdits(edits, before, after) {
  /** @type {Record<string, Edit>} */
  const carried = {};
  for (const [key, edit] of Object.entries(edits)) {
    const [old, namesake] = [before.features.get(key), after.features.get(key)];
    if (!old || old.isStop || !after.onEarth || String(old.shape) === String(namesake?.shape)) {
      carried[key] = edit;
      continue;
    }
    const slack = 0.2 / metresAt(old.shape);
    const liesOn = (/** @type {Feature} */ a, /** @type {Feature} */ b) => distanceTo(along(a.shape, 0.5), b.shape) < slack;
    for (const piece of after.featuresIn(widened(old.box, slack)).filter((own) => !own.isStop && (liesOn(own, old) || liesOn(old, own)))) {
      const share = lengthOf(piece.shape) / lengthOf(old.shape);
      carried[piece.key] = edit.demand ? { ...edit, demand: mapLoad(edit.demand, (amount) => amount * share) } : edit;
    }
  }
  return carried;
}
