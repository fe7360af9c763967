/** Finds an address or a street, and tells its day and time. */
import { button, make } from "../dom.js";
import { keyOf } from "../map/network.js";
import { visitsOf } from "../project/visits.js";
import { routeTitle } from "../words.js";
import { ownTimeOf } from "./timeline.js";

/** @import { Instance } from "../client/model.js" */
/** @import { Shape } from "../map/geometry.js" */
/** @import { Network } from "../map/network.js" */
/** @import { Visit } from "../project/visits.js" */
/** @import { Workbench } from "./workbench.js" */
/** @typedef {NonNullable<Instance["addresses"]>[0]} PlacedAddress */
/** @typedef {{name: string, id: string, keys: string[], shapes: () => Shape[], address?: PlacedAddress}} Entry */

const MOST_FOUND = 8;

/** Without case and accents. @param {string} text */
const wordsOf = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().split(/[^\p{L}\p{N}]+/u).filter(Boolean);

/** The streets and the stops, and then the addresses. @param {Network} network @returns {(Entry & {words: string[]})[]} */
function entriesOf(network) {
  const { addresses = [], unplaced_addresses: unplaced = [] } = network.instance;
  /** @type {Map<string, string[]>} */
  const named = new Map();
  for (const { item: { name }, key } of network.features.values()) if (name) named.set(name, [...(named.get(name) ?? []), key]);
  const street = (/** @type {PlacedAddress} */ address) => network.featureOf(address)?.item.name ?? "";
  /** @type {Entry[]} */
  const entries = [
    ...[...named].map(([name, keys]) => ({ name, id: "", keys, shapes: () => keys.map((key) => network.features.get(key)?.shape ?? []) })),
    ...addresses.map((address) => ({
      name: /\p{L}{3}/u.test(address.name ?? "") ? String(address.name) : `${address.name ?? address.id} ${street(address)}`,
      id: String(address.id), keys: [keyOf(address)], address,
      shapes: () => [address.lon === undefined ? network.featureOf(address)?.shape ?? [] : network.pointOf(address)],
    })),
    ...unplaced.map((own) => ({ name: String(own.name ?? own.id), id: String(own.id), keys: [], shapes: () => (own.lon === undefined ? [] : [network.pointOf(own)]) })),
  ];
  return entries.map((entry) => ({ ...entry, words: wordsOf(`${entry.name} ${entry.id}`) }));
}

/** For each route, when it comes. The truck is taken to move along a link at an even speed. @param {Workbench} bench @param {Entry} entry */
function answerFor({ project: { plannedNetwork: network, plannedUnits: units }, state: { plan } }, { keys, address }) {
  const isOnKerb = (/** @type {Visit} */ { step }) =>
    !address || network.featureOf(step)?.item.service !== "both" || network.isBackward(step) === (address.side === "backward");
  const visits = keys.flatMap((key) => (plan && visitsOf(plan).get(key)) ?? []).filter(isOnKerb);
  const timeOf = (/** @type {Visit} */ { route, step }) => step.time
    + (address ? (ownTimeOf(network, route, step) ?? 0) * Math.abs(Number(network.isBackward(step)) - (address.along ?? 0)) : 0);
  const lines = [...new Set(visits.map(({ route }) => route))].map((route) => {
    const times = visits.filter((visit) => visit.route === route).map(timeOf);
    return `${routeTitle(route)}, ${[...new Set([Math.min(...times), Math.max(...times)].map((time) => units.clock(time)))].join(" to ")}`;
  });
  return lines.join("; ") || (keys.length ? "not served" : "not placed on a street");
}

/** @param {Workbench} bench */
export function finder(bench) {
  /** @type {WeakMap<Network, ReturnType<typeof entriesOf>>} */
  const indexes = new WeakMap();
  const input = make("input", { type: "search", autocomplete: "off", oninput: () => bench.update() });
  const results = () => {
    const [network, wanted] = [bench.project.plannedNetwork, wordsOf(input.value)];
    if (wanted.length === 0) return [];
    indexes.set(network, indexes.get(network) ?? entriesOf(network));
    const matches = (/** @type {string[]} */ words) => wanted.every((part) => words.some((word) => (/^\d+$/.test(part) ? word === part : word.includes(part))));
    const found = (indexes.get(network) ?? []).filter(({ words }) => matches(words)).slice(0, MOST_FOUND);
    const show = (/** @type {Entry} */ { keys, shapes }) => {
      bench.select(keys);
      bench.map.fit(shapes());
    };
    return found.length === 0 ? ["Nothing has that name."] : [make("ul", { className: "plain" },
      ...found.map((entry) => make("li", {}, button(entry.name, () => show(entry), { className: "link" }), `: ${answerFor(bench, entry)}`)))];
  };
  return [make("label", {}, "Find an address or a street", input), Object.assign(bench.regions.add(() => [input.value, bench.state.plan], results), { id: "found", role: "status" })];
}
