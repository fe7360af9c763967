/** The tables of days and of routes, in which routes are chosen, locked and renamed. */
import { actions, button, make, note, swatch, table } from "../dom.js";
import { textField } from "../fields.js";
import { TEXT } from "../notations.js";
import { routeColour, routeFacts, routeTitle } from "../words.js";
import { choose, chosenRoute, colourOf, routesOfDay } from "./plan-view.js";
import { sumOf } from "./totals.js";

/** @import { Route } from "../client/model.js" */
/** @import { Units } from "../units.js" */
/** @import { Workbench } from "./workbench.js" */

/** @param {Route} route */
export const firstLoad = (route) => [route.load].flat()[0] ?? 0;

/** @param {Route[]} routes @param {Units} units */
const figuresOf = (routes, units) => [
  units.duration(sumOf(routes, (route) => route.duration)),
  units.load(sumOf(routes, firstLoad)),
  units.cost(sumOf(routes, (route) => route.cost)),
];

/** @param {string} name @param {string} title @param {string} colour @param {boolean} isChosen @param {() => void} onclick */
const chooser = (name, title, colour, isChosen, onclick) =>
  make("button", { type: "button", name, className: "chooser", ariaPressed: String(isChosen), onclick }, swatch(colour), title);

/** @param {Workbench} bench @param {Route} route */
export function routeChooser(bench, route) {
  const isChosen = route.id === bench.shown.route;
  return chooser(`route ${route.id}`, routeTitle(route), colourOf(bench, route), isChosen, () => choose(bench, { day: bench.shown.day, route: isChosen ? undefined : route.id }));
}

/** @param {Workbench} bench @param {string} action @param {Route[]} routes @param {Partial<Route>} fields */
function changeRoutes({ project }, action, routes, fields) {
  const { plan, storedAs } = project.state;
  const changed = plan?.routes.map((route) => (routes.some(({ id }) => id === route.id) ? { ...route, ...fields } : route));
  // A lock is in nothing that is handed out, so the stored plan still holds.
  if (plan && changed) project.change(action, { plan: { ...plan, routes: changed }, storedAs: "locked" in fields ? storedAs : undefined });
}

/** @param {Workbench} bench */
export function dayTable(bench) {
  const { project: { plannedNetwork, plannedUnits }, state: { plan }, shown } = bench;
  const days = (plannedNetwork.instance.days ?? []).map(String);
  return plan && days.length > 0 && Object.assign(table("Choose a day to see it alone", ["Day", "Time", "Load", "Cost", "Routes"], days.map((day, i) => {
    const routes = plan.routes.filter((route) => route.day === day);
    const onclick = () => choose(bench, { day: day === shown.day ? undefined : day });
    return [chooser(`day ${day}`, day, shown.day ? "transparent" : routeColour(i), day === shown.day, onclick), ...figuresOf(routes, plannedUnits), String(routes.length)];
  })), { id: "days" });
}

/** @param {Workbench} bench */
export function routeTable(bench) {
  const routes = routesOfDay(bench);
  const lock = (/** @type {Route} */ route) => make("input", {
    type: "checkbox", name: `lock ${route.id}`, ariaLabel: `Lock ${routeTitle(route)}`, checked: route.locked ?? false,
    onchange: () => changeRoutes(bench, route.locked ? "unlocking" : "locking", [route], { locked: !route.locked }),
  });
  return [
    Object.assign(table("Choose a route to see, play or rename it", ["Route", "Time", "Load", "Cost", "Lock"],
      routes.map((route) => [routeChooser(bench, route), ...figuresOf([route], bench.project.plannedUnits), lock(route)])), { id: "routes" }),
    actions(...[true, false].map((locked) => button(locked ? "Lock all" : "Unlock all", () => changeRoutes(bench, "the locks", routes, { locked }), { className: "link" }))),
  ];
}

/** @param {Workbench} bench */
export function routeCard(bench) {
  const route = chosenRoute(bench);
  return route && make("fieldset", {}, make("legend", {}, `Route ${route.id}`),
    textField({ name: "route name", label: "Its name", empty: "none" }, TEXT, route.name, (name) => changeRoutes(bench, "renaming", [route], { name })),
    Object.assign(note(routeFacts(route, bench.project.plannedUnits)), { id: "facts" }));
}
