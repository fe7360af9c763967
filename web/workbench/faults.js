/** Takes the planner to the field or the street that a fault is about. */
import { showFault } from "../fields.js";
import { nameOf } from "../map/network.js";
import { editedFeatures } from "../project/instance.js";
import { isServed } from "../project/edits.js";

/** @import { Fault } from "../client/model.js" */
/** @import { Workbench } from "./workbench.js" */

/** A field's name is a pointer into the instance or the options, or the start of one. @param {Fault} fault */
function namesFor({ pointer = "", code }) {
  if (code === "unsupported_rule") return ["solver"];
  const parts = pointer.replace(/^\/instance/, "").split("/").slice(1);
  return parts.map((_, i) => parts.slice(0, parts.length - i).join("/"));
}

/** @param {Workbench} bench @param {Fault} fault */
function featureOf({ project: { network, state } }, { pointer = "", code }) {
  const [, list, index, field] = /^\/instance\/(links|stops)\/(\d+)(?:\/(\w+))?/.exec(pointer) ?? [];
  const features = [...editedFeatures(network, state.edits).values()].filter((own) => (list === "stops" ? own.isStop && isServed(own) : !own.isStop));
  return list && !code ? { feature: features[Number(index)], field } : {};
}

/** Opens the step that has the first fault's field. @param {Workbench} bench @param {Fault} fault */
function openStepOf(bench, fault) {
  const [{ feature }, present] = [featureOf(bench, fault), bench.stepName];
  if (feature) {
    bench.open("work");
    bench.select([feature.key]);
    bench.map.fit([feature.shape]);
    return;
  }
  const names = namesFor(fault);
  for (const step of names.length ? [present, "map", "work", "fleet", "plan", present] : []) {
    bench.open(step);
    if (names.some((name) => showFault(name, fault.message))) return;
  }
}

/** Returns the faults that have no field in the step. @param {Workbench} bench @param {Fault[]} faults @returns {Fault[]} */
export function pointAt(bench, faults) {
  if (faults.length > 0) openStepOf(bench, faults[0]);
  return faults.flatMap((fault) => {
    const { feature, field } = featureOf(bench, fault);
    if (!feature) return namesFor(fault).some((name) => showFault(name, fault.message)) ? [] : fault;
    return bench.selection.has(feature.key) && showFault(`street/${field}`, fault.message) ? [] : { message: `${nameOf(feature)}: ${fault.message}` };
  });
}
