/** One job: its progress while it runs, and then its downloads. */
import { hasEnded } from "./client/arcroute.js";
import { Curve } from "./curve.js";
import { control, find, findAll, make, showView } from "./dom.js";
import { Network } from "./network.js";
import { Result } from "./result.js";
import { sentence, service, showError } from "./service.js";
import { routeLabel, STATES } from "./words.js";

/** @import { Format, Job } from "./client/model.js" */

/** @param {Job} job */
function showProgress(job) {
  const bar = /** @type {HTMLProgressElement} */ (find("#progress"));
  const ended = hasEnded(job);
  const state = `${STATES[job.status]}${ended ? ` after ${job.progress.elapsed.toFixed(1)} s` : "…"}`;
  if (find("#state").textContent !== state) find("#state").textContent = state;
  find("#stop").hidden = bar.hidden = ended;
  if (job.status === "running" && job.time_limit) bar.value = job.progress.elapsed / job.time_limit;
  if (job.error) find("#errors").textContent = sentence(job.error);
}

/** @param {string} id @param {string} name @param {Result} result @param {AbortSignal} signal */
function offerDownloads(id, name, result, signal) {
  for (const button of findAll("[data-format]")) {
    const format = /** @type {Format} */ (button.dataset.format);
    const listsAddresses = format === "addresses";
    button.hidden = listsAddresses ? !result.network.instance.addresses : "earth" in button.dataset && !result.network.onEarth;
    button.onclick = async () => {
      const route = result.chosen === null ? undefined : result.chosen + 1;
      const day = route ? undefined : result.day;
      const part = route && result.solution ? `route ${routeLabel(result.solution.routes[route - 1], route - 1)}` : day;
      button.closest("details")?.removeAttribute("open");
      find(".menu summary").focus();
      try {
        const href = URL.createObjectURL(await service.download(id, { format, route, day, split_tracks: "split" in button.dataset }, { signal }));
        make("a", { href, download: `${name}${part ? ` ${part}` : ""}${listsAddresses ? " addresses.csv" : `.${format}`}` }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60000);
      } catch (error) {
        showError(find("#errors"), error);
      }
    };
  }
}

/**
 * Fetches the plan again whenever it has changed. A large one rests for twice as long as it took to show.
 * @param {string} id @param {Result} result @param {AbortSignal} signal @returns {(job: Job) => void}
 */
function follower(id, result, signal) {
  let [wanted, shown, busy] = ["", "", false];
  const catchUp = async () => {
    busy = true;
    while (shown !== wanted && !signal.aborted) {
      const [began, fetched] = [performance.now(), wanted];
      try {
        result.show(await service.solution(id, { signal }));
      } catch (error) {
        if (!signal.aborted && /** @type {{code?: string}} */ (error).code !== "no_solution") showError(find("#errors"), error);
      }
      shown = fetched;
      await new Promise((resolve) => setTimeout(resolve, Math.max(2 * (performance.now() - began), 300)));
    }
    busy = false;
  };
  return (job) => {
    const cost = job.progress.best_cost;
    if (cost !== null && (hasEnded(job) || cost !== result.solution?.cost)) wanted = `${job.status} ${job.progress.elapsed}`;
    if (!busy) catchUp();
  };
}

/** @param {AbortSignal} signal @param {string} id */
export async function showJob(signal, id) {
  const network = await Network.of(await service.instance(id, { signal }), signal);
  const name = network.instance.name ?? "Plan";
  showView("job", name);
  find("#title").textContent = name;
  find("#print").setAttribute("href", `#/jobs/${id}/sheets`);
  find("#replan").setAttribute("href", `#/jobs/${id}/replan`);
  control("#stop").onclick = () => service.cancel(id, { signal }).catch((error) => signal.aborted || showError(find("#errors"), error));
  const result = new Result(network, signal);
  const curve = new Curve(find("#curve"), id);
  const follow = follower(id, result, signal);
  offerDownloads(id, name, result, signal);
  for await (const job of service.progress(id, { signal })) {
    showProgress(job);
    curve.add(job);
    follow(job);
  }
}
