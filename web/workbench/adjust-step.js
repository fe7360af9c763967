/** The step "Adjust": moving streets by hand, locking routes, and seeing what has changed. */
import { button, details, find, make, note, table } from "../dom.js";
import { checkField, choiceField } from "../fields.js";
import { featureMarks } from "../map/marks.js";
import { keyOf } from "../map/network.js";
import { planAfter } from "../project/move.js";
import { changedBetween, visitsOf } from "../project/visits.js";
import { counted, routeTitle } from "../words.js";
import { finder } from "./finder.js";
import { planRoutes } from "./plan-step.js";
import { chosenRoute, hasFinalPlan, marksOfPlan, planNotice, planView } from "./plan-view.js";
import { Player } from "./player.js";
import { dayTable, firstLoad, routeCard, routeTable } from "./route-table.js";
import { selectedIn, selectionMarks, selectionTitle, Selector } from "./selection.js";
import { timeline } from "./timeline.js";
import { comparisonOf, difference, totalsOf } from "./totals.js";
import { unservedList } from "./unserved.js";

/** @import { Route } from "../client/model.js" */
/** @import { Feature } from "../map/network.js" */
/** @import { Destination } from "../project/move.js" */
/** @import { Plan } from "../project/project.js" */
/** @import { Units } from "../units.js" */
/** @import { Step, Workbench } from "./workbench.js" */

const MOST_NAMED = 4;

/** The work that the map shows. @param {Workbench} bench @param {Feature} feature */
function isShown(bench, { key }) {
  const { state: { plan }, shown: { day } } = bench;
  const [visits, chosen] = [plan && visitsOf(plan).get(key), chosenRoute(bench)];
  if (!visits) return !day && !chosen && Boolean(plan?.unserved.some((entry) => keyOf(entry) === key));
  return visits.some(({ route }) => route === (chosen ?? route) && route.day === (day ?? route.day));
}

/** @param {Workbench} bench @param {Plan} plan @returns {[Destination, string][]} */
function destinationsIn({ project }, plan) {
  const days = project.plannedNetwork.instance.days?.map(String);
  return /** @type {[Destination, string][]} */ ([
    ...(days ?? []).map((day) => [{ day }, `Any route on ${day}`]),
    ...plan.routes.filter(({ locked }) => !locked).map((route) => [{ route: route.id }, routeTitle(route)]),
    ...(days ?? [undefined]).map((day) => [{ day, isNew: true }, day ? `A new route on ${day}` : "A new route"]),
  ]);
}

/** @param {Workbench} bench @param {Plan} plan @param {Feature[]} features @param {Destination} destination */
const move = (bench, plan, features, destination) => bench.attempt("Moving…", async () => {
  const { project, signal } = bench;
  const shownDay = chosenRoute(bench)?.day ?? bench.shown.day;
  const [place, units] = [find("#preview"), project.plannedUnits];
  const preview = (/** @type {Route[]} */ routes) => place.replaceChildren(changedRoutes(plan, { routes }, units) || "", note("Checking the whole plan…"));
  const after = await planAfter({ network: project.plannedNetwork, units, plan, features, shownDay, preview, signal }, destination).finally(() => place.replaceChildren());
  if (project.state.plan !== plan) throw new Error("the routes changed in the meantime, so nothing was moved");
  bench.selection = new Set();
  project.change("the move", { plan: after, earlier: plan, storedAs: undefined });
});

/** @param {Workbench} bench @param {Selector} selector */
function moveForm(bench, selector) {
  const { plan } = bench.state;
  const features = selectedIn(bench.project.plannedNetwork, bench.selection).filter((feature) => isShown(bench, feature));
  if (!plan || !hasFinalPlan(bench) || features.length === 0) return undefined;
  const routes = [...new Set(features.flatMap(({ key }) => visitsOf(plan).get(key) ?? []).map(({ route }) => route))];
  const destinations = destinationsIn(bench, plan);
  const choice = choiceField({ name: "destination", label: "Move to" }, destinations.map(([, words], i) => [String(i), words]), "0", () => {});
  const onclick = () => move(bench, plan, features, destinations[Number(choice.querySelector("select")?.value)][0]);
  return make("fieldset", { id: "move" }, make("legend", {}, selectionTitle(features)),
    note(routes.length > MOST_NAMED ? `Now in ${counted(routes.length, "route")}.` : routes.length ? `Now in ${routes.map(routeTitle).join("; ")}.` : "Now unserved."),
    make("div", { className: "with-button" }, choice, button("Move", onclick, { className: "primary" })), make("div", { id: "preview" }), selector.buttons());
}

/** @param {Plan} before @param {Pick<Plan, "routes">} after @param {Units} units */
function changedRoutes(before, after, units) {
  /** @type {[(route: Route) => number, (value: number) => string][]} */
  const figures = [[(own) => own.duration, (value) => units.duration(value)], [firstLoad, (value) => units.load(value)], [(own) => own.cost, (value) => units.cost(value)]];
  const rows = [...new Map([...before.routes, ...after.routes].map((route) => [route.id, route])).values()].flatMap((route) => {
    const pairs = figures.map(([read]) => [before, after].map(({ routes }) => routes.filter(({ id }) => id === route.id).map(read)[0] ?? 0));
    const changes = pairs.map(([old, fresh], i) => difference(old, fresh, figures[i][1]));
    return changes.some(Boolean) ? [[routeTitle(route), ...changes.map((change, i) => make("span", {}, figures[i][1](pairs[i][1]), make("small", {}, change)))]] : [];
  });
  return rows.length > 0 && table("The routes that changed", ["Route", "Time", "Load", "Cost"], rows);
}

/** @param {Workbench} bench @param {HTMLElement} highlight */
function changes({ project: { plannedUnits: units }, state: { earlier, plan } }, highlight) {
  if (!earlier || !plan) return undefined;
  const summary = `What changed: ${counted(changedBetween(earlier, plan).length, "task")} moved, cost ${difference(earlier.cost, plan.cost, (cost) => units.cost(cost)) || "the same"}`;
  return Object.assign(details("changes", summary, changedRoutes(earlier, plan, units), highlight,
    details("changed-totals", "The totals before and after", comparisonOf("Totals", ["Before", "Now"], [earlier, plan], units))), { open: true, className: "card" });
}

/** @param {Workbench} bench @returns {Step} */
export function adjustStep(bench) {
  const { regions, project } = bench;
  const selector = new Selector(bench, () => project.plannedNetwork, (feature) => isShown(bench, feature));
  const [view, player] = [planView(bench), new Player(bench)];
  let highlights = false;
  const highlight = checkField({ name: "highlight", label: "Mark what moved on the map" }, highlights, (checked) => {
    highlights = checked;
    bench.update();
  });
  const moved = () => {
    const { earlier, plan } = bench.state;
    return highlights && earlier && plan ? selectedIn(project.plannedNetwork, new Set(changedBetween(earlier, plan))) : [];
  };
  const ofPlan = (/** @type {Parameters<typeof regions.add>[1]} */ build, /** @type {() => unknown[]} */ more = () => []) =>
    regions.add(() => [bench.state.plan, hasFinalPlan(bench), ...more()], () => (hasFinalPlan(bench) ? build() : []));
  return {
    ...view,
    inputs: () => [...view.inputs(), bench.selection, highlights],
    marks: () => marksOfPlan(bench, [...featureMarks(moved(), "#1b2630", 8), ...selectionMarks(view.network(), bench.selection)]),
    pick: selector.pick,
    enclose: selector.enclose,
    panel: [
      planNotice(bench),
      ofPlan(() => [moveForm(bench, selector)], () => [bench.selection, bench.shown]),
      Object.assign(ofPlan(() => [changes(bench, highlight)]), { ariaLive: "polite" }),
      ofPlan(() => [bench.state.plan && totalsOf(bench.state.plan, project.plannedUnits), ...unservedList(bench)]),
      selector.region(),
      ...finder(bench),
      ofPlan(() => [routeCard(bench)], () => [bench.shown]),
      ofPlan(() => [dayTable(bench), ...routeTable(bench)], () => [bench.shown]),
    ],
    drawer: [regions.add(() => [chosenRoute(bench)?.steps], () => [player.show(chosenRoute(bench))]), ofPlan(() => [timeline(bench)], () => [bench.shown])],
    footer: [regions.add(() => [hasFinalPlan(bench)], () => (hasFinalPlan(bench)
      ? [button("Re-plan the rest", () => planRoutes(bench, true)), Object.assign(bench.nextButton("hand-out"), { className: "primary" })] : []))],
  };
}
