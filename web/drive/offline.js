/** Keeps the driver's view, the route and the progress on the phone. */

/** @import { Collection } from "../book/directions.js" */
/** @import { Progress } from "./tracker.js" */

const CACHE = "arcroute-drive";
const PATIENCE_MILLISECONDS = 8000;

/** A phone holds one route, the last that it has opened. @param {string} name @param {string} token */
function recall(name, token) {
  try {
    const kept = JSON.parse(localStorage.getItem(name) ?? "{}");
    return kept.token === token ? kept.value : undefined;
  } catch {
    return undefined;
  }
}

/** False if the browser refuses. @param {string} name @param {string} token @param {unknown} value */
function remember(name, token, value) {
  try {
    localStorage.setItem(name, JSON.stringify({ token, value }));
    return true;
  } catch {
    return false;
  }
}

/** @param {string} token @returns {Progress | undefined} */
export const recallProgress = (token) => recall("drive-progress", token);

/** @param {string} token @param {Progress} progress */
export const rememberProgress = (token, progress) => remember("drive-progress", token, progress);

/** Undefined without an answer. @param {string} path */
export const tryToFetch = (path) => fetch(path, { signal: AbortSignal.timeout(PATIENCE_MILLISECONDS) }).catch(() => undefined);

/** The service is asked first, so that a revoked link stops working. @param {string} token @returns {Promise<{collection: Collection, isKept: boolean}>} */
export async function fetchRoute(token) {
  const response = await tryToFetch(`v1/driver/${encodeURIComponent(token)}?format=geojson`);
  const kept = recall("drive-route", token);
  if (response?.status === 404) {
    if (kept) localStorage.removeItem("drive-route");
    throw new Error("This link has expired or been revoked, or is cut off. Ask the office for a new one.");
  }
  const collection = response?.ok && await response.json().catch(() => undefined);
  if (!collection && !kept) throw new Error("The route cannot be fetched. Open the link again where there is a signal.");
  return { collection: collection || kept, isKept: !collection || remember("drive-route", token, collection) };
}

/** Whether the view will open again without a connection, which needs HTTPS. */
export async function keepView() {
  if (!("serviceWorker" in navigator)) return false;
  const cache = await caches.open(CACHE);
  const files = performance.getEntriesByType("resource").map(({ name }) => name).filter((name) => /\.(js|css|svg)$/.test(name) && name.startsWith(location.origin));
  await navigator.serviceWorker.register("drive-worker.js", { scope: "drive" });
  await navigator.serviceWorker.ready;
  return cache.addAll([...new Set([location.pathname, ...files])]).then(() => true, async () => Boolean(await cache.match(location.pathname)));
}
