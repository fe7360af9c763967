/** The form for the selected streets and stops. */
import { button, make, pair } from "../dom.js";
import { checksField, choiceField, textField } from "../fields.js";
import { amount, load, windows } from "../notations.js";
import { isServed } from "../project/edits.js";
import { editedFeatures } from "../project/instance.js";
import { selectionTitle } from "./selection.js";

/** @import { Feature } from "../map/network.js" */
/** @import { Notation } from "../notations.js" */
/** @import { Edit } from "../project/edits.js" */
/** @import { Selector } from "./selection.js" */
/** @import { Workbench } from "./workbench.js" */

const MIXED = "mixed";
const YES_OR_NO = [["true", "Yes"], ["false", "No"]];
const SIDES = [["either", "Both in one pass"], ["both", "A pass for each"], ["forward", "Only along the line"], ["backward", "Only against the line"]];

/** @param {Workbench} bench @param {Feature[]} features @param {Edit | undefined} edit Undefined takes back all edits. */
function apply({ project }, features, edit) {
  const edits = { ...project.state.edits };
  for (const { key } of features) {
    if (edit) edits[key] = { ...edits[key], ...edit };
    else delete edits[key];
  }
  project.changeSetup("changing streets", { edits });
}

/** The value that all share, or else `MIXED`. @template T @param {Feature[]} features @param {(feature: Feature) => T} read */
function shared(features, read) {
  const first = JSON.stringify(read(features[0]));
  return features.every((feature) => JSON.stringify(read(feature)) === first) ? read(features[0]) : MIXED;
}

/** @param {Workbench} bench @param {Feature[]} features */
function fieldsFor(bench, features) {
  const { units, state: { days } } = bench.project;
  const hasLinks = features.some(({ isStop }) => !isStop);
  /** @param {string} name @param {string} label @param {string[][]} choices @param {(feature: Feature) => unknown} read @param {(value: string) => Edit} edit */
  const choice = (name, label, choices, read, edit) => {
    const value = String(shared(features, read));
    return choiceField({ name: `street/${name}`, label }, value === MIXED ? [[MIXED, "Mixed"], ...choices] : choices, value, (own) => apply(bench, features, edit(own)));
  };
  /** @template T @param {keyof Edit} name @param {string} label @param {string} empty @param {Notation<T>} notation @param {Edit} [also] */
  const text = (name, label, empty, notation, also) => {
    const value = shared(features, ({ item }) => item[name]);
    return textField({ name: `street/${name}`, label, empty: value === MIXED ? MIXED : empty }, notation, /** @type {T} */ (value === MIXED ? undefined : value),
      (own) => apply(bench, features, { ...also, [name]: own ?? null }));
  };
  const patterns = shared(features, ({ item }) => item.day_patterns);
  return [
    pair(
      choice("required", "Serve", YES_OR_NO, isServed, (value) => ({ required: value === "true" })),
      hasLinks && choice("closed", "Closed to traffic", YES_OR_NO, ({ item }) => item.closed ?? false, (value) => ({ closed: value === "true" })),
      hasLinks && choice("service", "Sides", SIDES, ({ item }) => item.service ?? (item.oneway && item.passes === 2 ? "both" : "either"),
        (value) => ({ service: /** @type {Edit["service"]} */ (value) })),
      hasLinks && text("passes", "Passes", "1", amount()),
      text("demand", `Load of a ${hasLinks ? "pass" : "visit"}${units.weighs ? " (kg)" : ""}`, "0", load()),
      text("priority", "Priority (1 is first)", "none", amount()),
      text("time_window", "Begin between", "any time", windows(units)),
      days.length > 0 && text("frequency", "Visits in the week", "1", amount(), { day_patterns: null })),
    days.length > 0 && checksField({ name: "street/day_patterns", label: "Or on just these days" }, days.map(String),
      patterns !== MIXED && patterns?.length === 1 ? patterns[0].map(String) : [],
      (chosen) => apply(bench, features, { frequency: null, day_patterns: chosen.length ? [chosen] : null })),
  ];
}

/** @param {Workbench} bench @param {Selector} selector */
export function streetRules(bench, selector) {
  const all = editedFeatures(bench.project.network, bench.state.edits);
  const features = [...bench.selection].flatMap((key) => all.get(key) ?? []);
  const others = () => [...all.values()].filter((feature) => !bench.selection.has(feature.key) && isServed(feature));
  return features.length > 0 && make("fieldset", { id: "street" }, make("legend", {}, selectionTitle(features)), ...fieldsFor(bench, features),
    selector.buttons(button("Serve nothing else", () => apply(bench, others(), { required: false })), button("As in the file", () => apply(bench, features, undefined))));
}
