/** Every route's day as a bar: serving, driving, tipping, breaks and waiting. */
import { draw, make } from "../dom.js";
import { routesOfDay } from "./plan-view.js";
import { routeChooser } from "./route-table.js";

/** @import { Route, Step } from "../client/model.js" */
/** @import { Network } from "../map/network.js" */
/** @import { Units } from "../units.js" */
/** @import { Workbench } from "./workbench.js" */

const ACTIVITIES = { serve: "serving", stop: "serving", drive: "driving", facility: "tipping", break: "break" };
const WIDTH = 1000;
const MOST_TICKS = 5;

/** When a step must have begun later than the one before it ended, the gap is waiting. @param {Network} network @param {Step | undefined} step */
function mayWaitFor(network, step) {
  if (step?.type === "facility") return network.instance.facilities?.find(({ id }) => id === step.facility)?.time_window;
  return step?.type === "break" || (step && step.type !== "drive" && network.featureOf(step)?.item.time_window);
}

/** How long a step takes by itself, or undefined for a hop without a link. @param {Network} network @param {Route} route @param {Step} step */
export function ownTimeOf(network, route, step) {
  const { facilities, vehicles } = network.instance;
  const facility = step.type === "facility" && facilities?.find(({ id }) => id === step.facility);
  if (facility || step.type === "break") return facility ? facility.time ?? facility.cost ?? 0 : step.duration;
  const [item, isBackward] = [network.featureOf(step)?.item, network.isBackward(step)];
  if (!item) return undefined;
  const driving = (isBackward ? item.reverse_time : undefined) ?? item.time ?? item.cost ?? 0;
  if (step.type === "drive") return driving / (vehicles?.find(({ id }) => id === route.vehicle)?.speed_factor ?? 1);
  return (isBackward ? item.reverse_service_time : undefined) ?? item.service_time ?? (item.time === undefined ? item.service_cost : undefined) ?? driving;
}

/** @param {Network} network @param {Route} route */
export function periodsOf(network, route) {
  /** @type {{activity: string, from: number, to: number}[]} */
  const periods = [];
  const add = (/** @type {string} */ activity, /** @type {number} */ from, /** @type {number} */ to) => {
    if (periods.at(-1)?.activity === activity) periods[periods.length - 1].to = to;
    else if (to > from) periods.push({ activity, from, to });
  };
  route.steps.forEach((step, i) => {
    const next = route.steps[i + 1];
    const end = next?.time ?? route.start_time + route.duration;
    const done = route.waiting && mayWaitFor(network, next) ? Math.min(step.time + (ownTimeOf(network, route, step) ?? Infinity), end) : end;
    add(ACTIVITIES[step.type], step.time, done);
    if (done < end) add("waiting", done, end);
  });
  return periods;
}

/** Evenly spaced times that span all routes; whole hours on the earth. @param {Route[]} routes @param {Units} units */
function ticksOf(routes, units) {
  const [start, end] = [Math.min(...routes.map((route) => route.start_time)), Math.max(...routes.map((route) => route.start_time + route.duration))];
  const unit = units.onEarth ? 3600 : 1;
  const first = unit * Math.floor(start / unit);
  const step = unit * Math.max(Math.ceil((end - first) / MOST_TICKS / unit), 1);
  return Array.from({ length: Math.max(Math.ceil((end - first) / step), 1) + 1 }, (_, i) => first + i * step);
}

/** @param {Workbench} bench */
export function timeline(bench) {
  const { plannedNetwork: network, plannedUnits: units } = bench.project;
  const routes = routesOfDay(bench);
  if (routes.length === 0) return undefined;
  const ticks = ticksOf(routes, units);
  const [first, last] = [ticks[0], ticks[ticks.length - 1]];
  const x = (/** @type {number} */ time) => ((WIDTH * (time - first)) / (last - first || 1)).toFixed(1);
  const activities = [...new Set(Object.values(ACTIVITIES)), "waiting"];
  const barOf = (/** @type {Route} */ route) => {
    const periods = periodsOf(network, route);
    const own = activities.map((activity) => ({ activity, list: periods.filter((period) => period.activity === activity) })).filter(({ list }) => list.length);
    const label = own.map(({ activity, list }) => `${activity} ${units.duration(list.reduce((sum, { from, to }) => sum + to - from, 0))}`).join(", ");
    return draw("svg", { viewBox: `0 0 ${WIDTH} 1`, preserveAspectRatio: "none", role: "img", "aria-label": label }, draw("title", {}, label),
      ...own.map(({ activity, list }) => draw("path", { class: activity, d: list.map(({ from, to }) => `M${x(from)} 0H${x(to)}V1H${x(from)}z`).join("") })));
  };
  const key = activities.map((activity) => make("span", { className: `key ${activity}` }, activity === "tipping" && network.instance.flow === "deliver" ? "loading" : activity));
  return make("details", { id: "timeline", open: innerWidth > 760 }, make("summary", {}, "Timeline", ...key),
    make("div", { className: "bars" },
      make("span"), make("div", { className: "axis" }, ...ticks.map((tick) => make("span", {}, units.clock(tick)))),
      ...routes.flatMap((route) => [routeChooser(bench, route), make("div", {}, barOf(route))])));
}
