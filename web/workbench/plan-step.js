/** The step "Plan": the search's options, its progress, and the totals. */
import { button, details, make, note, pair, warningList } from "../dom.js";
import { choiceField, parameterField, textField } from "../fields.js";
import { amount } from "../notations.js";
import { isServed } from "../project/edits.js";
import { startJob, usualChangeCost, usualSeconds } from "../project/planning.js";
import { isRunning } from "../project/project.js";
import { whenRead } from "../project/reading.js";
import { service } from "../service.js";
import { sentence, STATES } from "../words.js";
import { curveOf } from "./curve.js";
import { pointAt } from "./faults.js";
import { hasFinalPlan, planNotice, planView } from "./plan-view.js";
import { totalsOf } from "./totals.js";

/** @import { Options } from "../client/model.js" */
/** @import { Step, Workbench } from "./workbench.js" */

/** @type {(keyof Options)[]} */
const MORE_OPTIONS = ["objective", "seed", "max_iterations", "threads", "replicas", "bound", "gap_limit"];

/** @param {Workbench} bench */
const secondsFor = ({ project }) => usualSeconds([...project.network.features.values()].filter(isServed).length);

/** @param {Workbench} bench @param {boolean} keepsPlan Whether to start from the present routes. */
export function planRoutes(bench, keepsPlan) {
  // Text that could not be read would be left out of the plan.
  const unreadable = document.querySelector("input:invalid[aria-invalid]");
  if (unreadable instanceof HTMLElement) return unreadable.focus();
  return bench.attempt("Sending the plan…", async () => {
    await whenRead(bench.project);
    const { report, depots, job } = bench.state;
    if (report?.faults.length) return pointAt(bench, report.faults);
    if (depots.length === 0) {
      bench.open("map");
      throw new Error("there is no depot yet; click the map where the vehicles start");
    }
    await startJob(bench.project, { seconds: secondsFor(bench), keepsPlan }, bench.signal);
    if (job && isRunning(job)) await service.cancel(job.id);
    bench.open("plan");
    if (!keepsPlan) bench.map.fit(bench.project.plannedNetwork.bulk);
  });
}

/** @param {Workbench} bench */
function progressOf({ project, state: { job } }) {
  if (!job) return [];
  const bar = make("progress", { max: 1, ariaLabel: "Progress" });
  if (job.status === "running" && job.limit) bar.value = job.elapsed / job.limit;
  return [isRunning(job) && bar, job.error && make("p", { className: "error" }, sentence(job.error)), curveOf(job, project.plannedUnits)];
}

/** @param {Workbench} bench */
function optionsForm(bench) {
  const { project, catalogue: { solvers, options: described }, state: { options, plan } } = bench;
  const set = (/** @type {Options} */ given) => project.change("an option", { options: { ...project.state.options, ...given } });
  const solver = solvers.find(({ name }) => name === options.solver) ?? solvers[0];
  const setParameter = (/** @type {string} */ name, /** @type {unknown} */ value) =>
    set({ params: /** @type {Options["params"]} */ ({ ...project.state.options.params, [name]: value }) });
  /** @param {"time_limit" | "compactness" | "balance" | "change_cost"} name @param {string} label @param {unknown} usual @param {string} [help] */
  const field = (name, label, usual, help) => textField({ name, label, empty: String(usual), help }, amount(), options[name], (value) => set({ [name]: value }));
  return [
    pair(
      field("compactness", "Compact zones (0 to 1)", 0, "Each crew keeps to its own part of town."),
      field("balance", "Even days (0 to 1)", 0, "Routes and days last about equally long."),
      field("time_limit", "Search for (seconds)", secondsFor(bench)),
      plan && hasFinalPlan(bench) && field("change_cost", "Re-plan: cost of a change", usualChangeCost(plan), "A street leaves its route only to save more.")),
    details("more", "More settings", pair(
      choiceField({ name: "solver", label: "Solver" }, solvers.map(({ name }) => [name]), solver.name, (name) => set({ solver: name, params: undefined })),
      ...MORE_OPTIONS.flatMap((name) => described.filter((option) => option.name === name)
        .map((option) => parameterField(option, name, options[name], (value) => set({ [name]: value }))))),
    note(solver.summary),
    pair(...solver.params.map((own) => parameterField(own, `params/${own.name}`, options.params?.[own.name], (value) => setParameter(own.name, value))))),
  ];
}

/** @param {Workbench} bench */
function buttonsOf(bench) {
  const { job, plan } = bench.state;
  if (job && isRunning(job)) return [button("Stop and keep the best", () => bench.attempt("Stopping…", () => service.cancel(job.id, { signal: bench.signal })))];
  if (!plan) return [button("Plan routes", () => planRoutes(bench, false), { className: "primary" })];
  return [button("Plan afresh", () => planRoutes(bench, false)), button("Re-plan", () => planRoutes(bench, true)), Object.assign(bench.nextButton("adjust"), { className: "primary" })];
}

/** @param {Workbench} bench @returns {Step} */
export function planStep(bench) {
  const { regions, project } = bench;
  const stateText = () => {
    const { job } = bench.state;
    return job ? `${STATES[job.status]}${isRunning(job) ? "…" : ` after ${job.elapsed.toFixed(1)} s`}` : "";
  };
  return {
    ...planView(bench),
    panel: [
      planNotice(bench),
      Object.assign(regions.add(() => [stateText()], () => [stateText()]), { id: "state", role: "status" }),
      regions.add(() => [bench.state.job], () => progressOf(bench)),
      regions.add(() => [bench.state.plan], () => (bench.state.plan ? [totalsOf(bench.state.plan, project.plannedUnits), warningList(bench.state.plan.warnings)] : [])),
      make("h2", {}, "The search"),
      regions.add(() => [bench.state.options, hasFinalPlan(bench)], () => optionsForm(bench)),
    ],
    footer: [regions.add(() => [bench.state.job?.id, isRunning(bench.state.job), hasFinalPlan(bench)], () => buttonsOf(bench))],
  };
}
