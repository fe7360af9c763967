/** The best cost against time. */
import { draw } from "../dom.js";
import { number } from "../words.js";

/** @import { JobState } from "../project/project.js" */
/** @import { Units } from "../units.js" */

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [368, 104, 64, 8, 86];

/** Nothing until there is something to see. @param {JobState} job @param {Units} units */
export function curveOf({ curve, elapsed: now, limit, bound = null, status }, units) {
  if (curve.length === 0 || (curve.length === 1 && status !== "running" && bound === null)) return undefined;
  const span = status === "running" ? Math.max(limit ?? 0, now) : now;
  const costs = curve.map(([, cost]) => cost);
  const [low, high] = [Math.min(...costs, bound ?? Infinity), Math.max(...costs)];
  const x = (/** @type {number} */ time) => LEFT + ((WIDTH - LEFT - 4) * time) / (span || 1);
  const y = (/** @type {number} */ cost) => TOP + ((BOTTOM - TOP - 4) * (high - cost)) / (high - low || 1);
  const line = curve.map(([time, cost], i) => (i ? `H${x(time)}V${y(cost)}` : `M${x(time)} ${y(cost)}`)).join("");
  const label = `The cost went from ${units.cost(costs[0])} to ${units.cost(costs[costs.length - 1])} in ${number(now)} seconds`;
  return draw("svg", { class: "curve", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    draw("path", { d: `M${LEFT} 0V${BOTTOM}H${WIDTH}` }),
    draw("path", { class: "bound", d: bound === null ? "" : `M${LEFT} ${y(bound)}H${WIDTH}` }),
    draw("path", { class: "cost", d: `${line}H${x(now)}` }),
    ...[...new Set([high, low])].map((cost) => draw("text", { x: LEFT - 5, y: y(cost) + 4, "text-anchor": "end" }, units.cost(cost))),
    draw("text", { x: LEFT, y: HEIGHT - 4 }, bound === null ? "Cost over time" : "Cost, and dashed its lower bound"),
    draw("text", { x: WIDTH, y: HEIGHT - 4, "text-anchor": "end" }, `${span.toFixed(1)} s`));
}
