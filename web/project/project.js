/** All of a planner's work on one plan. Its state is never changed in place, which makes undoing cheap. */
import { Network } from "../map/network.js";
import { preferencesOf, startClockOf, Units } from "../units.js";

/** @import { Fault, Id, Inspection, Instance, MapOptions, Options, Solution, Status, Vehicle } from "../client/model.js" */
/** @import { Drawable } from "../map/network.js" */
/** @import { Preferences } from "../units.js" */
/** @import { Edit } from "./edits.js" */
/**
 * @typedef {Pick<Solution, "cost" | "routes" | "unserved" | "warnings" | "gap">} Plan
 * @typedef {{options: string, inspection?: Inspection, warnings: string[], faults: Fault[]}} Report What came of reading the files with these options.
 * @typedef {object} JobState
 * @property {string} id
 * @property {number} revision Of the set-up that it plans.
 * @property {Status} status Says that it has ended only once the plan is the final one.
 * @property {number} elapsed
 * @property {number | null} [limit]
 * @property {number | null} [bound]
 * @property {string | null} [error]
 * @property {number[][]} curve Seconds and the best cost.
 *
 * @typedef {object} State
 * @property {string} name
 * @property {string} [preset]
 * @property {Preferences} units
 * @property {{map?: File, addresses?: File, area?: File}} files
 * @property {MapOptions} reading
 * @property {Report} [report]
 * @property {Drawable & {isMap: boolean}} [source] The instance that the files give.
 * @property {Instance["depots"]} depots
 * @property {NonNullable<Instance["facilities"]>} facilities
 * @property {number} [depotTime] Without facilities, trucks unload or load at their depots in this time.
 * @property {Instance["flow"]} [flow]
 * @property {Vehicle[]} vehicles
 * @property {Id[]} days
 * @property {Record<string, Edit>} edits By the keys of links and stops.
 * @property {Options} options
 * @property {number} revision Changes with the set-up.
 * @property {JobState} [job]
 * @property {Drawable} [planned] The instance that the plan is for.
 * @property {Plan} [plan]
 * @property {Plan} [earlier] The plan before the last re-plan or move.
 * @property {string} [storedAs] The job that has exactly this plan, if there is one.
 * @property {number} [linkDays] How long drivers' links last; 0 keeps them off the books.
 * @property {Record<string, {id: string, token: string, expires_at: string}>} [driverLinks] By job and route.
 */

const MOST_UNDONE = 100;
const NOTHING = { instance: { depots: [] } };

/** @param {string} name @returns {State} */
export const blankState = (name) =>
  ({ name, units: preferencesOf(), files: {}, reading: {}, depots: [], facilities: [], vehicles: [], days: [], edits: {}, options: {}, revision: 0 });

/** @param {JobState | undefined} job */
export const isRunning = (job) => job?.status === "queued" || job?.status === "running";

/** It sends the event "change" after every new state. */
export class Project extends EventTarget {
  /** @type {{action: string, state: State}[]} */
  past = [];
  /** @type {{action: string, state: State}[]} */
  future = [];

  /** @param {State} state @param {string} [id] */
  constructor(state, id = [...crypto.getRandomValues(new Uint32Array(2))].map((word) => word.toString(36)).join("")) {
    super();
    this.id = id;
    this.state = state;
  }

  /** The network that is being set up. */
  get network() {
    return Network.of(this.state.source ?? NOTHING);
  }

  /** The network of the plan, which may be older. */
  get plannedNetwork() {
    return Network.of(this.state.planned ?? NOTHING);
  }

  get units() {
    return new Units(this.state.units, this.network.onEarth);
  }

  get plannedUnits() {
    const { instance, onEarth } = this.plannedNetwork;
    return new Units(this.state.units, onEarth, startClockOf(instance));
  }

  /** What the service has answered, which is no step to undo. @param {Partial<State>} patch */
  amend(patch) {
    this.state = { ...this.state, ...patch };
    this.dispatchEvent(new Event("change"));
  }

  /** What the planner has done. @param {string} action @param {Partial<State>} patch */
  change(action, patch) {
    this.past = [...this.past.slice(1 - MOST_UNDONE), { action, state: this.state }];
    this.future = [];
    this.amend(patch);
  }

  /** The same for a change that outdates the plan. @param {string} action @param {Partial<State>} patch */
  changeSetup(action, patch) {
    this.change(action, { ...patch, revision: this.state.revision + 1 });
  }

  undo() {
    this.#travel(this.past, this.future);
  }

  redo() {
    this.#travel(this.future, this.past);
  }

  /** @param {Project["past"]} from @param {Project["past"]} to */
  #travel(from, to) {
    const step = from.pop();
    if (!step) return;
    to.push({ action: step.action, state: this.state });
    // Links that drivers hold are not taken back by undoing.
    this.state = { ...step.state, driverLinks: this.state.driverLinks };
    this.amend({});
  }
}
