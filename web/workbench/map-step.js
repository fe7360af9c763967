/** The step "Map": what was understood of the file, the kind of service, the units, and the places. */
import { button, details, make, note, pair, table, warningList } from "../dom.js";
import { choiceField, textField } from "../fields.js";
import { project as toMap } from "../map/geometry.js";
import { TEXT } from "../notations.js";
import { PRESETS, withPreset } from "../project/presets.js";
import { counted, number } from "../words.js";
import { columnMatcher } from "./columns.js";
import { Places } from "./places.js";
import { readingFields, setupStep } from "./setup.js";

/** @import { Inspection, LinkTotals } from "../client/model.js" */
/** @import { Step, Workbench } from "./workbench.js" */

/** The positions where lines do not join as they should. @param {Inspection | undefined} inspection */
function doubtsIn(inspection) {
  const { parts = [], cut_off: cutOff } = inspection?.network ?? {};
  return [
    ...parts.slice(1).map(({ links, example }) => ({ text: `${counted(links, "section")} apart from the rest`, at: example?.at })),
    { text: `${counted(cutOff?.links ?? 0, "section")} with no way in or out`, at: cutOff?.example?.at },
    ...(inspection?.crossings?.examples ?? []).map((at) => ({ text: "Lines that cross without joining", at })),
  ].flatMap(({ text, at }) => (at ? { text, shape: toMap(at[0], at[1]) } : []));
}

/** @param {Workbench} bench */
function findings({ project: { state: { report }, units }, map }) {
  const network = report?.inspection?.network;
  const row = (/** @type {string} */ name, /** @type {LinkTotals} */ { links, kilometres }) =>
    (links ? [[name, number(links), kilometres === null ? "" : units.distance(1000 * kilometres)]] : []);
  const doubts = units.onEarth ? doubtsIn(report?.inspection) : [];
  return [
    network && network.all.links > 0 && table("What the file holds", ["", "Sections", "Length"], [
      ...row("Streets", network.all), ...row("To serve, in blue", network.served), ...row("One-way, with arrows", network.one_way),
      ...row("With a name", network.named), ...row("With a size limit", network.size_limited), ...row("Closed, dotted red", network.closed)]),
    network && note([network.stops && counted(network.stops, "stop"), network.forbidden_turns && counted(network.forbidden_turns, "forbidden turn")].filter(Boolean).join(" · ")),
    doubts.length > 0 && Object.assign(details("doubts", `${counted(doubts.length, "place")} to check, marked orange`,
      make("ul", { className: "plain" }, ...doubts.map(({ text, shape }) => make("li", {}, button(text, () => map.fit([shape]), { className: "link" }))))), { className: "notice" }),
    warningList(report?.warnings ?? []),
  ];
}

/** @param {Workbench} bench */
function basics({ project, state }) {
  const setUnits = (/** @type {object} */ units) => project.change("the units", { units: { ...project.state.units, ...units } });
  const presets = [...(state.preset ? [] : [["", "As in the file"]]), ...Object.entries(PRESETS).map(([name, { title }]) => [name, title])];
  const { onEarth } = project.network;
  return [
    pair(
      textField({ name: "name", label: "Name of the plan" }, TEXT, state.name, (name = "Plan") => project.change("the name", { name })),
      onEarth && state.source?.isMap && choiceField({ name: "preset", label: "Preset", help: "Choosing one replaces the fleet." }, presets, state.preset ?? "",
        (name) => project.changeSetup("the preset", withPreset(project.state, name)))),
    details("units", "Units", pair(
      onEarth && choiceField({ name: "distance", label: "Distances" }, [["km", "Kilometres"], ["mi", "Miles"]], state.units.distance, (distance) => setUnits({ distance })),
      choiceField({ name: "load", label: "Loads in the file are" }, [["kg", "Kilograms"], ["plain", "Plain numbers"]], state.units.load, (load) => setUnits({ load })),
      textField({ name: "currency", label: "Currency", empty: "costs are not money" }, TEXT, state.units.currency, (currency = "") => setUnits({ currency })))),
  ];
}

/** @param {Workbench} bench @returns {Step} */
export function mapStep(bench) {
  const { regions, project } = bench;
  const [places, setup] = [new Places(bench), setupStep(bench, "work")];
  const doubts = () => (project.network.onEarth ? doubtsIn(bench.state.report?.inspection) : []);
  return {
    ...setup,
    inputs: () => [...setup.inputs(), bench.state.report],
    marks: () => [...setup.marks(), { shapes: doubts().map(({ shape }) => shape), colour: "#e69f00", size: 6, kind: "diamond" }],
    hint: () => places.hint,
    pick: (point, reach) => places.pick(point, reach),
    panel: [
      regions.add(() => [bench.state.name, bench.state.units, bench.state.preset, project.network.onEarth], () => basics(bench)),
      regions.add(() => [Boolean(bench.state.source), bench.state.depots, bench.state.facilities, bench.state.depotTime, bench.state.flow, places.placing],
        () => (bench.state.source ? places.form() : [])),
      regions.add(() => [bench.state.report, bench.state.units], () => [bench.state.files.map && make("h2", {}, bench.state.files.map.name), ...findings(bench)]),
      regions.add(() => [bench.state.report, bench.state.reading], () => (bench.state.source?.isMap === false ? [] : [
        columnMatcher(bench, "column", bench.state.report?.inspection?.layers),
        details("reading", "More on reading the file",
          pair(...readingFields(bench, ["crs", "encoding", "column", "layer", "profile", "driving_side", "u_turn_cost", "snap_tolerance"]))),
      ])),
    ],
  };
}
