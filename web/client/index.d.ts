export class ArcrouteError extends Error {
    /**
     * @param {string} code The service's; or "connection", "job_failed" or "http".
     * @param {string} message
     * @param {{status?: number, errors?: Fault[], cause?: unknown}} [more]
     */
    constructor(code: string, message: string, { status, errors, cause }?: {
        status?: number;
        errors?: Fault[];
        cause?: unknown;
    });
    code: string;
    status: number;
    errors: import("./model.js").Fault[];
}
export function hasEnded(job: Job): boolean;
export class Arcroute {
    /**
     * @param {string | URL} [url] The service's address; by default the page's own.
     * @param {{key?: string, retries?: number, onConnection?: (connected: boolean) => void}} [settings]
     *   `onConnection` hears after each try whether the service could be used.
     */
    constructor(url?: string | URL, { key, retries, onConnection }?: {
        key?: string;
        retries?: number;
        onConnection?: (connected: boolean) => void;
    });
    /** The API key, if the service needs one. */
    key: string | undefined;
    /**
     * However often it has to try, it makes one job.
     * @param {Upload} upload @param {Options} [options] @param {Control & {idempotencyKey?: string}} [control]
     * @returns {Promise<Job>}
     */
    submit(upload: Upload, options?: Options, { signal, idempotencyKey }?: Control & {
        idempotencyKey?: string;
    }): Promise<Job>;
    /** The job at each change, until it ends. @param {string} id @param {Control} [control] @returns {AsyncGenerator<Job, void>} */
    progress(id: string, { signal }?: Control): AsyncGenerator<Job, void>;
    /** Waits for the job to end. @param {string} id @param {Control} [control] @returns {Promise<Solution>} */
    result(id: string, control?: Control): Promise<Solution>;
    /** The best so far. @param {string} id @param {Control} [control] @returns {Promise<Solution>} */
    solution(id: string, control?: Control): Promise<Solution>;
    /**
     * @param {string} id @param {{format: Format, route?: number, day?: string, split_tracks?: boolean, start_clock?: string}} shape
     * @param {Control} [control] @returns {Promise<Blob>}
     */
    download(id: string, shape: {
        format: Format;
        route?: number;
        day?: string;
        split_tracks?: boolean;
        start_clock?: string;
    }, control?: Control): Promise<Blob>;
    /** @param {string} id @param {Control} [control] @returns {Promise<Job>} */
    job(id: string, control?: Control): Promise<Job>;
    /** @param {string} id @param {Control} [control] @returns {Promise<Instance>} */
    instance(id: string, control?: Control): Promise<Instance>;
    /** Those that it was given, but for the options of maps. @param {string} id @param {Control} [control] @returns {Promise<Options>} */
    options(id: string, control?: Control): Promise<Options>;
    /** Stops the job, which keeps its best plan. @param {string} id @param {Control} [control] @returns {Promise<Job>} */
    cancel(id: string, control?: Control): Promise<Job>;
    /** A job that is gone already is no error. @param {string} id @param {Control} [control] @returns {Promise<void>} */
    remove(id: string, control?: Control): Promise<void>;
    /**
     * A link that reads one route of an ended job without a key. `route` counts from 1.
     * @param {string} id @param {{route: number, expires_in?: number}} link @param {Control} [control]
     * @returns {Promise<DriverLink & {token: string, url: string}>}
     */
    addDriverLink(id: string, link: {
        route: number;
        expires_in?: number;
    }, control?: Control): Promise<DriverLink & {
        token: string;
        url: string;
    }>;
    /** @param {string} id @param {Control} [control] @returns {Promise<{links: DriverLink[]}>} */
    driverLinks(id: string, control?: Control): Promise<{
        links: DriverLink[];
    }>;
    /** @param {string} id @param {string} link Its id. @param {Control} [control] @returns {Promise<void>} */
    revokeDriverLink(id: string, link: string, control?: Control): Promise<void>;
    /**
     * @param {{status?: Job["status"], limit?: number, cursor?: string}} [filter] @param {Control} [control]
     * @returns {Promise<{jobs: Job[], next: string | null}>}
     */
    jobs(filter?: {
        status?: Job["status"];
        limit?: number;
        cursor?: string;
    }, control?: Control): Promise<{
        jobs: Job[];
        next: string | null;
    }>;
    /**
     * @param {Upload} upload @param {MapOptions} [options] @param {Control} [control]
     * @returns {Promise<{instance: Instance, warnings: string[], isMap: boolean}>}
     */
    convert(upload: Upload, options?: MapOptions, control?: Control): Promise<{
        instance: Instance;
        warnings: string[];
        isMap: boolean;
    }>;
    /**
     * What the service understands of a file.
     * @param {Upload} upload @param {MapOptions} [options] @param {Control} [control] @returns {Promise<Inspection>}
     */
    inspect(upload: Upload, options?: MapOptions, control?: Control): Promise<Inspection>;
    /**
     * Replays routes against their instance.
     * @param {Upload} instance @param {Pick<Solution, "routes">} solution @param {Control} [control] @returns {Promise<Verdict>}
     */
    check(instance: Upload, solution: Pick<Solution, "routes">, control?: Control): Promise<Verdict>;
    /** An [x, y] for each node. @param {Instance} instance @param {Control} [control] @returns {Promise<{positions: number[][]}>} */
    layout(instance: Instance, control?: Control): Promise<{
        positions: number[][];
    }>;
    /** @param {Control} [control] @returns {Promise<{solvers: Solver[], options: Parameter[]}>} */
    solvers(control?: Control): Promise<{
        solvers: Solver[];
        options: Parameter[];
    }>;
    /** @param {Control} [control] @returns {Promise<About>} */
    about(control?: Control): Promise<About>;
    #private;
}
export type About = import("./model.js").About;
export type DriverLink = import("./model.js").DriverLink;
export type Fault = import("./model.js").Fault;
export type Format = import("./model.js").Format;
export type Inspection = import("./model.js").Inspection;
export type Instance = import("./model.js").Instance;
export type Job = import("./model.js").Job;
export type MapOptions = import("./model.js").MapOptions;
export type Options = import("./model.js").Options;
export type Parameter = import("./model.js").Parameter;
export type Solution = import("./model.js").Solution;
export type Solver = import("./model.js").Solver;
export type Verdict = import("./model.js").Verdict;
export type Upload = Instance | {
    type: string;
} | Blob | ArrayBuffer | Uint8Array | string;
export type Control = {
    signal?: AbortSignal;
};
