/** What a map shows of a network and of a plan. */
import { routeColour } from "../words.js";
import { isWork, keyOf } from "./network.js";

/** @import { Place, Route, Step, Unserved } from "../client/model.js" */
/** @import { Shape } from "./geometry.js" */
/** @import { Feature, Network } from "./network.js" */
/** @import { Mark } from "./trace.js" */
/** @typedef {Record<"served" | "driven" | "stops" | "breaks" | "arrowed" | "steps", Shape[]>} Walk */

const INK = "#1b2630";
const REPEATED_COLOUR = "#555";

/** Lines for the links, and dots for the stops. @param {Feature[]} features @param {string} colour @param {number} size @returns {Mark[]} */
export const featureMarks = (features, colour, size) => [
  { shapes: features.filter(({ isStop }) => !isStop).map(({ shape }) => shape), colour, size },
  { shapes: features.filter(({ isStop }) => isStop).map(({ shape }) => shape), colour, size: Math.max(size, 5), kind: "dot" },
];

/** @param {Feature[]} links @returns {Mark[]} */
export const groundMarks = (links) => [
  { shapes: links.map(({ shape }) => shape), colour: "#c9d0d6", size: 1.3 },
  { shapes: links.filter(({ item }) => item.closed).map(({ shape }) => shape), colour: "#c00000", size: 6, dash: [2, 9] },
];

/** @param {Network} network @param {{depots: Place[], facilities?: Place[]}} places @returns {Mark[]} */
export const placeMarks = (network, { depots, facilities = [] }) => [
  { shapes: facilities.map((place) => network.pointOf(place)), colour: INK, size: 8, kind: "triangle", isOnTop: true },
  { shapes: depots.map((place) => network.pointOf(place)), colour: INK, size: 8, kind: "square", isOnTop: true },
];

/** @type {WeakMap<Step[], Walk>} */
const walks = new WeakMap();

/** A route's shapes, with steps that follow on joined into one. @param {Network} network @param {Route} route @returns {Walk} */
export function walkOf(network, route) {
  const known = walks.get(route.steps);
  if (known) return known;
  /** @type {Record<string, Shape[]>} */
  const parts = { serve: [], drive: [], stop: [], facility: [], break: [] };
  const steps = route.steps.map((step) => network.shapeOf(step));
  route.steps.forEach(({ type }, i) => {
    const shapes = parts[type];
    if (steps[i].length > 2 && route.steps[i - 1]?.type === type)
      for (let at = 2; at < steps[i].length; at++) shapes[shapes.length - 1].push(steps[i][at]);
    else shapes.push([...steps[i]]);
  });
  const hasStreets = network.links.length > 0;
  const walk = {
    served: hasStreets ? parts.serve : parts.drive,
    driven: hasStreets ? parts.drive : [],
    stops: parts.stop,
    breaks: parts.break,
    arrowed: steps.filter((_, i) => route.steps[i].type === (hasStreets ? "serve" : "drive")),
    steps,
  };
  walks.set(route.steps, walk);
  return walk;
}

/** Among many routes, the ways to and from the work would hide it. */
const MOST_WITH_DEADHEADS = 12;

/** @param {Network} network @param {Route[]} routes @param {(route: Route) => string} colourOf @returns {Mark[]} */
export function routeMarks(network, routes, colourOf) {
  const shown = routes.map((route) => ({ ...walkOf(network, route), colour: colourOf(route) }));
  const [alone, few] = [routes.length === 1, routes.length <= MOST_WITH_DEADHEADS ? shown : []];
  const width = alone ? 4 : shown.length > 40 ? 2.4 : 3;
  return /** @type {Mark[]} */ ([
    ...few.map(({ driven, colour }) => ({ shapes: driven, colour, size: width / 2, dash: [4, 5] })),
    ...shown.map(({ served, colour }) => ({ shapes: served, colour, size: width })),
    ...shown.map(({ stops, colour }) => ({ shapes: stops, colour, size: 5, kind: "dot" })),
    ...shown.map(({ arrowed, driven, colour }) =>
      ({ shapes: alone ? [...arrowed, ...driven] : arrowed, colour, size: width + 3, kind: "arrow" })),
    // Large enough to show from under a facility's mark, where crews often rest.
    ...few.map(({ breaks, colour }) => ({ shapes: breaks, colour, size: 12, kind: "diamond" })),
  ]);
}

/** A colour for each day, so that the zones show. Work of several days is grey. @param {Network} network @param {Route[]} routes */
export function weekMarks(network, routes) {
  const days = network.instance.days ?? [];
  /** @type {Map<string, string>} */
  const colours = new Map();
  for (const route of routes) {
    const colour = routeColour(days.indexOf(route.day ?? ""));
    for (const key of route.steps.filter(isWork).map(keyOf)) colours.set(key, (colours.get(key) ?? colour) === colour ? colour : REPEATED_COLOUR);
  }
  const features = [...network.features.values()];
  return [...new Set([REPEATED_COLOUR, ...colours.values()])]
    .flatMap((colour) => featureMarks(features.filter(({ key }) => colours.get(key) === colour), colour, 3));
}

/** @param {Network} network @param {Route[]} routes */
export const planMarks = (network, routes) =>
  ((network.instance.days?.length ?? 0) > 1 ? weekMarks(network, routes) : routeMarks(network, routes, (route) => routeColour(routes.indexOf(route))));

/** @param {Network} network @param {Unserved[]} unserved @returns {Mark[]} */
export function unservedMarks(network, unserved) {
  const shapes = unserved.map((entry) => network.featureOf(entry)?.shape ?? []);
  const points = shapes.filter((shape) => shape.length === 2);
  return [
    { shapes, colour: "#ffe14d", size: 9 },
    { shapes, colour: "#000", size: 3.5, dash: [0.1, 6] },
    { shapes: points, colour: "#ffe14d", size: 9, kind: "dot" },
    { shapes: points, colour: "#000", size: 4, kind: "dot" },
  ];
}
