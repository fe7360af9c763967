/** A solution's headline figures. */
import { make } from "./dom.js";
import { duration, number } from "./words.js";

/** @import { Solution } from "./client/model.js" */

/** @param {HTMLElement} place @param {Solution} solution @param {boolean} onEarth @param {Solution} [other] To compare with. */
export function showTotals(place, solution, onEarth, other) {
  /** @type {[string, (solution: Solution) => number | undefined, (value: number) => string][]} */
  const figures = [
    ["Cost", (own) => own.cost, number],
    ["Routes", (own) => own.routes.length, number],
    ["Longest route", (own) => own.longest_duration, (value) => duration(value, onEarth)],
    ["Spread of days", (own) => own.day_spread, (value) => duration(value, onEarth)],
    ["Driven only", (own) => own.deadhead_cost, number],
    ["Cost of time", (own) => own.time_cost || undefined, number],
    ["Cost of overtime", (own) => own.overtime_cost || undefined, number],
    ["Unserved", (own) => own.unserved.length, number],
    ["Room to improve", (own) => own.gap ?? undefined, (gap) => (gap ? `≤ ${(Math.ceil(1000 * gap) / 10).toFixed(1)}%` : "none: optimal")],
    ["Tasks moved", (own) => own.moved_tasks, number],
    ["Days changed", (own) => own.changed_days, number],
  ];
  place.replaceChildren(...figures.flatMap(([name, read, show]) => {
    const [value, before] = [read(solution), other && read(other)];
    if (value === undefined) return [];
    const change = name !== "Room to improve" && before && value !== before && `${value > before ? "+" : ""}${((100 * (value - before)) / before).toFixed(1)}%`;
    return make("div", {}, make("dt", {}, name), make("dd", {}, show(value), change ? make("small", {}, change) : null));
  }));
}
