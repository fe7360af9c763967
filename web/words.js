/** Numbers, routes and states in words. */

/** @import { Route } from "./client/model.js" */
/** @import { Units } from "./units.js" */

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const FINE = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {number} value */
export const number = (value) => (Math.abs(value) >= 100 ? WHOLE : FINE).format(value);

/** @param {number} count @param {string} noun @param {string} [plural] */
export const counted = (count, noun, plural = `${noun}s`) => `${number(count)} ${count === 1 ? noun : plural}`;

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {Route} route */
export const routeTitle = (route) => `${route.name ?? `Route ${route.id}`}${route.day ? `, ${route.day}` : ""}`;

/** A solution that an earlier version stored has no count of trips. @param {Route} route */
const trips = (route) => route.trips ?? Math.max(route.steps.filter((step) => step.type === "facility").length, 1);

/** @param {Route} route @param {Units} units */
export const routeFacts = (route, units) => [
  sentence(route.vehicle),
  `${units.clock(route.start_time)} to ${units.clock(route.start_time + route.duration)}`,
  route.distance !== undefined && `distance ${units.distance(route.distance)}`,
  `load ${units.load(route.load)}`,
  `cost ${units.cost(route.cost)}`,
  counted(trips(route), "trip"),
  route.breaks && `${counted(route.breaks, "break")} (${units.duration(route.break_time ?? 0)})`,
  route.waiting && `waiting ${units.duration(route.waiting)}`,
].filter(Boolean).join(" · ");

/** @type {Record<string, string>} */
export const STATES = { queued: "Waiting for a worker", running: "Improving the routes", done: "Done", failed: "Failed", cancelled: "Stopped" };

/** The colours of the SVG format, which can be told apart with the common kinds of colour blindness. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933", "#882255", "#44aa99"];

/** @param {number} index */
export const routeColour = (index) => COLOURS[index % COLOURS.length];
