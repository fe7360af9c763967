/** The page's one client, with its key and the notice of a lost connection. */
import { Arcroute, ArcrouteError } from "./client/arcroute.js";
import { control, find, make } from "./dom.js";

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

/** @param {unknown} error */
export const lacksKey = (error) => error instanceof ArcrouteError && error.status === 401;

/** @param {unknown} error */
export const wasAborted = (error) => error instanceof DOMException && error.name === "AbortError";

/** The faults in an error, as the service lists them. @param {unknown} error @returns {import("./client/model.js").Fault[]} */
export function faultsOf(error) {
  if (wasAborted(error)) return [];
  if (lacksKey(error)) askForKey();
  if (error instanceof ArcrouteError && error.errors.length) return error.errors;
  return [{ message: error instanceof Error ? error.message : String(error) }];
}

/** @param {string} message */
export const sentence = (message) => message.charAt(0).toUpperCase() + message.slice(1);

/** @param {HTMLElement} place @param {unknown} error */
export function showError(place, error) {
  place.replaceChildren(...faultsOf(error).map(({ line, pointer, message }) =>
    make("p", {}, line ? `Line ${line}: ${message}` : sentence(message), pointer && ` (${pointer})`)));
}
