/** Which routes of a plan serve each link and stop. */
import { isWork, keyOf } from "../map/network.js";

/** @import { Id, Route, Step, Task } from "../client/model.js" */
/** @import { Plan } from "./project.js" */
/** @typedef {{route: Route, step: Step}} Visit */

/** @type {WeakMap<Plan, Map<string, Visit[]>>} */
const known = new WeakMap();

/** By the keys of the links and the stops. @param {Plan} plan */
export function visitsOf(plan) {
  const visits = known.get(plan) ?? new Map();
  if (!known.has(plan))
    for (const route of plan.routes)
      for (const step of route.steps.filter(isWork)) visits.set(keyOf(step), [...(visits.get(keyOf(step)) ?? []), { route, step }]);
  known.set(plan, visits);
  return /** @type {Map<string, Visit[]>} */ (visits);
}

/** The keys of what has another route or day than before, or is served only now. @param {Plan} before @param {Plan} after */
export function changedBetween(before, after) {
  const [old, fresh] = [visitsOf(before), visitsOf(after)];
  const signature = (/** @type {Visit[]} */ visits = []) => visits.map(({ route }) => `${route.id} ${route.day}`).sort().join();
  return [...fresh.keys()].filter((key) => signature(old.get(key)) !== signature(fresh.get(key)));
}

/** Whether a task may be served on just these days of the cycle. @param {Task} task @param {(Id | undefined)[]} days @param {Id[]} cycle */
export function suitsDays({ frequency = 1, day_patterns: patterns }, days, cycle) {
  if (patterns) return patterns.some((pattern) => pattern.length === days.length && pattern.every((day) => days.includes(day)));
  const places = days.map((day) => cycle.indexOf(day ?? "")).sort((a, b) => a - b);
  const gaps = places.map((place, i) => (places[i + 1] ?? places[0] + cycle.length) - place);
  return days.length === frequency && Math.max(...gaps) - Math.min(...gaps) <= 1;
}
