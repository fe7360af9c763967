/** An instance as shapes. */
import { along, boxesMeet, boxOf, distanceTo, encloses, nearest, project, reversed, widened } from "./geometry.js";
import { joinStreets } from "./labels.js";

/** @import { Id, Instance, Link, Place, Step, Task, Unserved } from "../client/model.js" */
/** @import { Shape } from "./geometry.js" */
/** @import { Street } from "./labels.js" */
/**
 * @typedef {object} Feature A link or a stop.
 * @property {string} key Unlike the ids, the keys of links and stops differ.
 * @property {Partial<Link> & Place & Task} item
 * @property {boolean} isStop
 * @property {Shape} shape
 * @property {Shape} box
 * @typedef {{instance: Instance, layout?: number[][]}} Drawable An instance, with positions for its nodes if it has none.
 */

/** How wide an instance that is not on the earth is drawn: as a town is. */
const SKETCH_SIZE = 0.03;
const STRAY_SHARE = 0.04;

/** @param {number[][]} positions @returns {(position: number[]) => Shape} */
function sketcher(positions) {
  const [left, bottom, right, top] = boxOf(positions);
  const scale = SKETCH_SIZE / (Math.max(right - left, top - bottom) || 1);
  return ([x, y]) => [128 + (x - left) * scale, 128 - (y - bottom) * scale];
}

/** @param {{link?: Id, stop?: Id}} reference A step, an unserved task or an address. */
export const keyOf = ({ link, stop }) => (link === undefined ? `stop ${stop}` : `link ${link}`);

/** @param {Step} step */
export const isWork = ({ type }) => type === "serve" || type === "stop";

/** @param {Feature["item"]} link */
export const isRequired = (link) => link.required ?? [link.demand, link.reverse_demand].flat().some(Boolean);

/** The readers of maps put it in the link's meta. @param {Feature} feature @returns {string | undefined} */
export function roadClassOf({ item }) {
  const { highway } = Object(item.meta);
  return typeof highway === "string" ? highway : undefined;
}

/** @param {Feature} feature */
export const nameOf = ({ item, isStop }) => item.name ?? `${isStop ? "Stop" : "Street"} ${item.id}`;

/** @type {WeakMap<Drawable, Network>} */
const networks = new WeakMap();

export class Network {
  /** @type {Map<string, Feature>} */
  features = new Map();
  /** @type {Street[] | undefined} */
  #streets;

  /** @param {Drawable} drawable The instance as the service writes it. */
  constructor({ instance, layout }) {
    const nodes = instance.nodes ?? [];
    const positions = layout ?? nodes.map((node) => [node.lon ?? node.x ?? 0, node.lat ?? node.y ?? 0]);
    this.instance = instance;
    this.isSketch = Boolean(layout);
    this.onEarth = !layout && nodes[0]?.lon !== undefined;
    const place = this.onEarth ? (/** @type {number[]} */ [lon, lat]) => project(lon, lat) : sketcher(positions);
    this.nodes = new Map(nodes.map((node, i) => [node.id, place(positions[i])]));
    this.links = (instance.links ?? []).map((link) => this.#add(link, false,
      link.geometry && !layout ? link.geometry.flatMap(place) : [...this.node(link.from), ...this.node(link.to)]));
    this.stops = (instance.stops ?? []).map((stop) => this.#add(stop, true, this.pointOf(stop)));
  }

  /** @param {Drawable} drawable */
  static of(drawable) {
    const network = networks.get(drawable) ?? new Network(drawable);
    networks.set(drawable, network);
    return network;
  }

  /** @param {Feature["item"]} item @param {boolean} isStop @param {Shape} shape */
  #add(item, isStop, shape) {
    const feature = { key: keyOf(isStop ? { stop: item.id } : { link: item.id }), item, isStop, shape, box: boxOf([shape]) };
    this.features.set(feature.key, feature);
    return feature;
  }

  /** The named streets, to label them. */
  get streets() {
    return (this.#streets ??= joinStreets(this.links.map(({ item, shape }) => ({ name: item.name, shape }))));
  }

  /** The nodes to fit a map to. An extract often has a few roads that run far out of town. */
  get bulk() {
    const points = [...this.nodes.values()];
    const [xs, ys] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]).sort());
    const [low, high] = [Math.floor(STRAY_SHARE * points.length), Math.ceil((1 - STRAY_SHARE) * points.length) - 1];
    const box = widened([xs[low], ys[low], xs[high], ys[high]], Math.max(xs[high] - xs[low], ys[high] - ys[low]) / 8);
    return points.filter((point) => boxesMeet([...point, ...point], box));
  }

  /** @param {Id | undefined} id */
  node(id) {
    return this.nodes.get(id) ?? [128, 128];
  }

  /** @param {Place} place */
  pointOf(place) {
    return place.lon === undefined ? this.node(place.node) : project(place.lon, place.lat ?? 0);
  }

  /** @param {Step | Unserved | {link: Id}} reference */
  featureOf(reference) {
    return this.features.get(keyOf(reference));
  }

  /** @param {Step} step */
  isBackward(step) {
    return Boolean(step.link) && (step.reversed ?? step.from !== this.featureOf(step)?.item.from);
  }

  /** @param {Step} step @returns {Shape} */
  shapeOf(step) {
    const shape = step.link && this.featureOf(step)?.shape;
    if (shape) return this.isBackward(step) ? reversed(shape) : shape;
    return step.node ? this.node(step.node) : [...this.node(step.from), ...this.node(step.to)];
  }

  /** @param {Shape} box */
  featuresIn(box) {
    return [...this.features.values()].filter((feature) => boxesMeet(feature.box, box));
  }

  /** Those whose middle is inside. @param {Shape} polygon */
  featuresWithin(polygon) {
    return this.featuresIn(boxOf([polygon])).filter(({ shape }) => encloses(polygon, along(shape, 0.5)));
  }

  /** A stop lies on its street, and wins. @param {Shape} point @param {number} reach @param {(feature: Feature) => boolean} [counts] */
  featureAt(point, reach, counts = () => true) {
    return nearest(this.featuresIn(widened(boxOf([point]), reach)).filter(counts),
      ({ shape, isStop }) => distanceTo(point, shape) - (isStop ? reach / 4 : 0), reach);
  }
}
