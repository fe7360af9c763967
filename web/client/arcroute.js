/** A client for the arcroute service, for browsers and Node. */

/**
 * @typedef {import("./model.js").About} About
 * @typedef {import("./model.js").DriverLink} DriverLink
 * @typedef {import("./model.js").Fault} Fault
 * @typedef {import("./model.js").Format} Format
 * @typedef {import("./model.js").Inspection} Inspection
 * @typedef {import("./model.js").Instance} Instance
 * @typedef {import("./model.js").Job} Job
 * @typedef {import("./model.js").MapOptions} MapOptions
 * @typedef {import("./model.js").Options} Options
 * @typedef {import("./model.js").Parameter} Parameter
 * @typedef {import("./model.js").Solution} Solution
 * @typedef {import("./model.js").Solver} Solver
 * @typedef {import("./model.js").Verdict} Verdict
 * @typedef {Instance | {type: string} | Blob | ArrayBuffer | Uint8Array | string} Upload
 * @typedef {{signal?: AbortSignal}} Control
 */

const PASSING = [429, 502, 503, 504];
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 5000;
/** The service sends something every five seconds, so a longer silence is a dead connection. */
const LONGEST_SILENCE = 20000;

export class ArcrouteError extends Error {
  /**
   * @param {string} code The service's; or "connection", "job_failed" or "http".
   * @param {string} message
   * @param {{status?: number, errors?: Fault[], cause?: unknown}} [more]
   */
  constructor(code, message, { status = 0, errors = [], cause } = {}) {
    super(message, { cause });
    this.name = "ArcrouteError";
    this.code = code;
    this.status = status;
    this.errors = errors;
  }
}

/** @param {Job} job */
export const hasEnded = (job) => job.status !== "queued" && job.status !== "running";

/** @param {number} milliseconds @param {AbortSignal} [signal] @returns {Promise<void>} */
function pause(milliseconds, signal) {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const end = () => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", end);
      if (signal?.aborted) reject(signal.reason);
      else resolve();
    };
    const timer = setTimeout(end, milliseconds);
    signal?.addEventListener("abort", end);
  });
}

/** @param {object} options */
function queryOf(options) {
  const query = new URLSearchParams(Object.entries(options).filter(([, value]) => value !== undefined && value !== null));
  return query.toString() ? `?${query}` : "";
}

/** @param {unknown} value @returns {value is BlobPart} */
const isBytes = (value) => value instanceof Blob || value instanceof ArrayBuffer || ArrayBuffer.isView(value);

/** Files go as the parts of a form, since a boundary is too long for a URL. @param {Upload} upload @param {object} options */
function bodyOf(upload, options) {
  const entries = Object.entries(options);
  const files = entries.filter(([, value]) => isBytes(value));
  const isFile = typeof upload === "string" || isBytes(upload);
  if (!isFile && files.length === 0) return JSON.stringify({ instance: upload, ...options });
  const form = new FormData();
  form.set("options", JSON.stringify(Object.fromEntries(entries.filter(([, value]) => !isBytes(value)))));
  for (const [name, bytes] of files) form.set(name, new Blob([bytes]));
  form.set("file", new Blob([isFile ? /** @type {BlobPart} */ (upload) : JSON.stringify(upload)]));
  return form;
}

/** @param {Response} response */
async function errorOf(response) {
  const problem = await response.json().catch(() => ({}));
  return new ArcrouteError(problem.code ?? "http", problem.detail ?? `HTTP status ${response.status}`,
    { status: response.status, errors: problem.errors });
}

/** Browsers have no randomUUID on plain HTTP, and Node 18 may have no crypto. */
function randomKey() {
  const words = globalThis.crypto?.getRandomValues(new Uint32Array(4))
    ?? Array.from({ length: 4 }, () => Math.floor(Math.random() * 2 ** 32));
  return words.join("-");
}

/** The data of each server-sent event, until the stream ends, breaks or falls silent. @param {Response} response */
async function* eventsOf(response) {
  const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
  const decoder = new TextDecoder();
  const close = () => reader.cancel().catch(() => {});
  try {
    for (let text = ""; ;) {
      const timer = setTimeout(close, LONGEST_SILENCE);
      const chunk = await reader.read().catch(() => undefined);
      clearTimeout(timer);
      if (!chunk?.value) return;
      const lines = (text + decoder.decode(chunk.value, { stream: true })).split("\n");
      text = lines.pop() ?? "";
      for (const line of lines) if (line.startsWith("data:")) yield JSON.parse(line.slice(5));
    }
  } finally {
    await close();
  }
}

export class Arcroute {
  #url;
  #retries;
  #onConnection;

  /**
   * @param {string | URL} [url] The service's address; by default the page's own.
   * @param {{key?: string, retries?: number, onConnection?: (connected: boolean) => void}} [settings]
   *   `onConnection` hears after each try whether the service could be used.
   */
  constructor(url = "", { key, retries = 5, onConnection } = {}) {
    this.#url = String(url).replace(/\/$/, "");
    this.#retries = retries;
    this.#onConnection = onConnection;
    /** The API key, if the service needs one. */
    this.key = key;
  }

  /**
   * @template T
   * @param {string} path
   * @param {Omit<RequestInit, "headers"> & {headers?: Record<string, string>}} request
   * @param {(response: Response) => Promise<T>} [read] Part of the try, since a body can break off.
   * @returns {Promise<T>}
   */
  async #call(path, request, read = (response) => response.json()) {
    const headers = { ...request.headers, ...(this.key && { Authorization: `Bearer ${this.key}` }) };
    for (let tries = 0; ; tries++) {
      let wait = Math.min(FIRST_PAUSE * 2 ** tries, LONGEST_PAUSE) * (0.75 + Math.random() / 2);
      let error;
      try {
        const response = await fetch(this.#url + path, { ...request, headers });
        this.#onConnection?.(response.status < 502);
        if (response.ok) return await read(response);
        error = await errorOf(response);
        wait = Math.max(wait, 1000 * Number(response.headers.get("Retry-After")) || 0);
      } catch (cause) {
        request.signal?.throwIfAborted();
        this.#onConnection?.(false);
        error = new ArcrouteError("connection", "the service cannot be reached", { cause });
      }
      if (tries >= this.#retries || (error.status && !PASSING.includes(error.status))) throw error;
      await pause(wait, request.signal ?? undefined);
    }
  }

  /** @param {string} id @param {string} [part] */
  #path = (id, part = "") => `/v1/jobs/${encodeURIComponent(id)}${part}`;

  /**
   * However often it has to try, it makes one job.
   * @param {Upload} upload @param {Options} [options] @param {Control & {idempotencyKey?: string}} [control]
   * @returns {Promise<Job>}
   */
  submit(upload, options = {}, { signal, idempotencyKey = randomKey() } = {}) {
    const body = bodyOf(upload, options);
    return this.#call("/v1/jobs", { method: "POST", body, signal, headers: { "Idempotency-Key": idempotencyKey } });
  }

  /** The job at each change, until it ends. @param {string} id @param {Control} [control] @returns {AsyncGenerator<Job, void>} */
  async *progress(id, { signal } = {}) {
    for (;;) {
      for await (const job of eventsOf(await this.#call(this.#path(id, "/events"), { signal }, async (response) => response))) {
        yield job;
        if (hasEnded(job)) return;
      }
      await pause(FIRST_PAUSE, signal);
    }
  }

  /** Waits for the job to end. @param {string} id @param {Control} [control] @returns {Promise<Solution>} */
  async result(id, control = {}) {
    /** @type {Job} */
    let job;
    do job = await this.#call(this.#path(id, "?wait=25"), control);
    while (!hasEnded(job));
    if (job.status === "failed") throw new ArcrouteError("job_failed", job.error ?? "the job failed");
    return this.solution(id, control);
  }

  /** The best so far. @param {string} id @param {Control} [control] @returns {Promise<Solution>} */
  solution(id, control = {}) {
    return this.#call(this.#path(id, "/solution"), control);
  }

  /**
   * @param {string} id @param {{format: Format, route?: number, day?: string, split_tracks?: boolean, start_clock?: string}} shape
   * @param {Control} [control] @returns {Promise<Blob>}
   */
  download(id, shape, control = {}) {
    return this.#call(this.#path(id, `/solution${queryOf(shape)}`), control, (response) => response.blob());
  }

  /** @param {string} id @param {Control} [control] @returns {Promise<Job>} */
  job(id, control = {}) {
    return this.#call(this.#path(id), control);
  }

  /** @param {string} id @param {Control} [control] @returns {Promise<Instance>} */
  instance(id, control = {}) {
    return this.#call(this.#path(id, "/instance"), control);
  }

  /** Those that it was given, but for the options of maps. @param {string} id @param {Control} [control] @returns {Promise<Options>} */
  options(id, control = {}) {
    return this.#call(this.#path(id, "/options"), control);
  }

  /** Stops the job, which keeps its best plan. @param {string} id @param {Control} [control] @returns {Promise<Job>} */
  cancel(id, control = {}) {
    return this.#call(this.#path(id, "/cancel"), { ...control, method: "POST" });
  }

  /** A job that is gone already is no error. @param {string} id @param {Control} [control] @returns {Promise<void>} */
  async remove(id, control = {}) {
    await this.#call(this.#path(id), { ...control, method: "DELETE" }, async () => {}).catch((error) => {
      if (error.status !== 404) throw error;
    });
  }

  /**
   * A link that reads one route of an ended job without a key. `route` counts from 1.
   * @param {string} id @param {{route: number, expires_in?: number}} link @param {Control} [control]
   * @returns {Promise<DriverLink & {token: string, url: string}>}
   */
  addDriverLink(id, link, control = {}) {
    return this.#call(this.#path(id, "/driver-links"), { ...control, method: "POST", body: JSON.stringify(link) });
  }

  /** @param {string} id @param {Control} [control] @returns {Promise<{links: DriverLink[]}>} */
  driverLinks(id, control = {}) {
    return this.#call(this.#path(id, "/driver-links"), control);
  }

  /** @param {string} id @param {string} link Its id. @param {Control} [control] @returns {Promise<void>} */
  revokeDriverLink(id, link, control = {}) {
    return this.#call(this.#path(id, `/driver-links/${encodeURIComponent(link)}`), { ...control, method: "DELETE" }, async () => {});
  }

  /**
   * @param {{status?: Job["status"], limit?: number, cursor?: string}} [filter] @param {Control} [control]
   * @returns {Promise<{jobs: Job[], next: string | null}>}
   */
  jobs(filter = {}, control = {}) {
    return this.#call(`/v1/jobs${queryOf(filter)}`, control);
  }

  /**
   * @param {Upload} upload @param {MapOptions} [options] @param {Control} [control]
   * @returns {Promise<{instance: Instance, warnings: string[], isMap: boolean}>}
   */
  convert(upload, options = {}, control = {}) {
    return this.#call("/v1/convert", { ...control, method: "POST", body: bodyOf(upload, options) }, async (response) => ({
      instance: await response.json(),
      warnings: JSON.parse(response.headers.get("Arcroute-Warnings") ?? "[]"),
      isMap: response.headers.get("Arcroute-Source") === "map",
    }));
  }

  /**
   * What the service understands of a file.
   * @param {Upload} upload @param {MapOptions} [options] @param {Control} [control] @returns {Promise<Inspection>}
   */
  inspect(upload, options = {}, control = {}) {
    return this.#call("/v1/inspect", { ...control, method: "POST", body: bodyOf(upload, options) });
  }

  /**
   * Replays routes against their instance.
   * @param {Upload} instance @param {Pick<Solution, "routes">} solution @param {Control} [control] @returns {Promise<Verdict>}
   */
  check(instance, solution, control = {}) {
    const body = bodyOf(instance, { solution: isBytes(instance) || typeof instance === "string" ? new Blob([JSON.stringify(solution)]) : solution });
    return this.#call("/v1/check", { ...control, method: "POST", body });
  }

  /** An [x, y] for each node. @param {Instance} instance @param {Control} [control] @returns {Promise<{positions: number[][]}>} */
  layout(instance, control = {}) {
    return this.#call("/v1/layout", { ...control, method: "POST", body: JSON.stringify(instance) });
  }

  /** @param {Control} [control] @returns {Promise<{solvers: Solver[], options: Parameter[]}>} */
  solvers(control = {}) {
    return this.#call("/v1/solvers", control);
  }

  /** @param {Control} [control] @returns {Promise<About>} */
  about(control = {}) {
    return this.#call("/v1/about", control);
  }
}
