/** The print view: a book for each route that is chosen. */
import { control, find, showView } from "../dom.js";
import { driverLinksFor } from "../project/driver-links.js";
import { storePlan } from "../project/planning.js";
import { service, showError } from "../service.js";
import { counted, routeTitle } from "../words.js";
import { stretchesIn } from "./directions.js";
import { pagesOf, stretchesFromSteps } from "./pages.js";

/** @import { Route } from "../client/model.js" */
/** @import { Project } from "../project/project.js" */

/** With more, the view begins with one route, since all of them take a while. */
const MOST_AT_FIRST = 12;

/** @param {Project} project @param {string} job @param {Route[]} routes @param {AbortSignal} signal */
async function fillPages(project, job, routes, signal) {
  const { plannedNetwork: network, plannedUnits: units, state: { name, plan, linkDays } } = project;
  const [pages, status, print] = [find("#pages"), find("#book-status"), control("#print")];
  const positions = routes.map((route) => (plan?.routes.findIndex(({ id }) => id === route.id) ?? 0) + 1);
  pages.replaceChildren();
  print.disabled = true;
  const links = network.onEarth && linkDays !== 0 ? await driverLinksFor(project, job, positions, signal) : [];
  for (const [i, route] of routes.entries()) {
    status.textContent = `Drawing book ${i + 1} of ${routes.length}…`;
    const stretches = network.onEarth
      ? stretchesIn(JSON.parse(await (await service.download(job, { format: "geojson", route: positions[i] }, { signal })).text()))
      : stretchesFromSteps(network, route);
    signal.throwIfAborted();
    pages.append(pagesOf({ name, network, units, route, stretches, link: links[i] }));
  }
  status.textContent = `${counted(routes.length, "book")}, ready to print.`;
  print.disabled = false;
}

/** @param {Project} project @param {URLSearchParams} query The day and the route to begin with. @param {AbortSignal} signal */
export async function showBook(project, query, signal) {
  const job = await storePlan(project, signal);
  const routes = project.state.plan?.routes ?? [];
  showView("book", `${project.state.name}, route book`);
  const [day, which] = [control("#day"), control("#which")];
  const ofDay = () => routes.filter((route) => !day.value || route.day === day.value);
  let drawing = new AbortController();
  const fill = () => {
    drawing.abort();
    drawing = new AbortController();
    fillPages(project, job, ofDay().filter(({ id }) => !which.value || id === which.value), drawing.signal).catch((error) => signal.aborted || showError(find("#errors"), error));
  };
  const offerRoutes = (/** @type {string | null} */ id) => {
    which.replaceChildren(new Option("All", ""), ...ofDay().map((route) => new Option(routeTitle(route), route.id)));
    which.value = id ?? (ofDay().length > MOST_AT_FIRST ? ofDay()[0].id ?? "" : "");
    fill();
  };
  signal.addEventListener("abort", () => drawing.abort());
  day.append(...[...new Set(routes.flatMap((route) => route.day ?? []))].map((name) => new Option(name, name)));
  day.value = query.get("day") ?? "";
  day.onchange = () => offerRoutes(null);
  which.onchange = fill;
  find("#day-label").hidden = !project.plannedNetwork.instance.days;
  find("#print").onclick = () => print();
  find("#back").setAttribute("href", `#/plans/${project.id}/hand-out`);
  offerRoutes(query.get("route"));
}
