/** What the service has understood of a file's layers and columns, for the planner to correct. */
import { details, make, note, pair } from "../dom.js";
import { checkField, choiceField, textField } from "../fields.js";
import { TEXT } from "../notations.js";
import { counted } from "../words.js";
import { setReading } from "./setup.js";

/** @import { Layer } from "../client/model.js" */
/** @import { Workbench } from "./workbench.js" */
/** @typedef {"column" | "address_column"} Option */

const POSITION = { lon: "Longitude", lat: "Latitude", x: "Easting", y: "Northing", geometry: "Geometry" };
const VISITS = { frequency: "Visits a week", day: "Day", exclude: "Leave out" };

/** @type {Record<Option, Record<string, string>>} */
const FIELDS = {
  column: {
    id: "Id", name: "Name", highway: "Road class", oneway: "One-way", required: "Serve", closed: "Closed", demand: "Load", service: "Sides",
    passes: "Passes", priority: "Priority", time_window: "Time window", ...VISITS, length: "Length", cost: "Cost", time: "Time to drive",
    service_time: "Time to serve", maxspeed: "Speed limit", max_height: "Height limit", max_width: "Width limit", max_weight: "Weight limit",
    role: "Depot, tip or stop", from: "From node", to: "To node", ...POSITION,
  },
  address_column: {
    id: "Id", name: "Whole address", house_number: "House number", street: "Street", bins: "Bins", bin_weight: "Load of a bin",
    bin_time: "Time for a bin", demand: "Load", service_time: "Time to serve", ...VISITS, ...POSITION,
  },
};

/** What may follow the column's name in the option. @type {Record<string, string>} */
const QUALIFIERS = {
  oneway: "Codes along, against", required: "Values for yes", exclude: "Values for yes", closed: "Values for yes",
  ...Object.fromEntries(["length", "time", "service_time", "maxspeed", "max_height", "max_width", "max_weight"].map((field) => [field, "Unit"])),
};

/** The option's entries, each FIELD=COLUMN or FIELD=COLUMN:QUALIFIER. @param {Workbench} bench @param {Option} option */
const entriesOf = ({ state }, option) => [state.reading[option] ?? []].flat();

/** @param {string} entry @param {string} column */
const names = (entry, column) => `${entry.slice(entry.indexOf("=") + 1)}:`.startsWith(`${column}:`);

/** The field that loses its column is left without one, or it would be guessed again. @param {Workbench} bench @param {Option} option @param {string} column @param {string} before @param {string} field @param {string} [qualifier] */
function match(bench, option, column, before, field, qualifier) {
  const kept = entriesOf(bench, option).filter((entry) => !names(entry, column) && !entry.startsWith(`${field}=`));
  const isLost = before !== field && before in FIELDS[option] && !kept.some((entry) => entry.startsWith(`${before}=`));
  setReading(bench, { [option]: [...kept, ...(isLost ? [`${before}=`] : []), ...(field ? [`${field}=${column}${qualifier ? `:${qualifier}` : ""}`] : [])] });
}

/** @param {Workbench} bench @param {Option} option @param {Layer["columns"][0]} column */
function columnRow(bench, option, { name, field: understood, note: meaning, samples }) {
  const entry = entriesOf(bench, option).find((own) => names(own, name));
  const field = entry?.split("=")[0] ?? understood ?? "";
  const choices = Object.entries({ "": "Not read", ...(field && { [field]: field }), ...FIELDS[option] });
  return make("div", { className: "column" },
    pair(
      choiceField({ name: `${option} ${name}`, label: name }, choices, field, (chosen) => match(bench, option, name, field, chosen)),
      QUALIFIERS[field] && textField({ name: `${option} ${name} qualifier`, label: `${QUALIFIERS[field]} (${name})`, empty: "guessed" }, TEXT,
        entry?.slice(`${field}=${name}:`.length), (qualifier) => match(bench, option, name, field, field, qualifier))),
    note([samples.join(" · "), meaning].filter(Boolean).join(" — ")));
}

/** @param {Workbench} bench @param {Option} option @param {Layer[]} layers @param {Layer} layer */
function layerChoice(bench, option, layers, layer) {
  const chosen = (/** @type {boolean} */ isRead) => layers.filter((own) => (own === layer ? isRead : own.read)).map(({ name }) => name ?? "");
  return checkField({ name: `layer ${layer.name}`, label: `${layer.name}: ${counted(layer.features, "feature")} (${layer.geometry})` }, layer.read,
    (isRead) => setReading(bench, option === "column" ? { layer: chosen(isRead) } : { address_layer: isRead ? layer.name ?? "" : undefined }));
}

/** @param {Workbench} bench @param {Option} option @param {Layer[] | undefined} layers */
export function columnMatcher(bench, option, layers = []) {
  const columns = [...new Map(layers.filter(({ read }) => read).flatMap((layer) => layer.columns).map((column) => [column.name, column])).values()];
  const matched = columns.filter(({ field }) => field);
  // The id changes with the outcome, so that a fault opens the list although the planner had closed it.
  const hasFaults = Boolean(bench.state.report?.faults.length);
  return layers.length > 0 && Object.assign(details(`${option}s${hasFaults ? "-at-fault" : ""}`, `Columns: ${matched.length} of ${columns.length} are read`,
    ...(layers.length > 1 ? layers.map((layer) => layerChoice(bench, option, layers, layer)) : []),
    ...columns.map((column) => columnRow(bench, option, column))), { open: hasFaults || columns.length <= 12 || entriesOf(bench, option).length > 0 });
}
