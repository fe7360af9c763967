/** A project as one file: gzipped JSON, with the planner's own files inside. */
import { Network } from "../map/network.js";
import { service } from "../service.js";
import { blankState, isRunning } from "./project.js";

/** @import { State } from "./project.js" */

export const ENDING = ".arcroute";
const FORMAT = "arcroute project";
const VERSION = 1;

/** @param {Blob} blob @returns {Promise<string>} */
const base64Of = (blob) => new Promise((resolve, reject) => {
  const reader = new FileReader();
  reader.onload = () => resolve(String(reader.result).replace(/^.*?base64,|^data:$/, ""));
  reader.onerror = () => reject(reader.error);
  reader.readAsDataURL(blob);
});

/** Drivers' links are secrets, and jobs belong to one service, so both stay out. @param {State} state */
export async function fileOf(state) {
  const files = await Promise.all(Object.entries(state.files).flatMap(([role, file]) =>
    (file ? base64Of(file).then((bytes) => ({ role, name: file.name, bytes })) : [])));
  const job = state.job && { ...state.job, id: "", status: isRunning(state.job) ? "cancelled" : state.job.status };
  const text = JSON.stringify({ format: FORMAT, version: VERSION, files, state: { ...state, files: {}, job, storedAs: undefined, driverLinks: undefined } });
  return new Response(new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"))).blob();
}

/** @param {Blob} file @returns {Promise<State>} */
async function unpack(file) {
  const saved = await new Response(file.stream().pipeThrough(new DecompressionStream("gzip"))).json();
  if (saved.format !== FORMAT) throw new TypeError("another format");
  if (saved.version !== VERSION) throw new RangeError("it was saved by a later version of arcroute");
  /** @type {State} */
  const state = { ...blankState("Plan"), ...saved.state, files: {} };
  for (const { role, name, bytes } of saved.files)
    Object.assign(state.files, { [role]: new File([Uint8Array.from(atob(bytes), (letter) => letter.charCodeAt(0))], name) });
  for (const drawable of [state.source, state.planned]) if (drawable) Network.of(drawable);
  return state;
}

/** Anything may have happened to a file, so the service verifies its plan. @param {Blob} file @param {AbortSignal} signal */
export async function stateFromFile(file, signal) {
  const state = await unpack(file).catch((error) => {
    throw error instanceof RangeError ? error : new Error("it is cut off or damaged, or was not saved by this page", { cause: error });
  });
  const verdict = state.plan && state.planned && await service.check(state.planned.instance, state.plan, { signal });
  if (verdict && !verdict.valid) throw new Error(`its plan breaks a rule: ${verdict.errors[0].message}`);
  return state;
}
