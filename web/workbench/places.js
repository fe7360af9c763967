/** Depots and tips: placing them on the map, and their forms. */
import { actions, button, make, note, pair } from "../dom.js";
import { textField } from "../fields.js";
import { metresAt, nearest, unproject } from "../map/geometry.js";
import { roadClassOf } from "../map/network.js";
import { amount, TEXT, windows } from "../notations.js";

/** @import { Place } from "../client/model.js" */
/** @import { Shape } from "../map/geometry.js" */
/** @import { Network } from "../map/network.js" */
/** @import { State } from "../project/project.js" */
/** @import { Workbench } from "./workbench.js" */
/** @typedef {"depots" | "facilities"} List */

const FARTHEST_METRES = 150;
const USUAL_UNLOADING = 900;

/** Where a click puts a place, or undefined if no street is near. The service keeps a position off islands. @param {Network} network @param {Shape} point @param {number} reach @returns {Place | undefined} */
function placeAt(network, point, reach) {
  const away = (/** @type {Shape} */ [x, y]) => Math.hypot(x - point[0], y - point[1]);
  const position = (/** @type {Shape} */ at) => ({ lon: Number(unproject(at).lng.toFixed(7)), lat: Number(unproject(at).lat.toFixed(7)) });
  if (!network.onEarth || network.instance.travel?.costs) return { node: nearest(network.nodes, ([, at]) => away(at))?.[0] };
  if (network.links.length === 0) return position(point);
  const street = network.featureAt(point, Math.max(reach, FARTHEST_METRES / metresAt(point)),
    (own) => !own.isStop && !own.item.closed && !roadClassOf(own)?.startsWith("motorway"));
  const end = street && nearest([street.item.from, street.item.to].map((id) => network.node(id)), away);
  return end && position(end);
}

export class Places {
  /** What the next click places. @type {List | undefined} */
  #placing;

  /** @param {Workbench} bench */
  constructor(bench) {
    this.bench = bench;
  }

  get placing() {
    return this.#placing ?? (this.bench.state.source && this.bench.state.depots.length === 0 ? "depots" : undefined);
  }

  /** @param {List} list */
  #noun(list) {
    return list === "depots" ? "depot" : this.bench.state.flow === "deliver" ? "refill point" : "tip";
  }

  get hint() {
    return this.placing ? `Click the street at the ${this.#noun(this.placing)}'s gate.` : "";
  }

  /** @param {Shape} point @param {number} reach */
  pick(point, reach) {
    const { bench, placing: list } = this;
    if (!list) return;
    const place = placeAt(bench.project.network, point, reach);
    bench.report(place ? [] : [{ message: `there is no street near that point; click the street at the ${this.#noun(list)}'s gate` }]);
    if (!place) return;
    let number = 1;
    while (bench.state[list].some(({ id }) => id === String(number))) number++;
    const time = list === "facilities" && bench.project.network.onEarth && { time: bench.state.depotTime ?? USUAL_UNLOADING, cost: 0 };
    this.#placing = undefined;
    bench.project.changeSetup(`placing a ${this.#noun(list)}`, { [list]: [...bench.state[list], { id: String(number), name: `${this.#noun(list)} ${number}`, ...place, ...time }] });
  }

  /** Types that were based at a depot that is gone are based at every depot instead. @param {List} list @param {number} index */
  #remove(list, index) {
    const { project, state } = this.bench;
    const known = (/** @type {Place["id"]} */ id) => (list === "depots" && id === state.depots[index].id ? undefined : id);
    const vehicles = state.vehicles.map((type) => ({ ...type, depot: known(type.depot), end_depot: known(type.end_depot) }));
    project.changeSetup(`removing a ${this.#noun(list)}`, { [list]: state[list].filter((_, i) => i !== index), vehicles });
  }

  /** @param {List} list @param {State["facilities"][0]} place @param {number} index */
  #card(list, place, index) {
    const { project, map } = this.bench;
    const { units } = project;
    const set = (/** @type {object} */ fields) =>
      project.changeSetup(`changing a ${this.#noun(list)}`, { [list]: project.state[list].map((own, i) => (i === index ? { ...own, ...fields } : own)) });
    const path = `${list}/${index}`;
    return make("fieldset", {}, make("legend", {}, `${list === "depots" ? "■" : "▲"} ${this.#noun(list)} ${index + 1}`),
      pair(
        textField({ name: path, label: "Name", empty: String(place.id) }, TEXT, place.name, (name) => set({ name })),
        actions(button("Show", () => map.fit([project.network.pointOf(place)]), { name: `show ${path}` }), button("Remove", () => this.#remove(list, index), { name: `remove ${path}` })),
        ...(list === "depots" ? [] : [
          textField({ name: `${path}/time`, label: units.onEarth ? "A visit takes (min)" : "A visit takes", empty: "0" }, amount(units.onEarth ? 60 : 1),
            place.time ?? place.cost, (time) => set({ time: time ?? 0 })),
          textField({ name: `${path}/time_window`, label: "Opening hours", empty: "always" }, windows(units), place.time_window, (hours) => set({ time_window: hours })),
        ])));
  }

  /** @param {List} list */
  #addButton(list) {
    return button(`Add a ${this.#noun(list)}`, () => {
      this.#placing = this.#placing === list ? undefined : list;
      this.bench.update();
      this.bench.map.leaflet.getContainer().focus();
    }, { ariaPressed: String(this.placing === list) });
  }

  form() {
    const { project, state: { depots, facilities, depotTime, flow } } = this.bench;
    const atDepot = { name: "depot_time", label: `Without one, ${flow === "deliver" ? "loading" : "unloading"} at the depot takes (min)`, empty: "one load a day" };
    return [
      make("h2", {}, `Depots and ${this.#noun("facilities")}s`),
      depots.length === 0 && note("There is no depot yet. Click the map where the vehicles start."),
      ...depots.map((place, i) => this.#card("depots", place, i)),
      ...facilities.map((place, i) => this.#card("facilities", place, i)),
      actions(this.#addButton("depots"), this.#addButton("facilities")),
      facilities.length === 0 && project.network.onEarth
        && textField(atDepot, amount(60), depotTime, (time) => project.changeSetup("the time at the depot", { depotTime: time })),
    ];
  }
}
