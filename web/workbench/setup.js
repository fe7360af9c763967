/** What the steps of the set-up share. */
import { button, make } from "../dom.js";
import { parameterField } from "../fields.js";
import { featureMarks, groundMarks, placeMarks } from "../map/marks.js";
import { isServed } from "../project/edits.js";
import { editedFeatures } from "../project/instance.js";
import { faultLine } from "../service.js";
import { planRoutes } from "./plan-step.js";
import { selectionMarks } from "./selection.js";

/** @import { MapOptions } from "../client/model.js" */
/** @import { Mark } from "../map/trace.js" */
/** @import { Step, Workbench } from "./workbench.js" */

const SERVED_COLOUR = "#0b63a5";
const RULED_COLOUR = "#882255";

/** @param {Workbench} bench @param {MapOptions} options */
export const setReading = ({ project }, options) => project.changeSetup("how the map is read", { reading: { ...project.state.reading, ...options } });

/** Fields for options of the map, as the service describes them. @param {Workbench} bench @param {(keyof MapOptions)[]} names */
export const readingFields = (bench, names) => names.flatMap((name) => bench.catalogue.options.filter((option) => option.name === name)
  .map((option) => parameterField(option, name, bench.state.reading[name], (value) => setReading(bench, { [name]: value }))));

/** @param {Workbench} bench @returns {Mark[]} */
function setupMarks({ project: { network, state }, selection, stepName }) {
  const features = [...editedFeatures(network, state.edits).values()];
  const served = features.filter(isServed);
  const ruled = served.filter(({ item }) => item.priority ?? item.time_window ?? item.day_patterns ?? (item.frequency ?? 1) > 1);
  const { addresses = [], unplaced_addresses: unplaced = [] } = network.instance;
  const points = (/** @type {typeof unplaced | typeof addresses} */ list) => list.filter(({ lon }) => lon !== undefined).map((own) => network.pointOf(own));
  const [ground, closed] = groundMarks(features.filter(({ isStop }) => !isStop));
  return [
    ground,
    { shapes: points(addresses), colour: "#5bb596", size: 1.3, kind: "square", isDetail: true },
    ...selectionMarks(network, stepName === "work" ? selection : new Set()),
    ...featureMarks(served, SERVED_COLOUR, 2.4),
    ...featureMarks(ruled, RULED_COLOUR, 3.4),
    closed,
    { shapes: features.filter(({ item }) => item.oneway).map(({ shape }) => shape), colour: "#55626d", size: 5, kind: "arrow" },
    { shapes: points(unplaced), colour: "#d55e00", size: 4, kind: "dot" },
    ...placeMarks(network, state),
  ];
}

/** @param {Workbench} bench @param {string} next The step that follows. @returns {Omit<Step, "panel">} */
export const setupStep = (bench, next) => ({
  network: () => bench.project.network,
  inputs: () => [bench.state.edits, bench.state.depots, bench.state.facilities, bench.selection],
  marks: () => setupMarks(bench),
  footer: [
    bench.regions.add(() => [bench.state.report], () => [make("div", { className: "error", role: "alert" }, ...(bench.state.report?.faults ?? []).map(faultLine))]),
    bench.regions.add(() => [Boolean(bench.state.source), Boolean(bench.state.plan)], () => (bench.state.source
      ? [bench.nextButton(next), button(bench.state.plan ? "Re-plan" : "Plan routes", () => planRoutes(bench, Boolean(bench.state.plan)), { className: "primary" })]
      : [])),
  ],
});
