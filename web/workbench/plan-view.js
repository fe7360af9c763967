/** What the steps with a plan share: its marks, and the choice of a day or a route. */
import { make, note } from "../dom.js";
import { groundMarks, placeMarks, planMarks, routeMarks, unservedMarks, walkOf } from "../map/marks.js";
import { isRunning } from "../project/project.js";
import { routeColour } from "../words.js";

/** @import { Route } from "../client/model.js" */
/** @import { Mark } from "../map/trace.js" */
/** @import { Step, Workbench } from "./workbench.js" */

/** @param {Workbench} bench */
export const chosenRoute = ({ state, shown }) => state.plan?.routes.find(({ id }) => id === shown.route);

/** @param {Workbench} bench */
export const routesOfDay = ({ state, shown }) => state.plan?.routes.filter(({ day }) => day === (shown.day ?? day)) ?? [];

/** @param {Workbench} bench */
export function shownRoutes(bench) {
  const chosen = chosenRoute(bench);
  return chosen ? [chosen] : routesOfDay(bench);
}

/** A whole week has a colour for each day, and one day a colour for each route. @param {Workbench} bench @param {Route} route */
export function colourOf(bench, route) {
  const days = bench.project.plannedNetwork.instance.days ?? [];
  return routeColour(days.length > 1 && !bench.shown.day ? days.indexOf(route.day ?? "") : routesOfDay(bench).indexOf(route));
}

/** Shows a day or a route, and moves the map to its work. @param {Workbench} bench @param {Workbench["shown"]} shown */
export function choose(bench, shown) {
  bench.show(shown);
  const walks = shownRoutes(bench).map((route) => walkOf(bench.project.plannedNetwork, route));
  bench.map.fit(walks.flatMap(({ served, stops }) => [...served, ...stops]));
}

/** @param {Workbench} bench @param {Mark[]} under What lies between the streets and the routes. */
export function marksOfPlan(bench, under = []) {
  const { plan } = bench.state;
  const network = networkOf(bench);
  const isWhole = !bench.shown.day && !chosenRoute(bench);
  const routes = !plan ? [] : isWhole
    ? [...unservedMarks(network, plan.unserved), ...planMarks(network, plan.routes)]
    : routeMarks(network, shownRoutes(bench), (route) => colourOf(bench, route));
  return [...groundMarks(network.links), ...under, ...routes, ...placeMarks(network, bench.state.planned?.instance ?? bench.state)];
}

/** @param {Workbench} bench */
const networkOf = ({ project }) => (project.state.planned ? project.plannedNetwork : project.network);

/** @param {Workbench} bench */
export const hasFinalPlan = ({ state }) => Boolean(state.plan) && !isRunning(state.job);

/** Says so while the plan is missing, still changing, or older than the set-up. @param {Workbench} bench */
export function planNotice(bench) {
  const isOld = () => Boolean(bench.state.plan) && bench.state.job?.revision !== bench.state.revision;
  return bench.regions.add(() => [hasFinalPlan(bench), isRunning(bench.state.job), isOld()], () => [
    !hasFinalPlan(bench) && bench.stepName !== "plan"
      && note(isRunning(bench.state.job) ? "The routes are still changing. " : "There are no routes yet. ", make("a", { href: bench.addressOf("plan") }, "Go to Plan.")),
    isOld() && make("p", { className: "notice" }, "The set-up has changed since these routes were planned. Re-plan to bring them up to date."),
  ]);
}

/** @param {Workbench} bench @returns {Omit<Step, "panel">} */
export const planView = (bench) => ({
  network: () => networkOf(bench),
  inputs: () => [bench.state.plan, bench.shown],
  marks: () => marksOfPlan(bench),
  hint: () => {
    if (!bench.state.plan) return "";
    const isWeek = (networkOf(bench).instance.days?.length ?? 0) > 1 && !bench.shown.day && !chosenRoute(bench);
    return `${isWeek ? "A colour is a day, and grey is several." : "Solid is served, and dashed only driven."}${bench.state.plan.unserved.length && !bench.shown.day && !chosenRoute(bench) ? " Yellow is unserved." : ""}`;
  },
});
