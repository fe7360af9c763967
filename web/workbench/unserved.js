/** What a plan leaves out, by reason, and what would fix it. */
import { button, details, make, note } from "../dom.js";
import { nameOf } from "../map/network.js";
import { counted } from "../words.js";

/** @import { Unserved } from "../client/model.js" */
/** @import { Workbench } from "./workbench.js" */

const MOST_LISTED = 100;

/** For each reason its words, the remedy, and the step that has the remedy. @type {Record<string, string[]>} */
const REASONS = {
  closed: ["the road is closed", "Open it, or do not serve it.", "work"],
  unreachable: ["no way there", "Check the one-way streets and the junctions round it, take a larger map, or do not serve it.", "work"],
  no_return: ["no way back", "Check the one-way streets and the junctions round it, take a larger map, or do not serve it.", "work"],
  too_large: ["every vehicle is too large", "Add a smaller type of vehicle.", "fleet"],
  over_capacity: ["too heavy for any vehicle", "Raise a capacity, or share the load over more passes.", "fleet"],
  over_duration: ["too far for one shift", "Lengthen the shift, or add a nearer depot.", "fleet"],
  time_window: ["cannot be reached in time", "Widen its window, or start the shift earlier.", "work"],
  skills: ["no suitable vehicle", "Give a type of vehicle the skills that it needs.", "fleet"],
  days: ["no vehicle works on its days", "Let a vehicle work on those days, or change its days.", "fleet"],
  fleet_full: ["the fleet is full", "Add a vehicle, lengthen the shifts, unlock routes, or search for longer.", "fleet"],
  skipped: ["optional, and not worth its cost", "Select it and move it to a route.", "adjust"],
};

/** @param {Workbench} bench @param {Unserved[]} entries */
function select(bench, entries) {
  const features = entries.flatMap((entry) => bench.project.plannedNetwork.featureOf(entry) ?? []);
  bench.show({});
  bench.select(features.map(({ key }) => key));
  bench.map.fit(features.map(({ shape }) => shape));
}

/** @param {Workbench} bench @param {string} reason @param {Unserved[]} entries */
function group(bench, reason, entries) {
  const [words, remedy, step] = REASONS[reason] ?? [reason, "", "adjust"];
  const fix = () => {
    select(bench, entries);
    bench.open(step);
  };
  const line = (/** @type {Unserved} */ entry) => {
    const feature = bench.project.plannedNetwork.featureOf(entry);
    return make("li", {}, button(feature ? nameOf(feature) : "", () => select(bench, [entry]), { className: "link" }), `: ${entry.detail}`);
  };
  return Object.assign(details(`unserved-${reason}`, `${counted(entries.length, "task")} unserved: ${words}`,
    make("p", {}, make("strong", {}, remedy), " ", button("Fix it", fix, { className: "link", name: `fix ${reason}` })),
    make("ul", { className: "plain" }, ...entries.slice(0, MOST_LISTED).map(line)),
    entries.length > MOST_LISTED && note("The downloads list the rest.")), { className: "notice" });
}

/** @param {Workbench} bench */
export function unservedList(bench) {
  const unserved = bench.state.plan?.unserved ?? [];
  return [...new Set(unserved.map(({ reason }) => reason))].map((reason) => group(bench, reason, unserved.filter((entry) => entry.reason === reason)));
}
