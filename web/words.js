/** Numbers and reasons as a planner reads them. Instances on the earth are taken to be in metres and seconds. */

/** @import { Load, Route } from "./client/model.js" */

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const FINE = new Intl.NumberFormat("en", { maximumFractionDigits: 2 });

/** @param {number} value */
export const number = (value) => (Math.abs(value) >= 100 ? WHOLE : FINE).format(value);

/** @param {Load} value */
export const load = (value) => [value].flat().map((part) => number(part ?? 0)).join(" / ");

/** @param {number} count @param {string} noun */
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} seconds @param {boolean} onEarth */
export function duration(seconds, onEarth) {
  if (!onEarth) return number(seconds);
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${String(minutes % 60).padStart(2, "0")}`;
}

/** @param {number} metres @param {boolean} onEarth */
const distance = (metres, onEarth) => (onEarth ? `${(metres / 1000).toFixed(1)} km` : number(metres));

/** A solution that an earlier version stored has no ids and no count of trips. @param {Route} route @param {number} index */
export const routeLabel = (route, index) => route.name ?? route.id ?? String(index + 1);

/** @param {Route} route @param {number} index */
export const routeTitle = (route, index) => `${route.name ?? `Route ${routeLabel(route, index)}`}${route.day ? `, ${route.day}` : ""}`;

/** @param {Route} route */
export const trips = (route) => route.trips ?? Math.max(route.steps.filter((step) => step.type === "facility").length, 1);

/** @param {Route} route @param {boolean} onEarth */
export const routeFacts = (route, onEarth) => [
  route.vehicle,
  `duration ${duration(route.duration, onEarth)}`,
  route.distance !== undefined && `distance ${distance(route.distance, onEarth)}`,
  `cost ${number(route.cost)}`,
  `load ${load(route.load)}`,
  counted(trips(route), "trip"),
  route.breaks && `${counted(route.breaks, "break")} (${duration(route.break_time ?? 0, onEarth)})`,
  route.waiting && `waiting ${duration(route.waiting, onEarth)}`,
  route.locked && "locked",
].filter(Boolean).join(" · ");

/** @type {Record<string, string>} */
export const REASONS = {
  closed: "the road is closed",
  unreachable: "no way there",
  no_return: "no way back",
  too_large: "every vehicle is too large",
  over_capacity: "too heavy for any vehicle",
  over_duration: "too far for one shift",
  time_window: "cannot be reached in time",
  skills: "no suitable vehicle",
  days: "no vehicle works on its days",
  fleet_full: "the fleet is full",
  skipped: "optional, and skipped",
};

/** @type {Record<string, string>} */
export const STATES = { queued: "Waiting for a worker", running: "Improving the routes", done: "Done", failed: "Failed", cancelled: "Stopped" };

/** The colours of the SVG format, which can be told apart with the common kinds of colour blindness. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933", "#882255", "#44aa99"];

/** @param {number} index */
export const routeColour = (index) => COLOURS[index % COLOURS.length];
