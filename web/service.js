/** The page's one client, with its key and the notice of a lost connection. */
import { Arcroute, ArcrouteError } from "./client/arcroute.js";
import { control, find, make } from "./dom.js";
import { sentence } from "./words.js";

/** @import { Fault, Instance } from "./client/model.js" */
/** @import { Drawable } from "./map/network.js" */

export const service = new Arcroute(new URL(".", location.href), {
  key: sessionStorage.getItem("key") ?? undefined,
  retries: Infinity,
  onConnection: (connected) => { find("#offline").hidden = connected; },
});

export const about = await service.about();

/** The key lasts as long as the tab. @returns {Promise<void>} */
export function askForKey() {
  const dialog = /** @type {HTMLDialogElement} */ (find("#key-dialog"));
  find("#key-refused").hidden = !service.key;
  control("#key").value = "";
  if (!dialog.open) dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener("close", () => {
    service.key = control("#key").value.trim();
    sessionStorage.setItem("key", service.key);
    resolve();
  }, { once: true }));
}

/** @param {unknown} error @param {string} code */
export const hasCode = (error, code) => error instanceof ArcrouteError && error.code === code;

/** The faults in an error, as the service lists them. @param {unknown} error @returns {Fault[]} */
export function faultsOf(error) {
  if (error instanceof DOMException && error.name === "AbortError") return [];
  if (hasCode(error, "unauthorized")) askForKey();
  if (error instanceof ArcrouteError && error.errors.length) return error.errors;
  return [{ message: error instanceof Error ? error.message : String(error) }];
}

/** @param {Fault} fault */
export const faultLine = ({ line, pointer, message }) =>
  make("p", {}, line ? `Line ${line}: ${message}` : sentence(message), pointer && /\d/.test(pointer) && ` (${pointer})`);

/** @param {HTMLElement} place @param {unknown} error */
export function showError(place, error) {
  place.replaceChildren(...faultsOf(error).map(faultLine));
}

/** @param {Instance} instance @param {AbortSignal} signal @returns {Promise<Drawable>} */
export async function drawableOf(instance, signal) {
  const located = instance.nodes?.every((node) => node.lon !== undefined || node.x !== undefined);
  return { instance, layout: located ? undefined : (await service.layout(instance, { signal })).positions };
}
