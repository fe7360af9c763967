/** The instance that a project's set-up means. */
import { Network } from "../map/network.js";
import { edited, isServed, ratesOf } from "./edits.js";

/** @import { Instance, Link } from "../client/model.js" */
/** @import { Feature } from "../map/network.js" */
/** @import { State } from "./project.js" */

/** @type {WeakMap<object, {network: Network, features: Map<string, Feature>}>} */
const known = new WeakMap();

/** The links and the stops, as edited. @param {Network} network @param {State["edits"]} edits */
export function editedFeatures(network, edits) {
  const last = known.get(edits);
  if (last?.network === network) return last.features;
  const rates = ratesOf(network);
  const features = new Map(network.features);
  for (const [key, feature] of features) if (edits[key]) features.set(key, { ...feature, item: edited(feature, edits[key], rates) });
  known.set(edits, { network, features });
  return features;
}

/** @param {State} state */
function facilitiesOf({ facilities, depots, depotTime }) {
  if (facilities.length > 0 || depotTime === undefined) return facilities;
  return depots.map(({ id, name, node, lon, lat }) => ({ id, name: name ?? "the depot", node, lon, lat, time: depotTime, cost: 0 }));
}

/** A job remembers the units in its meta, unless the file has put something there that is no object. @param {unknown} meta @param {State} state */
const metaOf = (meta = {}, { units }) => (typeof meta === "object" && !Array.isArray(meta) ? { ...meta, units } : meta);

/** @param {State} state @returns {Instance} */
export function instanceOf(state) {
  if (!state.source) throw new Error("there is no map yet");
  const { instance } = state.source;
  const features = [...editedFeatures(Network.of(state.source), state.edits).values()];
  const hasDays = state.days.length > 0;
  const dated = (/** @type {Feature} */ { item }) => (hasDays ? item : { ...item, frequency: undefined, day_patterns: undefined });
  return {
    ...instance,
    name: state.name,
    meta: metaOf(instance.meta, state),
    days: hasDays ? state.days : undefined,
    flow: state.flow,
    links: instance.links && /** @type {Link[]} */ (features.filter(({ isStop }) => !isStop).map(dated)),
    stops: instance.stops && features.filter((feature) => feature.isStop && isServed(feature)).map((stop) => ({ ...dated(stop), required: undefined })),
    depots: state.depots,
    facilities: facilitiesOf(state),
    vehicles: state.vehicles.map((type) => ({ ...type, days: hasDays ? type.days?.filter((day) => state.days.includes(day)) : undefined })),
  };
}
