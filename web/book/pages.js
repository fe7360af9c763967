/** One route's book: a cover, and then its legs. */
import { make, note } from "../dom.js";
import { nameOf } from "../map/network.js";
import { number, routeTitle, sentence } from "../words.js";
import { instructionsOf, moves, serves, stretchesOf, total, TURNS, wordsOf } from "./directions.js";
import { legsOf } from "./legs.js";
import { legMap, overviewMap } from "./paper-map.js";
import { qrCode } from "./qr.js";

/** @import { Route } from "../client/model.js" */
/** @import { Network } from "../map/network.js" */
/** @import { Units } from "../units.js" */
/** @import { Instruction, Stretch } from "./directions.js" */
/** @typedef {{name: string, network: Network, units: Units, route: Route, stretches: Stretch[], link?: {url: string, expires: Date}}} Book */

/** Without longitudes and latitudes there is no GeoJSON, so each step is a stretch and names its end. @param {Network} network @param {Route} route @returns {Stretch[]} */
export const stretchesFromSteps = (network, route) => route.steps.map((step) => {
  const feature = network.featureOf(step);
  return {
    kind: step.type === "facility" ? (network.instance.flow === "deliver" ? "load" : "unload") : step.type,
    shape: network.shapeOf(step),
    name: feature ? nameOf(feature) : step.facility,
    description: "way",
    until: step.to,
    distance: feature?.item.cost ?? 0,
    time: step.time,
    load: [step.load].flat()[0] ?? 0,
    duration: step.duration,
  };
});

/** @param {Book} book @param {"start" | "end"} which */
function depotName({ network: { instance }, route }, which) {
  const type = instance.vehicles?.find(({ id }) => id === route.vehicle);
  const id = which === "end" ? type?.end_depot ?? route.depot : route.depot;
  return which === "end" && type?.open_end ? undefined : instance.depots.find((depot) => depot.id === id)?.name ?? `depot ${id}`;
}

/** @param {Book} book @param {Instruction[][]} legs */
function cover(book, legs) {
  const { name, network, units, route, stretches, link } = book;
  const bins = total(stretches, "bins");
  const figures = [
    ["Vehicle", route.vehicle], ["Leaves", `${units.clock(route.start_time)}, ${depotName(book, "start")}`],
    ["Ends", units.clock(route.start_time + route.duration)], ["Lasts", units.duration(route.duration)],
    ["Serves", units.distance(total(stretches.filter(({ kind }) => kind === "serve"), "distance"))], ["In all", units.distance(total(stretches, "distance"))],
    ["Load", units.load(route.load)], bins ? ["Bins", number(bins)] : ["Legs", String(legs.length)],
  ];
  const halts = legs.flat().filter(({ parts: [{ kind }] }) => ["unload", "load", "break"].includes(kind));
  return make("div", { className: "cover" },
    make("div", { className: "heading" },
      make("div", {}, make("h2", {}, routeTitle(route)), make("p", {}, name),
        make("dl", { className: "totals" }, ...figures.map(([term, value]) => make("div", {}, make("dt", {}, term), make("dd", {}, value))))),
      link && make("a", { href: link.url, className: "scan" }, qrCode(link.url), `On a phone, until ${link.expires.toLocaleDateString([], { dateStyle: "medium" })}`)),
    overviewMap(network, legs, `Overview of ${routeTitle(route)}`, units),
    make("p", {}, "Thick line and black number: serve. Dashed line and white number: only drive. ■\u00a0Depot. ▲\u00a0Tip or refill. ◆\u00a0Break. The numbers on this map are those of the legs."),
    halts.length > 0 && make("ul", { className: "plain" }, ...halts.map((halt) => make("li", {}, `${units.clock(halt.parts[0].time)} ${wordsOf(halt, units)[1]} (no. ${halt.number})`))),
    note(network.instance.attribution));
}

/** @param {Instruction} instruction @param {Units} units */
function rowOf(instruction, units) {
  const [all, [before, road, after]] = [stretchesOf(instruction), wordsOf(instruction, units)];
  const [arrow, turn] = (units.onEarth && TURNS[instruction.turn ?? ""]) || ["", ""];
  const [distance, bins] = [total(instruction.parts, "distance"), total(all, "bins")];
  return make("li", { className: serves(all) || !moves(all[0]) ? "work" : "" },
    make("span", { className: "number" }, String(instruction.number)),
    make("span", { className: "turn", ariaHidden: "true" }, arrow),
    make("span", {}, turn && before ? `${turn}: ${before.toLowerCase()}` : before, make("b", {}, road), after),
    make("span", { className: "amount" }, distance > 0 && units.shortDistance(distance), bins > 0 && make("small", {}, `${number(bins)} bin${bins === 1 ? "" : "s"}`)));
}

/** @param {Book} book @param {Instruction[][]} legs @param {number} index */
function legOf(book, legs, index) {
  const { network, units, route } = book;
  const leg = legs[index];
  const [first, last] = [leg[0].parts[0], stretchesOf(leg[leg.length - 1]).at(-1)];
  const end = depotName(book, "end");
  return make("div", { className: "leg" },
    make("h3", {}, `Leg ${index + 1} of ${legs.length}`, make("span", {}, `${routeTitle(route)} · from ${units.clock(first.time)} · load ${units.load(last?.load)} at its end`)),
    legMap(network, leg, `Map of leg ${index + 1}`, units),
    make("div", {},
      index === 0 && make("p", {}, `Leave ${depotName(book, "start")} at ${units.clock(route.start_time)}.`),
      make("ol", { className: "directions" }, ...leg.map((instruction) => rowOf(instruction, units))),
      index === legs.length - 1 && make("p", {}, sentence(`finish${end ? ` at ${end}` : ""} at ${units.clock(route.start_time + route.duration)}.`))));
}

/** @param {Book} book */
export function pagesOf(book) {
  const legs = legsOf(instructionsOf(book.stretches));
  return make("section", { className: "book" }, cover(book, legs), ...legs.map((_, i) => legOf(book, legs, i)));
}
