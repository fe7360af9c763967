/** The step "Work": which streets are served and how, the addresses, and the days. */
import { actions, button, details, make, note, pair } from "../dom.js";
import { checksField, fileField, textField } from "../fields.js";
import { roadClassOf } from "../map/network.js";
import { amount, load, TEXT } from "../notations.js";
import { isServed, wholeDemandOf } from "../project/edits.js";
import { editedFeatures } from "../project/instance.js";
import { hasAddresses, withAddresses } from "../project/presets.js";
import { counted } from "../words.js";
import { columnMatcher } from "./columns.js";
import { Selector } from "./selection.js";
import { readingFields, setReading, setupStep } from "./setup.js";
import { streetRules } from "./street-rules.js";

/** @import { Load } from "../client/model.js" */
/** @import { Step, Workbench } from "./workbench.js" */

const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const USUALLY_SERVED = ["primary", "secondary", "tertiary", "unclassified", "residential", "living_street"];
const ROAD_CLASSES = ["trunk", ...USUALLY_SERVED, "service", "pedestrian"];

/** @param {Workbench} bench */
function summary({ project: { network, state, units } }) {
  const served = [...editedFeatures(network, state.edits).values()].filter(isServed);
  const links = served.filter(({ isStop }) => !isStop);
  const demand = served.reduce((sum, { item }) => sum + wholeDemandOf(item), 0);
  const parts = [
    links.length && `${counted(links.length, "section")}${network.onEarth ? ` (${units.distance(links.reduce((sum, { item }) => sum + (item.cost ?? 0), 0))})` : ""}`,
    served.length > links.length && counted(served.length - links.length, "stop"),
  ];
  return `To serve: ${parts.filter(Boolean).join(" and ") || "nothing"}${demand ? `, with a load of ${units.load(demand)}` : ""}.`;
}

/** @param {Workbench} bench */
function addressForm(bench) {
  const { project, state } = bench;
  const { addresses = [], unplaced_addresses: unplaced = [] } = project.network.instance;
  const set = (/** @type {File | "osm" | undefined} */ given) => project.changeSetup("the addresses", withAddresses(project.state, given));
  const isOsm = state.report?.inspection && !state.report.inspection.layers;
  if (!hasAddresses(state))
    return [
      fileField({ name: "addresses", label: "A list of addresses with positions", help: "A sheet or a GIS layer. Then only streets with addresses are served." }, set),
      isOsm && actions(button("Use the map's own houses", () => set("osm"))),
    ];
  return [
    make("p", { id: "placed" }, `${state.files.addresses?.name ?? "The map's houses"}: ${counted(addresses.length, "address", "addresses")} on streets, in green`,
      unplaced.length > 0 && `; ${unplaced.length} not placed, in orange`, ". ", button("Remove the addresses", () => set(undefined), { className: "link" })),
    columnMatcher(bench, "address_column", state.report?.inspection?.address_layers),
    state.files.addresses && details("address-reading", "More on reading the list", pair(...readingFields(bench, ["address_crs", "address_column"]))),
  ];
}

/** @param {Workbench} bench */
function paceForm(bench) {
  const { project: { units, network }, state: { reading } } = bench;
  const [inKilograms, length] = [units.weighs ? " (kg)" : "", network.onEarth ? units.lengthName : "1000"];
  const kilometres = network.onEarth ? units.metres / 1000 : 1;
  return pair(
    ...(hasAddresses(bench.state) ? [
      textField({ name: "bin_weight", label: `Load of a bin${inKilograms}`, empty: "1" }, load(), /** @type {Load} */ (reading.bin_weight),
        (weight) => setReading(bench, { bin_weight: /** @type {number} */ (weight) })),
      textField({ name: "bin_time", label: "Time for a bin (s)", empty: "0" }, amount(), reading.bin_time, (time) => setReading(bench, { bin_time: time })),
    ] : [
      textField({ name: "demand_per_km", label: `Load per ${length}${inKilograms}`, empty: "as in the file" }, amount(1 / kilometres), reading.demand_per_km,
        (rate) => setReading(bench, { demand_per_km: rate })),
    ]),
    textField({ name: "service_speed", label: `Speed while serving (${length === "mi" ? "mph" : "km/h"})`, empty: "usual" }, amount(kilometres), reading.service_speed,
      (speed) => setReading(bench, { service_speed: speed })));
}

/** @param {Workbench} bench */
function extentForm(bench) {
  const { project, state: { reading, files, days } } = bench;
  const setArea = (/** @type {File | undefined} */ area) => project.changeSetup("the boundary", { files: { ...project.state.files, area } });
  const usual = [...USUALLY_SERVED, ...(reading.profile === "foot" ? ["pedestrian"] : [])];
  return details("extent", "Road classes and boundary",
    ...(project.network.links.some(roadClassOf) ? [
      checksField({ name: "serve", label: "Classes to serve" }, ROAD_CLASSES, reading.serve?.split(",") ?? usual, (chosen) => setReading(bench, { serve: chosen.join() || undefined })),
      checksField({ name: "both_sides", label: "Classes with a pass for each kerb" }, ROAD_CLASSES, reading.both_sides?.split(",") ?? [],
        (chosen) => setReading(bench, { both_sides: chosen.join() || undefined })),
    ] : []),
    files.area
      ? make("p", {}, `The boundary is ${files.area.name}. `, button("Remove the boundary", () => setArea(undefined), { className: "link" }))
      : fileField({ name: "area", label: "A boundary", help: "A GIS file with polygons. Only what is inside is served." }, setArea),
    days.length > 0 && textField({ name: "frequency", label: "Visits in the week", empty: "1", help: "Of every street." }, amount(), /** @type {number} */ (reading.frequency),
      (frequency) => setReading(bench, { frequency })));
}

/** @param {Workbench} bench */
function daysForm({ project, state }) {
  const days = state.days.map(String);
  const set = (/** @type {string[]} */ chosen) => project.changeSetup("the days", { days: chosen });
  const isWeek = days.every((day) => WEEKDAYS.includes(day));
  return [
    isWeek && checksField({ name: "weekday", label: "Working days" }, WEEKDAYS, days, set),
    isWeek && days.length === 0 && note("With none ticked, all the work is planned for one day. ", button("Monday to Friday", () => set(WEEKDAYS.slice(0, 5)), { className: "link" })),
    Object.assign(details("cycle", "Another cycle", textField({ name: "days", label: "The days' names, in order", help: "With commas, such as mon-1, tue-1, mon-2, tue-2." },
      TEXT, days.join(", "), (text = "") => set(text.split(",").map((day) => day.trim()).filter(Boolean)))), { open: !isWeek }),
  ];
}

/** @param {Workbench} bench @returns {Step} */
export function workStep(bench) {
  const { regions, project } = bench;
  const selector = new Selector(bench, () => project.network, () => true);
  const hasStreets = Boolean(bench.state.source?.isMap) && project.network.links.length > 0;
  return {
    ...setupStep(bench, "fleet"),
    hint: () => "Blue is served, and purple has a rule on when. Click streets to select them.",
    pick: selector.pick,
    enclose: selector.enclose,
    panel: [
      regions.add(() => [project.network, bench.state.edits], () => [make("p", { id: "summary" }, summary(bench))]),
      selector.region(),
      regions.add(() => [project.network, bench.state.edits, bench.state.days, bench.selection], () => [streetRules(bench, selector)]),
      make("h2", {}, "Days"),
      regions.add(() => [bench.state.days], () => daysForm(bench)),
      ...(hasStreets ? [
        make("h2", {}, "Load and pace"),
        regions.add(() => [bench.state.reading, bench.state.files, bench.state.days], () => [paceForm(bench), extentForm(bench)]),
        make("h2", {}, "Addresses"),
        regions.add(() => [bench.state.report, bench.state.files, bench.state.reading.addresses], () => addressForm(bench)),
      ] : []),
    ],
  };
}
