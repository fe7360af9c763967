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

/** @param {Route} route */
export const trips = (route) => Math.max(route.steps.filter((step) => step.type === "facility").length, 1);

/** @type {Record<string, string>} */
export const REASONS = {
  unreachable: "no way there",
  no_return: "no way back",
  over_capacity: "too heavy for any vehicle",
  over_duration: "too far for one shift",
  time_window: "cannot be reached in time",
  skills: "no suitable vehicle",
  fleet_full: "the fleet is full",
  skipped: "optional, and skipped",
};

/** @type {Record<string, string>} */
export const STATES = { queued: "Waiting for a worker", running: "Improving the routes", done: "Done", failed: "Failed", cancelled: "Stopped" };

/** The colours of the SVG format, which can be told apart with the common kinds of colour blindness. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#332288", "#999933", "#882255", "#44aa99"];

/** @param {number} index */
export const routeColour = (index) => COLOURS[index % COLOURS.length];
