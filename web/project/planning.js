/** A project's jobs: starting one, following it, and storing a plan that was adjusted by hand. */
import { hasEnded } from "../client/arcroute.js";
import { isWork } from "../map/network.js";
import { drawableOf, faultsOf, hasCode, service } from "../service.js";
import { instanceOf } from "./instance.js";
import { blankState, isRunning } from "./project.js";
import { setupIn } from "./reading.js";

/** @import { Job, Solution } from "../client/model.js" */
/** @import { JobState, Plan, Project, State } from "./project.js" */

const MOST_CURVE_POINTS = 500;
const TASKS_A_SECOND = 500;

/** A solution that an earlier version stored has no ids. @param {Solution} solution @returns {Plan} */
export const planOf = ({ cost, routes, unserved, warnings, gap }) =>
  ({ cost, unserved, warnings, gap, routes: routes.map((route, i) => ({ ...route, id: route.id ?? String(i + 1) })) });

/** A town needs longer than a village. @param {number} tasks */
export const usualSeconds = (tasks) => Math.min(Math.max(Math.ceil(tasks / TASKS_A_SECOND), 10), 120);

/** With half the mean cost of a task, a street moves only where that clearly pays. @param {Plan} plan */
export const usualChangeCost = ({ cost, routes }) =>
  Number((cost / 2 / (routes.reduce((sum, { steps }) => sum + steps.filter(isWork).length, 0) || 1)).toPrecision(2));

/** @param {Project} project @param {{seconds: number, keepsPlan: boolean}} how @param {AbortSignal} signal */
export async function startJob(project, { seconds, keepsPlan }, signal) {
  const { state } = project;
  const earlier = keepsPlan ? state.plan : undefined;
  const { id } = await service.submit(instanceOf(state), {
    ...state.options,
    time_limit: state.options.time_limit ?? (state.options.max_iterations === undefined ? seconds : undefined),
    start_from: earlier && { routes: earlier.routes },
    change_cost: earlier && (state.options.change_cost ?? usualChangeCost(earlier)),
  }, { signal });
  const planned = await drawableOf(await service.instance(id, { signal }), signal);
  const job = { id, revision: state.revision, status: /** @type {const} */ ("queued"), elapsed: 0, curve: [] };
  project.change(keepsPlan ? "re-planning" : "planning", { job, planned, plan: undefined, earlier: state.plan, storedAs: undefined });
}

/** @param {JobState} known @param {Job} job @returns {JobState} */
function withProgress(known, { status, time_limit: limit, error, progress: { elapsed, best_cost: cost, lower_bound: bound } }) {
  const isNew = cost !== null && cost !== known.curve.at(-1)?.[1];
  const curve = isNew ? [...known.curve.slice(-MOST_CURVE_POINTS), [elapsed, cost]] : known.curve;
  return { ...known, status, elapsed, limit, bound, error, curve };
}

/** @param {string} id @param {AbortSignal} signal */
const bestOf = (id, signal) => service.solution(id, { signal }).then(planOf, (error) => {
  if (!hasCode(error, "no_solution")) throw error;
  return undefined;
});

/**
 * Fetches the plan again whenever it has improved. A large one rests for four times as long as it took to show.
 * @param {Project} project @param {string} id @param {AbortSignal} signal
 */
async function followPlan(project, id, signal) {
  for (let shown; !signal.aborted;) {
    const [began, best] = [performance.now(), project.state.job?.curve.at(-1)];
    const plan = best !== shown && await bestOf(id, signal);
    if (plan && !signal.aborted) {
      shown = best;
      project.amend({ plan });
    }
    await new Promise((resolve) => setTimeout(resolve, Math.max(4 * (performance.now() - began), 300)));
  }
}

/** The job's end is shown together with its final plan, and never over an interim one. @param {Project} project @param {JobState} known @param {AbortSignal} signal */
async function follow(project, known, signal) {
  const interim = new AbortController();
  followPlan(project, known.id, interim.signal).catch(() => {});
  signal.addEventListener("abort", () => interim.abort());
  try {
    for await (const job of service.progress(known.id, { signal })) {
      known = withProgress(known, job);
      if (hasEnded(job)) interim.abort();
      const final = hasEnded(job) && { plan: await bestOf(job.id, signal), storedAs: job.id };
      if (!signal.aborted) project.amend({ job: known, ...final });
    }
  } catch (error) {
    if (!signal.aborted) project.amend({ job: { ...known, status: "failed", error: faultsOf(error)[0]?.message } });
  }
}

/** Follows whichever job the project has running, also after a reload or an undo. @param {Project} project @param {AbortSignal} signal */
export function keepFollowing(project, signal) {
  /** @type {{id: string, controller: AbortController} | undefined} */
  let current;
  const review = () => {
    const job = isRunning(project.state.job) ? project.state.job : undefined;
    if (job?.id === current?.id) return;
    current?.controller.abort();
    current = job && { id: job.id, controller: new AbortController() };
    if (job && current) follow(project, job, current.controller.signal);
  };
  signal.addEventListener("abort", () => current?.controller.abort());
  project.addEventListener("change", review, { signal });
  review();
}

/**
 * Downloads and drivers' links need a job that has the plan. One whose routes are all locked keeps them step for step.
 * @param {Project} project @param {AbortSignal} signal @returns {Promise<string>} Its id.
 */
export async function storePlan(project, signal) {
  const { plan, planned, storedAs, job, name } = project.state;
  if (!plan || !planned || isRunning(job)) throw new Error("there are no final routes yet; plan them, and let the job end or stop it");
  const isThere = storedAs && await service.job(storedAs, { signal }).catch((error) => {
    if (!hasCode(error, "not_found")) throw error;
  });
  if (isThere) return storedAs;
  const start = { routes: plan.routes.map((route) => ({ ...route, locked: true })) };
  const { id } = await service.submit({ ...planned.instance, name }, { start_from: start, max_iterations: 0, bound: false }, { signal });
  const stored = planOf(await service.result(id, { signal }));
  const routes = stored.routes.map((route) => ({ ...route, locked: plan.routes.find((own) => own.id === route.id)?.locked }));
  if (project.state.plan === plan) project.amend({ plan: { ...stored, routes }, storedAs: id });
  return id;
}

/** A project that goes on from a job, with the job's own options. @param {string} id @param {AbortSignal} signal @returns {Promise<State>} */
export async function stateFromJob(id, signal) {
  const [instance, given] = await Promise.all([service.instance(id, { signal }), service.options(id, { signal })]);
  const source = { ...await drawableOf(instance, signal), isMap: false };
  // A job that only stored a plan did not search, and a callback was for that job alone.
  const options = { ...given, start_from: undefined, callback: undefined, max_iterations: given.max_iterations || undefined };
  return { ...blankState(instance.name ?? "Plan"), ...setupIn(instance), source, planned: source, options, job: { id, revision: 0, status: "queued", elapsed: 0, curve: [] } };
}
