/** From the address to its view. Each view gets a signal that ends it. */
import { showComparison } from "./compare.js";
import { find, make } from "./dom.js";
import { showEditor, showReplan } from "./editor.js";
import { showJob } from "./job.js";
import { showJobs } from "./jobs.js";
import { about, askForKey, lacksKey, service, showError } from "./service.js";
import { showSheets } from "./sheets.js";
import { showStart } from "./start.js";

/** @type {[RegExp, (signal: AbortSignal, ...ids: string[]) => unknown][]} */
const VIEWS = [
  [/^#\/plan$/, showEditor],
  [/^#\/jobs$/, showJobs],
  [/^#\/jobs\/(\w+)$/, showJob],
  [/^#\/jobs\/(\w+)\/replan$/, showReplan],
  [/^#\/jobs\/(\w+)\/sheets$/, showSheets],
  [/^#\/compare\/(\w+)\/(\w+)$/, showComparison],
  [/^/, showStart],
];

let view = new AbortController();

/** @returns {Promise<void>} */
async function navigate() {
  view.abort();
  const { signal } = (view = new AbortController());
  const [pattern, show] = VIEWS.find(([own]) => own.test(location.hash)) ?? VIEWS[0];
  find("#view").replaceChildren(make("p", { className: "page muted" }, "Loading…"));
  try {
    await show(signal, ...(pattern.exec(location.hash) ?? []).slice(1));
  } catch (error) {
    if (signal.aborted) return;
    if (lacksKey(error)) return askForKey().then(navigate);
    const message = make("div", { className: "error", role: "alert" });
    showError(message, error);
    find("#view").replaceChildren(make("div", { className: "page" }, make("h1", {}, "This cannot be shown"), message, make("a", { href: "#/jobs" }, "See all jobs")));
  }
}

if (about.needs_key && !service.key) await askForKey();
addEventListener("hashchange", navigate);
navigate();
