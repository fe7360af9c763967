/** Keeps projects in the browser, across reloads. Each member of a state is a record, so that a small change writes little. */
import { Project } from "./project.js";

/** @import { State } from "./project.js" */
/** @typedef {{id: string, name: string, changed: number, jobs: (string | undefined)[]}} Entry */

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const resultOf = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @param {IDBTransactionMode} mode */
async function begin(mode) {
  database ??= resultOf(Object.assign(indexedDB.open("arcroute", 1), {
    /** @this {IDBOpenDBRequest} */
    onupgradeneeded() {
      this.result.createObjectStore("entries", { keyPath: "id" });
      this.result.createObjectStore("members");
    },
  }));
  const transaction = (await database).transaction(["entries", "members"], mode);
  const ended = new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
  return { entries: transaction.objectStore("entries"), members: transaction.objectStore("members"), ended };
}

/** An array sorts after every string. @param {string} id */
const membersOf = (id) => IDBKeyRange.bound([id], [id, []]);

/** Marks what this tab has written. */
const WRITER = Math.random();

/** After another tab has written, all members are replaced, so that the two states never mix. @param {string} id @param {State} state @param {Partial<State>} last */
async function write(id, state, last) {
  const { entries, members, ended } = await begin("readwrite");
  const isOurs = (await resultOf(entries.get(id)))?.writer === WRITER;
  const stored = isOurs ? last : {};
  if (!isOurs) members.delete(membersOf(id));
  entries.put({ id, name: state.name, changed: Date.now(), writer: WRITER, jobs: [state.job?.id, state.storedAs] });
  for (const name of /** @type {(keyof State)[]} */ (Object.keys({ ...stored, ...state })))
    if (state[name] !== stored[name]) members.put([name, state[name]], [id, name]);
  await ended;
}

/** Those of this tab, with their steps to undo. @type {Map<string, Project>} */
const opened = new Map();

/** It sends the event "change" when `pending` or `failure` has changed. */
export const saving = Object.assign(new EventTarget(), { pending: 0, failure: "" });

/** Stores the project now and after every change. @param {Project} project @param {Partial<State>} [stored] */
export function keep(project, stored = {}) {
  let queue = Promise.resolve();
  const flush = async () => {
    const { state } = project;
    try {
      if (state !== stored) await write(project.id, state, stored);
      [stored, saving.failure] = [state, ""];
    } catch (error) {
      saving.failure = String(error);
    }
    saving.pending--;
    saving.dispatchEvent(new Event("change"));
  };
  const save = () => {
    saving.pending++;
    saving.dispatchEvent(new Event("change"));
    queue = queue.then(flush);
  };
  opened.set(project.id, project);
  project.addEventListener("change", save);
  save();
  return project;
}

/** @param {string} id */
export async function openProject(id) {
  const known = opened.get(id);
  if (known) return known;
  const members = await resultOf((await begin("readonly")).members.getAll(membersOf(id)));
  if (members.length === 0) throw new Error("this browser does not have that plan; open the file that it was saved to");
  const state = /** @type {State} */ (Object.fromEntries(members));
  return keep(new Project(state, id), state);
}

/** The latest first. A browser that refuses to store has none. @returns {Promise<Entry[]>} */
export const listProjects = () => begin("readonly").then(({ entries }) => resultOf(entries.getAll()))
  .then((list) => list.sort((a, b) => b.changed - a.changed), () => []);

/** @param {string} id */
export async function deleteProject(id) {
  const { entries, members, ended } = await begin("readwrite");
  opened.delete(id);
  entries.delete(id);
  members.delete(membersOf(id));
  await ended;
}
