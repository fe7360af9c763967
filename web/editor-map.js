/** The editor's map: placing depots and facilities, drawing the area, and changing streets. */
import { control, find, make } from "./dom.js";
import { clearErrors, NOT_AN_AMOUNT, parseLoad, showFault } from "./fields.js";
import { StreetMap } from "./map.js";
import { distanceTo, nearest } from "./network.js";
import { closedMark, placeMarks, streetsMark } from "./picture.js";
import { counted, number } from "./words.js";

/** @import { Link } from "./client/model.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Shape } from "./network.js" */

/** @type {Record<string, string>} */
const HINTS = {
  depot: "Click where the vehicles start.",
  facility: "Click where the vehicles unload or refill.",
  area: "Click the corners of the area to serve.",
  street: "Blue streets are served. Click a street to change it.",
};

export class EditorMap {
  /** @type {{link: Link, shape: Shape}[]} */
  #chosen = [];

  /** @param {Draft} draft @param {AbortSignal} signal */
  constructor(draft, signal) {
    this.draft = draft;
    this.map = new StreetMap(find(".map"), draft.network, signal);
    this.map.leaflet.doubleClickZoom.disable();
    this.map.onPick((point, reach) => this.#pick(point, reach));
    find(".stage").classList.add("picking");
    find(".tools").onchange = () => this.refresh();
    control("#find").onchange = () => this.#findStreet(control("#find").value);
    control("#find").onkeydown = (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.#findStreet(control("#find").value);
    };
    control("#street-served").onchange = () => this.#edit({ served: control("#street-served").checked });
    control("#street-demand").onchange = () => this.#editDemand();
    const hasStreets = draft.network.links.size > 0;
    find("#finder").hidden = control("[value=street]").disabled = !hasStreets;
    control("[value=depot]").checked = draft.needsDepot || !hasStreets;
    const names = new Set(draft.network.instance.links?.map((link) => link.name ?? ""));
    find("#street-names").replaceChildren(...[...names].filter(Boolean).sort().map((name) => new Option(name)));
  }

  /** @param {Shape} point @param {number} reach */
  #pick(point, reach) {
    const tool = control("[name=tool]:checked").value;
    if (tool === "area") this.draft.area.push(...point);
    else if (tool !== "street") this.draft.addPlace(tool === "depot" ? "depots" : "facilities", point);
    const street = tool === "street" && nearest(this.draft.network.links.values(), ({ shape }) => distanceTo(point, shape), reach);
    clearErrors("places");
    this.choose(street ? [street] : []);
  }

  /** @param {string} text A name, or an id. */
  #findStreet(text) {
    const wanted = text.trim().toLowerCase();
    const streets = [...this.draft.network.links.values()]
      .filter(({ link }) => link.name?.toLowerCase() === wanted || link.id === text.trim());
    this.choose(streets);
    this.map.fit(streets.map(({ shape }) => shape));
  }

  /** @param {{link: Link, shape: Shape}[]} streets */
  choose(streets) {
    this.#chosen = streets;
    find("#street").hidden = streets.length === 0;
    clearErrors("street");
    if (streets.length) {
      const { link } = streets[0];
      find("#street-name").textContent = `${link.name ?? `Street ${link.id}`}${streets.length > 1 ? ` (each of ${streets.length} parts)` : ""}`;
      control("#street-demand").value = streets.length > 1 ? "" : [this.draft.demandOf(link) ?? []].flat().join(" / ");
    }
    this.refresh();
  }

  #editDemand() {
    const demand = parseLoad(control("#street-demand").value);
    clearErrors("street");
    if ([demand].flat().some(Number.isNaN)) showFault("street", NOT_AN_AMOUNT);
    else this.#edit(demand ? { demand, served: true } : { demand });
  }

  /** @param {{served?: boolean, demand?: import("./client/model.js").Load}} change */
  #edit(change) {
    for (const { link } of this.#chosen) this.draft.edits.set(link.id, { ...this.draft.edits.get(link.id), ...change });
    this.refresh();
  }

  /** @param {string} text @param {() => unknown} remove */
  #chip(text, remove) {
    const onclick = () => {
      remove();
      this.refresh();
      control("[name=tool]:checked").focus();
    };
    return make("li", {}, text, make("button", { type: "button", ariaLabel: `Remove ${text}`, onclick }, "×"));
  }

  #listPlaces() {
    const { depots, facilities, area, needsDepot } = this.draft;
    find("#places").replaceChildren(
      ...depots.map((place, i) => this.#chip(needsDepot ? "■ Depot (a guess)" : `■ ${place.name ?? `Depot ${place.id}`}`, () => depots.splice(i, 1))),
      ...facilities.map((place, i) => this.#chip(`▲ ${place.name ?? `Facility ${place.id}`}`, () => facilities.splice(i, 1))),
      ...(area.length ? [this.#chip(`Area, ${counted(area.length / 2, "corner")}`, () => area.splice(0))] : []));
  }

  refresh() {
    const { draft } = this;
    const { network, area } = draft;
    const served = [...network.links.values()].filter((street) => draft.serves(street));
    const stops = [...network.stops.values()].map((stop) => network.pointOf(stop)).filter((point) => draft.holds(point));
    const demand = served.reduce((sum, { link }) => sum + draft.wholeDemandOf(link), 0);
    find("#summary").textContent = `To serve: ${[served.length && counted(served.length, "street section"), stops.length && counted(stops.length, "stop")]
      .filter(Boolean).join(" and ") || "nothing"}${demand ? `; the streets' demand is ${number(demand)}` : ""}.`;
    find("#hint").textContent = HINTS[control("[name=tool]:checked").value];
    control("#street-served").checked = this.#chosen.some((street) => draft.serves(street));
    this.#listPlaces();
    this.map.show([
      streetsMark(network),
      closedMark(network),
      { shapes: this.#chosen.map(({ shape }) => shape), colour: "#ffc94d", size: 12 },
      { shapes: served.map(({ shape }) => shape), colour: "#0b63a5", size: served.length > 3000 ? 1.5 : 2.4 },
      { shapes: served.filter(({ link }) => link.oneway).map(({ shape }) => shape), colour: "#0b63a5", size: 5, kind: "arrow" },
      { shapes: stops, colour: "#0b63a5", size: 5, kind: "dot" },
      { shapes: [[...area, ...area.slice(0, 2)]], colour: "#d55e00", size: 2.5, dash: [8, 6] },
      { shapes: area.filter((_, i) => i % 2 === 0).map((x, i) => [x, area[2 * i + 1]]), colour: "#d55e00", size: 5, kind: "dot" },
      ...placeMarks(network, draft),
    ]);
  }
}
