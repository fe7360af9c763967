/** Selecting streets and stops by click, lasso, name or class. */
import { actions, button, make, pair } from "../dom.js";
import { choiceField, textField } from "../fields.js";
import { featureMarks } from "../map/marks.js";
import { nameOf, roadClassOf } from "../map/network.js";
import { TEXT } from "../notations.js";
import { counted, sentence } from "../words.js";

/** @import { Shape } from "../map/geometry.js" */
/** @import { Feature, Network } from "../map/network.js" */
/** @import { Workbench } from "./workbench.js" */

/** @param {Network} network @param {Set<string>} selection */
export const selectedIn = (network, selection) => [...selection].flatMap((key) => network.features.get(key) ?? []);

/** @param {Network} network @param {Set<string>} selection */
export const selectionMarks = (network, selection) => featureMarks(selectedIn(network, selection), "#ffc94d", 12);

/** Such as "High Street, 4 sections". @param {Feature[]} features */
export function selectionTitle(features) {
  const stops = features.filter(({ isStop }) => isStop).length;
  const counts = [features.length > stops && counted(features.length - stops, "section"), stops && counted(stops, "stop")].filter(Boolean).join(" and ");
  const names = new Set(features.map(nameOf));
  return names.size > 1 ? counts : `${[...names][0]}${features.length > 1 ? `, ${counts}` : ""}`;
}

export class Selector {
  /** @param {Workbench} bench @param {() => Network} network @param {(feature: Feature) => boolean} counts Whether it can be selected. */
  constructor(bench, network, counts) {
    this.bench = bench;
    this.network = network;
    this.counts = counts;
  }

  /** @param {Feature[]} features */
  #add(features) {
    this.bench.select([...this.bench.selection, ...features.filter(this.counts).map(({ key }) => key)]);
  }

  /** A click adds a street, and a second click takes it out again. @param {Shape} point @param {number} reach */
  pick = (point, reach) => {
    const { selection } = this.bench;
    const feature = this.network().featureAt(point, reach, this.counts);
    if (feature) this.bench.select(selection.has(feature.key) ? [...selection].filter((key) => key !== feature.key) : [...selection, feature.key]);
  };

  /** @param {Shape} polygon */
  enclose = (polygon) => this.#add(this.network().featuresWithin(polygon));

  /** @param {string} text A name, or an id. */
  #addNamed(text) {
    const found = [...this.network().features.values()].filter(({ item }) => item.name?.toLowerCase() === text.toLowerCase() || item.id === text).filter(this.counts);
    if (found.length === 0) throw new RangeError("no street here has that name");
    this.#add(found);
    this.bench.map.fit(found.map(({ shape }) => shape));
  }

  #form() {
    const features = [...this.network().features.values()];
    const classes = [...new Set(features.flatMap((feature) => roadClassOf(feature) ?? []))].sort();
    const names = [...new Set(features.flatMap(({ item }) => item.name ?? []))].sort();
    const byName = textField({ name: "by name", label: "Select by name" }, TEXT, "", (text) => text && this.#addNamed(text));
    const byClass = choiceField({ name: "by class", label: "Select by class" }, [["", ""], ...classes.map((own) => [own, sentence(own.replaceAll("_", " "))])], "", () => {});
    const addClass = () => this.#add(features.filter((feature) => roadClassOf(feature) === byClass.querySelector("select")?.value));
    const input = /** @type {HTMLInputElement} */ (byName.querySelector("input"));
    input.setAttribute("list", "street-names");
    // Once it is empty, the same name can be entered again.
    input.addEventListener("change", () => { if (input.validity.valid) input.value = ""; });
    return [
      pair(byName, classes.length > 1 && make("div", { className: "with-button" }, byClass, button("Add", addClass, { ariaLabel: "Add the class" }))),
      make("datalist", { id: "street-names" }, ...names.map((name) => new Option(name))),
    ];
  }

  region() {
    return this.bench.regions.add(() => [this.network()], () => this.#form());
  }

  /** @param {...HTMLElement} more */
  buttons(...more) {
    return actions(button("Clear the selection", () => this.bench.select([])), ...more);
  }
}
