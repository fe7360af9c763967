/** From the address to its view. Each view gets a signal that ends it. */
import { showBook } from "./book/book.js";
import { showComparison } from "./compare.js";
import { find, make } from "./dom.js";
import { showJobs } from "./jobs.js";
import { stateFromJob } from "./project/planning.js";
import { Project } from "./project/project.js";
import { keep, listProjects, openProject } from "./project/storage.js";
import { about, askForKey, hasCode, service, showError } from "./service.js";
import { showStart } from "./start.js";
import { Workbench } from "./workbench/workbench.js";

let view = new AbortController();
/** @type {Workbench | undefined} */
let bench;

/** @param {AbortSignal} signal @param {string} id @param {string} step */
async function showWorkbench(signal, id, step) {
  const [project, catalogue] = await Promise.all([openProject(id), service.solvers({ signal })]);
  signal.throwIfAborted();
  bench = new Workbench(project, catalogue, signal);
  bench.open(step);
}

/** Goes to the project that has the job, or makes one. @param {AbortSignal} signal @param {string} job @param {string} [part] */
async function openJob(signal, job, part = "") {
  const { id } = (await listProjects()).find(({ jobs }) => jobs.includes(job)) ?? keep(new Project(await stateFromJob(job, signal)));
  signal.throwIfAborted();
  location.replace(`#/plans/${id}/${{ replan: "work", sheets: "hand-out" }[part] ?? "plan"}`);
}

const WORKBENCH = /^#\/plans\/(\w+)\/([\w-]+)$/;

/** @type {[RegExp, (signal: AbortSignal, ...parts: string[]) => unknown][]} */
const VIEWS = [
  [WORKBENCH, showWorkbench],
  [/^#\/books\/(\w+)(\?.*)?$/, async (signal, id, query) => showBook(await openProject(id), new URLSearchParams(query), signal)],
  [/^#\/jobs$/, showJobs],
  [/^#\/jobs\/(\w+)(?:\/(replan|sheets))?$/, openJob],
  [/^#\/compare\/(\w+)\/(\w+)$/, showComparison],
  [/^/, showStart],
];

/** @returns {Promise<void>} */
async function navigate() {
  const [, id, step] = WORKBENCH.exec(location.hash) ?? [];
  // The map stays as it is from one step to the next.
  if (bench && bench.project.id === id) return bench.open(step);
  view.abort();
  bench = undefined;
  const { signal } = (view = new AbortController());
  const [pattern, show] = VIEWS.find(([own]) => own.test(location.hash)) ?? VIEWS[0];
  find("#view").replaceChildren(make("p", { className: "page muted" }, "Loading…"));
  try {
    await show(signal, ...(pattern.exec(location.hash) ?? []).slice(1));
  } catch (error) {
    if (signal.aborted) return;
    if (hasCode(error, "unauthorized")) return askForKey().then(navigate);
    const message = make("div", { className: "error", role: "alert" });
    showError(message, error);
    find("#view").replaceChildren(make("div", { className: "page" }, make("h1", {}, "This cannot be shown"), message, make("a", { href: "#/" }, "See your plans")));
  }
}

if (about.needs_key && !service.key) await askForKey();
addEventListener("hashchange", navigate);
navigate();
