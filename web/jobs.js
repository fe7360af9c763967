/** The list of jobs. */
import { hasEnded } from "./client/arcroute.js";
import { control, find, findAll, make, showView } from "./dom.js";
import { service, showError } from "./service.js";
import { number, STATES } from "./words.js";

/** @import { Job } from "./client/model.js" */

const REFRESH_MILLISECONDS = 1500;

const ticked = () => findAll("tbody :checked").map((box) => /** @type {HTMLInputElement} */ (box).value);

/** @param {HTMLTableRowElement} row @param {Job} job */
function fill(row, { status, progress: { best_cost: cost } }) {
  row.cells[2].textContent = STATES[status];
  row.cells[4].textContent = cost === null ? "" : number(cost);
  /** @type {HTMLInputElement} */ (find("input", row)).disabled = cost === null;
}

/** @param {Job} job @param {AbortSignal} signal */
function rowFor(job, signal) {
  const name = job.name ?? `Job ${job.id.slice(0, 8)}`;
  const onclick = () => confirm(`Delete ${name} and its routes?`) && service.remove(job.id, { signal })
    .then(() => row.remove(), (error) => signal.aborted || showError(find("#errors"), error));
  const row = make("tr", {},
    make("td", {}, make("input", { type: "checkbox", value: job.id, ariaLabel: `Compare ${name}` })),
    make("td", {}, make("a", { href: `#/jobs/${job.id}` }, name)),
    make("td"),
    make("td", { className: "wide" }, job.solver),
    make("td"),
    make("td", { className: "wide" }, new Date(job.created_at).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })),
    make("td", {}, make("button", { className: "link", ariaLabel: `Delete ${name}`, onclick }, "Delete")));
  row.dataset.id = job.id;
  fill(row, job);
  return row;
}

/** @param {AbortSignal} signal */
export async function showJobs(signal) {
  let page = await service.jobs({}, { signal });
  let newest = page.jobs;
  showView("jobs", "Jobs");
  const body = find("tbody");
  const addPage = () => {
    body.append(...page.jobs.map((job) => rowFor(job, signal)));
    find("#older").hidden = !page.next;
  };
  addPage();
  find("#none").hidden = newest.length > 0;
  find("#older").onclick = async () => {
    find("#older").hidden = true;
    page = await service.jobs({ cursor: page.next ?? undefined });
    if (!signal.aborted) addPage();
  };
  body.onchange = () => { control("#compare").disabled = ticked().length !== 2; };
  control("#compare").onclick = () => { location.hash = `#/compare/${ticked().reverse().join("/")}`; };
  while (!newest.every(hasEnded)) {
    await new Promise((resolve) => setTimeout(resolve, REFRESH_MILLISECONDS));
    newest = (await service.jobs({}, { signal })).jobs;
    for (const job of newest) {
      const row = body.querySelector(`[data-id="${job.id}"]`);
      if (row instanceof HTMLTableRowElement) fill(row, job);
    }
  }
}
