/** Moves streets and stops of a plan to another route or day. */
import { along, boxOf } from "../map/geometry.js";
import { isWork, keyOf, nameOf } from "../map/network.js";
import { service } from "../service.js";
import { routeTitle } from "../words.js";
import { linksNear, Refusal, reroute, workOf } from "./reroute.js";
import { suitsDays, visitsOf } from "./visits.js";

/** @import { Instance, Route } from "../client/model.js" */
/** @import { Feature } from "../map/network.js" */
/** @import { Plan } from "./project.js" */
/** @import { Context, Crew, Work } from "./reroute.js" */
/**
 * @typedef {{route?: string, day?: string, isNew?: boolean}} Destination A route by its id; a new route; or else any route of the day.
 * @typedef {Context & {plan: Plan, features: Feature[], shownDay?: string, preview: (routes: Route[]) => void}} Move
 *   `preview` gets the routes once the service has verified each new one, while it replays the whole plan.
 */

/** Of a day's routes, so many of the nearest are tried before a new one. */
const MOST_TRIED = 2;

/** The visits that leave their routes, so that the task is served on the target's day. @param {Move} move @param {Feature} feature @param {Crew} target */
function visitsToMove({ plan, network, shownDay }, feature, target) {
  const visits = visitsOf(plan).get(feature.key) ?? [];
  const days = [...new Set(visits.map(({ route }) => route.day))];
  if (feature.item.route !== undefined && feature.item.route !== target.id) throw new Refusal(`${nameOf(feature)} belongs to the route ${feature.item.route}`);
  if (days.includes(target.day)) return visits.filter(({ route }) => route.day === target.day && route.id !== target.id);
  const fits = (/** @type {string | undefined} */ left) => suitsDays(feature.item, [...days.filter((day) => day !== left), target.day], network.instance.days ?? []);
  const choices = days.length === 0 ? [undefined] : days.filter((day) => day === (shownDay ?? day));
  if (!choices.some(fits)) {
    const { frequency, day_patterns: patterns } = feature.item;
    const rule = patterns ? `only on ${patterns.map((pattern) => pattern.join(" and ")).join(", or ")}` : `on ${frequency} evenly spaced days`;
    throw new Refusal(`${nameOf(feature)} is to be served ${rule}${days.length ? `, and has ${days.join(" and ")} now` : ""}`);
  }
  const left = choices.find(fits);
  return visits.filter(({ route }) => route.day === left);
}

/** The new work of every route that changes. @param {Move} move @param {Crew} target */
function shareOut(move, target) {
  const { network, plan } = move;
  const gained = workOf(network, target);
  /** @type {Map<Crew, Work>} */
  const works = new Map();
  for (const feature of move.features) {
    const { passes = 1, service: sides } = feature.item;
    if (!visitsOf(plan).has(feature.key)) works.set(target, gained.set(feature.key, [passes, sides === "both" ? passes : 0]));
    for (const { route, step } of visitsToMove(move, feature, target)) {
      if (route.locked) throw new Refusal(`${nameOf(feature)} is in ${routeTitle(route)}, which is locked`);
      const [rest, counts] = [works.get(route) ?? workOf(network, route), gained.get(feature.key) ?? [0, 0]];
      rest.delete(feature.key);
      counts[Number(network.isBackward(step))]++;
      works.set(route, rest).set(target, gained.set(feature.key, counts));
    }
  }
  if (works.size === 0) throw new Refusal("it serves all of these already");
  return works;
}

/** @type {WeakMap<Instance, Blob>} */
const uploads = new WeakMap();

/** Only what the verifier reads, which shortens the wait in a city. Of a link's geometry, it needs the angles at the ends. @param {Instance} instance */
function uploadOf(instance) {
  const known = uploads.get(instance);
  if (known) return known;
  const links = instance.links?.map(({ geometry, ...link }) => ({
    ...link, name: undefined, meta: undefined,
    geometry: geometry && geometry.length > 4 && link.cost !== undefined ? [...geometry.slice(0, 2), ...geometry.slice(-2)] : geometry,
  }));
  const upload = new Blob([JSON.stringify({ ...instance, links, addresses: undefined, unplaced_addresses: undefined })]);
  uploads.set(instance, upload);
  return upload;
}

/** The verifier works out times and loads itself. @param {Route} route */
const walkOnly = (route) => /** @type {Route} */ (/** @type {object} */ ({ ...route, steps: route.steps.map((step) => ({ ...step, time: undefined, load: undefined })) }));

/** The service replays the whole plan, which finds what ties routes together. @param {Move} move @param {Route[]} routes @returns {Promise<Plan>} */
async function verified({ network: { instance }, plan, features, signal }, routes) {
  const moved = new Set(features.map(({ key }) => key));
  const draft = { routes, unserved: plan.unserved.filter((entry) => !moved.has(keyOf(entry))) };
  const { valid, cost, errors } = await service.check(uploadOf(instance), { ...draft, routes: routes.map(walkOnly) }, { signal });
  if (!valid || cost === null) throw new Refusal(errors[0].message);
  return { ...draft, cost, warnings: plan.warnings };
}

/** @param {Move} move @param {Crew} target */
async function moveInto(move, target) {
  const { network, plan } = move;
  const works = shareOut(move, target);
  const crews = [...works.keys()];
  const fresh = await Promise.all([...works].map(([crew, work]) => {
    const own = crew.steps.filter(isWork).flatMap((step) => network.featureOf(step) ?? []);
    return reroute(crew, work, crew === target ? linksNear(network, own, crews, move.features) : linksNear(network, own, [crew], []), move);
  }));
  const all = /** @type {Route[]} */ ([...new Set([...plan.routes, target])]);
  const routes = all.flatMap((route) => (works.has(route) ? fresh[crews.indexOf(route)] ?? [] : route));
  move.preview(routes);
  return verified(move, routes);
}

/** A vehicle that is free on the day, and if possible like the one that has the work now. @param {Move} move @param {string | undefined} day @returns {Crew | undefined} */
function freeCrew({ network: { instance }, plan, features }, day) {
  const present = visitsOf(plan).get(features[0].key)?.[0].route;
  const free = (instance.vehicles ?? [{ id: present?.vehicle }]).flatMap((type) => instance.depots
    .filter(({ id }) => (type.depot ?? id) === id && (type.days?.includes(day ?? "") ?? true))
    .map(({ id }) => ({ vehicle: String(type.id), depot: String(id) }))
    .filter(({ vehicle, depot }) => plan.routes.filter((own) => own.vehicle === vehicle && own.depot === depot && own.day === day).length < (type.count ?? Infinity)));
  let id = 1;
  while (plan.routes.some((route) => route.id === String(id))) id++;
  const chosen = free.find(({ vehicle, depot }) => vehicle === present?.vehicle && depot === present.depot) ?? free[0];
  return chosen && { ...chosen, id: String(id), day, steps: [] };
}

/** @param {Move} move @param {string | undefined} day */
function nearestRoutes({ network, plan, features }, day) {
  const [x, y] = along(boxOf(features.map(({ box }) => box)), 0.5);
  const distanceTo = (/** @type {Route} */ route) => route.steps.filter(isWork).map((step) => network.node(step.node ?? step.from))
    .reduce((least, point) => Math.min(least, Math.hypot(point[0] - x, point[1] - y)), Infinity);
  return plan.routes.filter((route) => route.day === day && !route.locked).map((route) => ({ route, distance: distanceTo(route) }))
    .sort((a, b) => a.distance - b.distance).slice(0, MOST_TRIED).map(({ route }) => route);
}

/** The plan after the move. Throws a Refusal that says why each route tried cannot take the work. @param {Move} move @param {Destination} destination */
export async function planAfter(move, { route: id, day, isNew }) {
  const targets = id === undefined ? [...(isNew ? [] : nearestRoutes(move, day)), freeCrew(move, day)] : move.plan.routes.filter((route) => route.id === id);
  const reasons = [];
  for (const target of /** @type {(Route | undefined)[]} */ (targets)) {
    try {
      if (!target) throw new Refusal("every vehicle has a route already");
      if (target.locked) throw new Refusal("it is locked");
      return await moveInto(move, target);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reasons.push(`${target?.steps.length ? routeTitle(target) : "A new route"}: ${error.message}.`);
    }
  }
  throw new Refusal(`Nothing was moved. ${reasons.join(" ")}`);
}
