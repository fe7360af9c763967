/** The editor's form: the fleet, the solver, and submitting. */
import { control, find, findAll, showView, showWarnings } from "./dom.js";
import { current, Draft } from "./draft.js";
import { EditorMap } from "./editor-map.js";
import { clearErrors, fieldFor, FILE_OPTIONS, mapOptionsIn, NOT_AN_AMOUNT, parseAmount, parseLoad, showFault, valuesIn } from "./fields.js";
import { Network } from "./network.js";
import { faultsOf, service } from "./service.js";

/** @import { Fault, Parameter, Solver } from "./client/model.js" */
/** @import { Fleet } from "./draft.js" */

const FLEET_FIELDS = /** @type {const} */ (["capacity", "count", "max_duration"]);
const MORE_OPTIONS = ["objective", "compactness", "balance", "seed", "threads", "replicas", "bound", "gap_limit"];
const MAP_OPTIONS = ["profile", "serve", "service_speed", "u_turn_cost", "snap_tolerance",
  "height", "width", "length", "weight", "both_sides", "driving_side", ...FILE_OPTIONS,
  "fixed_cost", "cost_factor", "time_cost", "overtime", "speed_factor", "shift", "break", "open_end"];

/** What turns the form's unit into the instance's. @param {Draft} draft @param {string} name */
const unitOf = (draft, name) => (name === "max_duration" && draft.network.onEarth ? 3600 : 1);

/** A field shows the file's value where all types of vehicle share it. @param {Draft} draft */
function fillFleet(draft) {
  const { instance, onEarth } = draft.network;
  for (const name of FLEET_FIELDS) {
    const texts = new Set(instance.vehicles?.map((type) =>
      [type[name] ?? []].flat().map((part) => (part === null ? "" : Number((Number(part) / unitOf(draft, name)).toPrecision(10)))).join(" / ")));
    const input = control(`[name=${name}]`);
    input.defaultValue = texts.size === 1 ? [...texts][0] : "";
    input.placeholder = texts.size > 1 ? "as in the file" : "no limit";
  }
  find("#rate-label").hidden = !instance.links || instance.links.some((link) => link.demand) || !(onEarth || draft.mapFile);
  if (!onEarth) find("#shift-label").textContent = "Longest duration";
}

/** The fields that were changed; undefined after showing a fault. @param {Draft} draft */
function readFleet(draft) {
  /** @type {Fleet} */
  const fleet = {};
  let sound = true;
  for (const name of [...FLEET_FIELDS, /** @type {const} */ ("demand_per_km")]) {
    const { value, defaultValue } = control(`[name=${name}]`);
    const amount = name === "capacity" ? parseLoad(value) : parseAmount(value);
    if (value === defaultValue) continue;
    if ([amount].flat().some(Number.isNaN)) {
      showFault(name, NOT_AN_AMOUNT);
      sound = false;
    } else if (name !== "demand_per_km") {
      Object.assign(fleet, { [name]: typeof amount === "number" ? amount * unitOf(draft, name) : amount });
    }
  }
  return sound ? fleet : undefined;
}

/** @param {Fault} fault @param {EditorMap} editor */
function place({ pointer = "", message }, editor) {
  const [first, list, index, field] = pointer.split("/").slice(1);
  const street = list === "links" && [...editor.draft.network.links.values()][Number(index)];
  if (/^the solver \w+ cannot/.test(message)) showFault("solver", message);
  else if (first !== "instance") showFault(pointer.slice(1), message);
  else if (list === "vehicles") showFault(field, message);
  else if (list === "depots" || list === "facilities") showFault("places", message);
  else if (street) {
    editor.choose([street]);
    editor.map.fit([street.shape]);
    showFault("street", message);
  } else showFault("", message);
}

/** @param {EditorMap} editor @param {AbortSignal} signal */
async function submit(editor, signal) {
  const { draft } = editor;
  const button = control("#solve");
  clearErrors();
  const fleet = readFleet(draft);
  if (!fleet) return;
  const options = {
    ...valuesIn("#options"),
    solver: control("[name=solver]").value,
    time_limit: parseAmount(control("[name=time_limit]").value),
    params: valuesIn("#params", "params/"),
    start_from: control("[name=solver]").value === "auto" ? draft.startFrom : undefined,
  };
  if (Number.isNaN(options.time_limit)) return showFault("time_limit", NOT_AN_AMOUNT);
  button.disabled = true;
  try {
    location.hash = `#/jobs/${(await service.submit(draft.toInstance(fleet), options, { signal })).id}`;
  } catch (error) {
    for (const fault of faultsOf(error)) place(fault, editor);
  }
  button.disabled = false;
}

/** @param {EditorMap} editor @param {AbortSignal} signal */
async function reread(editor, signal) {
  const { draft } = editor;
  clearErrors();
  try {
    const { instance, warnings } = await service.convert(draft.mapFile ?? "", mapOptionsIn("#map-options"), { signal });
    draft.rebase(await Network.of(instance, signal));
    draft.warnings = warnings;
    showReadingWarnings(draft);
    editor.choose([]);
  } catch (error) {
    for (const fault of faultsOf(error)) place(fault, editor);
  }
}

/** The page itself asks for the depot. @param {Draft} draft */
function showReadingWarnings(draft) {
  showWarnings(find("#warnings"), draft.warnings.filter((warning) => !warning.includes("stand-in")));
}

/** @param {Draft} draft @param {Solver[]} solvers @param {Parameter[]} options */
function buildForm(draft, solvers, options) {
  const fields = (/** @type {string[]} */ names) =>
    options.filter(({ name }) => names.includes(name)).map((option) => fieldFor(option, option.name));
  const choice = control("[name=solver]");
  const showParams = () => {
    const solver = solvers.find(({ name }) => name === choice.value) ?? solvers[0];
    find("#solver-summary").textContent = solver.summary;
    find("#params").replaceChildren(...solver.params.map((param) => fieldFor(param, `params/${param.name}`)));
  };
  choice.append(...solvers.map(({ name }) => new Option(name)));
  choice.value = draft.typed.solver ?? solvers[0].name;
  choice.onchange = showParams;
  showParams();
  find("#options").replaceChildren(...fields(draft.startFrom ? [...MORE_OPTIONS, "change_cost"] : MORE_OPTIONS));
  find("#map-options").replaceChildren(...fields(MAP_OPTIONS));
  find("#reading").hidden = !draft.mapFile;
  fillFleet(draft);
  for (const input of /** @type {HTMLInputElement[]} */ (findAll("[data-field][name]"))) input.value = draft.typed[input.name] ?? input.value;
}

/** @param {AbortSignal} signal */
export async function showEditor(signal) {
  const { draft } = current;
  if (!draft) return location.replace("#/");
  const { solvers, options } = await service.solvers({ signal });
  showView("editor", draft.name);
  find("#title").textContent = draft.startFrom ? `Re-plan ${draft.name}` : draft.name;
  showReadingWarnings(draft);
  buildForm(draft, solvers, options);
  const editor = new EditorMap(draft, signal);
  const readRate = () => {
    draft.demandPerKm = parseAmount(control("[name=demand_per_km]").value) || undefined;
    editor.refresh();
  };
  const form = find("form.panel");
  form.oninput = ({ target }) => {
    const { name, value } = /** @type {HTMLInputElement} */ (target);
    draft.typed[name] = value;
    if (name) clearErrors(name);
    if (name === "demand_per_km") readRate();
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    submit(editor, signal);
  };
  find("#map-options").onchange = () => reread(editor, signal);
  readRate();
}

/** @param {AbortSignal} signal @param {string} id */
export async function showReplan(signal, id) {
  const instance = await service.instance(id, { signal });
  current.draft = new Draft(await Network.of(instance, signal), { name: instance.name ?? "Plan", startFrom: id });
  await showEditor(signal);
}
