/** Has the service read a project's files, and again whenever the options for that change. */
import { unproject } from "../map/geometry.js";
import { Network } from "../map/network.js";
import { drawableOf, faultsOf, service } from "../service.js";
import { preferencesOf } from "../units.js";
import { carryEdits } from "./edits.js";
import { hasAddresses, withPreset } from "./presets.js";

/** @import { Instance, MapOptions, Place, Vehicle } from "../client/model.js" */
/** @import { Project, Report, State } from "./project.js" */

/** The id of the depot that the service lends to a map without one. */
const STAND_IN = "stand-in";

/** The streets must suit the smallest truck, and the solver keeps the others off them. @param {Vehicle[]} vehicles @returns {MapOptions} */
const sizesOf = (vehicles) => Object.fromEntries(/** @type {const} */ (["height", "width", "length", "weight"])
  .map((size) => [size, Math.min(...vehicles.map((type) => type[size] ?? 0)) || undefined]).filter(([, value]) => Number.isFinite(value)));

/** Streets with many addresses are cut to fit the trucks. @param {Vehicle[]} vehicles @returns {MapOptions} */
function limitsOf([first]) {
  const capacity = [first?.capacity].flat();
  const [start, end] = first?.shift ?? [];
  return {
    capacity: capacity.every(Boolean) ? capacity.join() : undefined,
    max_duration: first?.max_duration ?? (end ? Number(end) - Number(start) : undefined),
  };
}

/** @param {State} state @returns {MapOptions} */
function optionsOf(state) {
  const { reading, files, days, vehicles, source } = state;
  if (source && !source.isMap) return {};
  const addresses = hasAddresses(state)
    ? { ...limitsOf(vehicles), addresses: files.addresses ?? reading.addresses, demand_per_km: undefined }
    : { bin_weight: undefined, bin_time: undefined };
  const week = days.length ? { days: days.map(String) } : { frequency: undefined };
  return { ...reading, ...(reading.profile !== "foot" && sizesOf(vehicles)), ...addresses, ...week, area: files.area };
}

/** @param {State} state */
const signatureOf = (state) => JSON.stringify(optionsOf(state), (_, value) => (value instanceof File ? [value.name, value.size] : value));

/** Whether the instance is not yet what the files and the options mean. @param {State} state */
export const needsReading = (state) => Boolean(state.files.map) && state.report?.options !== signatureOf(state);

/** @param {Instance} instance @returns {Pick<State, "depots" | "facilities">} */
const placesIn = ({ depots, facilities = [] }) => ({ depots: depots.filter(({ id }) => id !== STAND_IN), facilities });

/** The set-up that an instance brings along. @param {Instance} instance @returns {Partial<State>} */
export const setupIn = (instance) =>
  ({ ...placesIn(instance), vehicles: instance.vehicles ?? [{ id: "vehicle" }], days: instance.days ?? [], flow: instance.flow, units: preferencesOf(instance) });

/** A preset is in metres and seconds, and is no reason to overrule an instance's own fleet. @param {State} state @param {NonNullable<State["source"]>} source */
function firstSetup(state, source) {
  const own = { ...setupIn(source.instance), name: source.instance.name ?? state.name };
  return source.isMap && Network.of(source).onEarth && state.preset
    ? { ...own, ...withPreset({ ...state, ...own }, state.preset) }
    : { ...own, preset: undefined };
}

/** Places that are still the file's follow the file, and the others keep their positions. @param {State} state @param {Network} before @param {Network} after */
function carriedSetup(state, before, after) {
  /** @template {Place} T @param {T[]} places @param {T[]} old @param {T[]} fresh */
  const carry = (places, old, fresh) => (JSON.stringify(places) === JSON.stringify(old) ? fresh : places.map((place) => {
    const { lng, lat } = unproject(before.pointOf(place));
    return place.node === undefined || after.nodes.has(place.node) || !after.onEarth ? place : { ...place, node: undefined, lon: lng, lat };
  }));
  const [old, fresh] = [placesIn(before.instance), placesIn(after.instance)];
  return {
    depots: carry(state.depots, old.depots, fresh.depots),
    facilities: carry(state.facilities, old.facilities, fresh.facilities),
    edits: carryEdits(state.edits, before, after),
  };
}

/** @param {State} state @param {AbortSignal} signal @returns {Promise<{report: Report, source?: State["source"]}>} */
async function read(state, signal) {
  const [file, options] = [state.files.map ?? "", optionsOf(state)];
  const inspecting = service.inspect(file, options, { signal }).catch(() => undefined);
  /** @type {Report} */
  const report = { options: signatureOf(state), warnings: [], faults: [] };
  try {
    const { instance, isMap, warnings } = await service.convert(file, options, { signal });
    const [drawable, inspection] = await Promise.all([drawableOf(instance, signal), inspecting]);
    // The page itself asks for the depot.
    const shown = inspection?.warnings.filter((warning) => warning !== inspection.no_depot) ?? warnings;
    return { source: { ...drawable, isMap }, report: { ...report, inspection, warnings: shown } };
  } catch (error) {
    return { report: { ...report, inspection: await inspecting, faults: faultsOf(error) } };
  }
}

/** @param {Project} project @param {AbortSignal} signal */
async function readInto(project, signal) {
  const { report, source } = await read(project.state, signal);
  const state = { ...project.state, report };
  if (signal.aborted) return;
  if (!source) project.amend({ report });
  else project.amend({ report, source, ...(state.source ? carriedSetup(state, project.network, Network.of(source)) : firstSetup(state, source)) });
}

/** @param {Project} project @param {AbortSignal} signal */
export function keepRead(project, signal) {
  /** @type {{signature: string, controller: AbortController} | undefined} */
  let current;
  const review = () => {
    const signature = needsReading(project.state) ? signatureOf(project.state) : undefined;
    if (signature === current?.signature) return;
    current?.controller.abort();
    current = signature === undefined ? undefined : { signature, controller: new AbortController() };
    if (current) readInto(project, current.controller.signal);
  };
  signal.addEventListener("abort", () => current?.controller.abort());
  project.addEventListener("change", review, { signal });
  review();
}

/** Waits until the files have been read with the present options. @param {Project} project */
export async function whenRead(project) {
  while (needsReading(project.state)) await new Promise((resolve) => project.addEventListener("change", resolve, { once: true }));
}
