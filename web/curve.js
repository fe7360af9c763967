/** The best cost against time. The tab remembers it, so that it outlasts a reload. */
import { draw } from "./dom.js";
import { number } from "./words.js";

/** @import { Job } from "./client/model.js" */

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [368, 104, 64, 8, 86];

export class Curve {
  /** @param {HTMLElement} place @param {string} id */
  constructor(place, id) {
    this.place = place;
    this.key = `curve-${id}`;
    /** Seconds and cost. @type {number[][]} */
    this.points = JSON.parse(sessionStorage.getItem(this.key) ?? "[]");
  }

  /** @param {Job} job */
  add({ progress: { elapsed, best_cost: cost, lower_bound: bound }, time_limit: limit, status }) {
    const { points } = this;
    if (cost !== null && cost !== points.at(-1)?.[1]) {
      points.push([elapsed, cost]);
      sessionStorage.setItem(this.key, JSON.stringify(points.slice(-500)));
    }
    if (points.length > 1 || (points.length && (status === "running" || bound !== null)))
      this.#draw(elapsed, status === "running" ? Math.max(limit ?? 0, elapsed) : elapsed, bound);
  }

  /** @param {number} now @param {number} span @param {number | null} bound */
  #draw(now, span, bound) {
    const costs = this.points.map(([, cost]) => cost);
    const [low, high] = [Math.min(...costs, bound ?? Infinity), Math.max(...costs)];
    const x = (/** @type {number} */ time) => LEFT + ((WIDTH - LEFT - 4) * time) / (span || 1);
    const y = (/** @type {number} */ cost) => TOP + ((BOTTOM - TOP - 4) * (high - cost)) / (high - low || 1);
    const line = this.points.map(([time, cost], i) => (i ? `H${x(time)}V${y(cost)}` : `M${x(time)} ${y(cost)}`)).join("");
    const label = `The cost went from ${number(costs[0])} to ${number(costs[costs.length - 1])} in ${number(now)} seconds`;
    this.place.replaceChildren(draw("svg", { class: "curve", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
      draw("path", { d: `M${LEFT} 0V${BOTTOM}H${WIDTH}` }),
      draw("path", { class: "bound", d: bound === null ? "" : `M${LEFT} ${y(bound)}H${WIDTH}` }),
      draw("path", { class: "cost", d: `${line}H${x(now)}` }),
      ...[...new Set([high, low])].map((cost) => draw("text", { x: LEFT - 5, y: y(cost) + 4, "text-anchor": "end" }, number(cost))),
      draw("text", { x: LEFT, y: HEIGHT - 4 }, bound === null ? "Cost over time" : "Cost, and dashed its lower bound"),
      draw("text", { x: WIDTH, y: HEIGHT - 4, "text-anchor": "end" }, `${span.toFixed(1)} s`)));
  }
}
