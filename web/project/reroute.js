/**
 * Plans one route anew for other work. The service gets only that route's vehicle, tasks and part of
 * the network, so that the answer comes at once in a city too.
 */
import { boxOf, distanceTo, metresAt, nearest, widened } from "../map/geometry.js";
import { isWork, keyOf, nameOf } from "../map/network.js";
import { service } from "../service.js";

/** @import { Instance, Link, Route, Solution, Vehicle } from "../client/model.js" */
/** @import { Feature, Network } from "../map/network.js" */
/** @import { Units } from "../units.js" */
/**
 * @typedef {Map<string, number[]>} Work By key, the passes along and against a link, or the visits to a stop.
 * @typedef {Pick<Route, "id" | "name" | "day" | "vehicle" | "depot" | "steps">} Crew A route, which may be new and have no steps.
 * @typedef {{network: Network, units: Units, signal: AbortSignal}} Context
 */

const ITERATIONS = 2000;
const CELL_METRES = 200;

/** A network with fewer links is quick enough as a whole. */
const FEWEST_CUT = 1500;

/** What cannot be done, with the reason in words for the planner. */
export class Refusal extends Error {}

/** @param {Network} network @param {Pick<Route, "steps">} route @returns {Work} */
export function workOf(network, { steps }) {
  const work = new Map();
  for (const step of steps.filter(isWork)) {
    const passes = work.get(keyOf(step)) ?? [0, 0];
    passes[Number(network.isBackward(step))]++;
    work.set(keyOf(step), passes);
  }
  return work;
}

/** The rules that tie a task to other routes and days are the caller's to keep. @param {Feature["item"]} item */
const alone = (item) => ({ ...item, meta: undefined, penalty: undefined, route: undefined, frequency: undefined, day_patterns: undefined });

/** @param {Feature["item"]} link @param {number[]} [passes] @returns {Partial<Link>} */
function linkWith(link, [along, against] = [0, 0]) {
  if (along + against === 0) return { ...alone(link), required: false };
  if (link.service !== "both") return { ...alone(link), passes: along + against };
  if (along && against) return { ...alone(link), passes: Math.max(along, against) };
  const demand = along ? link.demand : link.reverse_demand ?? link.demand;
  return { ...alone(link), required: true, service: along ? "forward" : "backward", passes: along + against, demand, reverse_demand: undefined };
}

/**
 * The links near a route's work, near the work that it gains and between the two, and those that the routes drive.
 * Where only dead ends allow a U-turn, cutting the network would make false ones.
 * @param {Network} network @param {Feature[]} features @param {Pick<Route, "steps">[]} routes @param {Feature[]} added
 */
export function linksNear(network, features, routes, added) {
  if (!network.onEarth || network.instance.u_turns === "dead_ends" || network.links.length < FEWEST_CUT) return network.links;
  const size = CELL_METRES / metresAt(network.links[0].shape);
  const cellOf = (/** @type {Feature} */ { shape }, dx = 0, dy = 0) => (Math.floor(shape[0] / size) + dx) * 2 ** 24 + Math.floor(shape[1] / size) + dy;
  const cells = new Set([...features, ...added].flatMap((feature) => [-1, 0, 1].flatMap((dx) => [-1, 0, 1].map((dy) => cellOf(feature, dx, dy)))));
  const neighbour = added.length > 0 && nearest(features, ({ shape }) => distanceTo(shape, added[0].shape));
  const bridge = neighbour ? network.featuresIn(widened(boxOf([neighbour.box, added[0].box]), 2 * size)) : [];
  const driven = routes.flatMap(({ steps }) => steps.flatMap((step) => network.featureOf(step) ?? []));
  return [...new Set([...network.links.filter((link) => cells.has(cellOf(link))), ...bridge, ...driven])].filter(({ isStop }) => !isStop);
}

/** @param {Network} network @param {Crew} crew @param {Work} work @param {Feature[]} links @returns {Instance} */
function instanceFor(network, crew, work, links) {
  const { nodes, depots, facilities = [], vehicles = [], turns, turn_costs, u_turns, flow, travel } = network.instance;
  const stops = network.stops.filter(({ key }) => work.has(key)).map(({ item }) => alone(item));
  const ids = new Set(links.map(({ item }) => item.id));
  const used = new Set([...links.flatMap(({ item }) => [item.from, item.to]), ...[...stops, ...depots, ...facilities].map(({ node }) => node)]);
  return {
    nodes: travel ? nodes : nodes?.filter(({ id }) => used.has(id)),
    links: travel ? undefined : /** @type {Link[]} */ (links.map(({ key, item }) => linkWith(item, work.get(key)))),
    turns: turns?.filter(({ from_link, via_links = [], to_link }) => [from_link, ...via_links, to_link].every((id) => ids.has(id))),
    vehicles: [{ ...vehicles.find(({ id }) => id === crew.vehicle), id: crew.vehicle, depot: crew.depot, count: 1, days: undefined }],
    stops, depots, facilities, turn_costs, u_turns, flow, travel,
  };
}

/** @param {Instance} instance @param {Crew} crew @param {AbortSignal} signal @returns {Promise<Solution>} */
async function solve(instance, crew, signal) {
  const start = crew.steps.length ? { routes: [/** @type {Route} */ ({ vehicle: crew.vehicle, depot: crew.depot, steps: crew.steps })] } : undefined;
  const { id } = await service.submit(instance, { start_from: start, max_iterations: ITERATIONS, bound: false }, { signal });
  try {
    return await service.result(id, { signal });
  } finally {
    service.remove(id).catch(() => {});
  }
}

/** Plans the route without its limits, to tell which of them is in the way. @param {Instance} instance @param {Crew} crew @param {Context} context */
async function whyFull(instance, crew, { units, signal }) {
  const [type] = /** @type {Vehicle[]} */ (instance.vehicles);
  const unloads = Boolean(instance.facilities?.length);
  const free = { ...type, max_duration: undefined, shift: type.shift && [type.shift[0], null], capacity: unloads ? type.capacity : undefined };
  const facilities = instance.facilities?.map((facility) => ({ ...facility, time_window: undefined }));
  const { routes: [route], unserved } = await solve({ ...instance, facilities, vehicles: [/** @type {Vehicle} */ (free)] }, crew, signal);
  if (!route || unserved.length > 0) return "no order was found that keeps the time windows and the priorities";
  const [end, limits] = [route.start_time + route.duration, [type.capacity].flat()];
  if (!unloads && [route.load].flat().some((amount, i) => (amount ?? 0) > (limits[i] ?? Infinity)))
    return `it would carry ${units.load(route.load)}, and holds ${units.load(type.capacity)}`;
  if (route.duration > Number(type.max_duration ?? Infinity))
    return `it would last ${units.duration(route.duration)}, and its limit is ${units.duration(Number(type.max_duration))}`;
  if (end > Number(type.shift?.[1] ?? Infinity)) return `it would end at ${units.clock(end)}, and its shift ends at ${units.clock(Number(type.shift?.[1]))}`;
  return "no order was found that keeps its limits and the opening hours";
}

/** Undefined if the route has no work left. @param {Crew} crew @param {Work} work @param {Feature[]} links @param {Context} context @returns {Promise<Route | undefined>} */
export async function reroute(crew, work, links, context) {
  const { network, signal } = context;
  if (work.size === 0) return undefined;
  const instance = instanceFor(network, crew, work, links);
  const { routes, unserved } = await solve(instance, crew, signal);
  if (unserved.length === 0) return { ...routes[0], id: crew.id, name: crew.name, day: crew.day };
  const proved = unserved.find(({ reason }) => reason !== "fleet_full");
  // A reason that holds in a part of the network may not hold in the whole.
  if (proved && links.length < network.links.length) return reroute(crew, work, network.links, context);
  const feature = proved && network.featureOf(proved);
  throw new Refusal(feature ? `${nameOf(feature)}: ${proved.detail.replace(/\.$/, "")}` : await whyFull(instance, crew, context));
}
