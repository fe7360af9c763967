/** An instance as shapes. A shape is x, y, x, y... in the pixels of the whole world at zoom 0. */
import { service } from "./service.js";

/** @import { Id, Instance, Link, Place, Step, Unserved } from "./client/model.js" */
/** @typedef {number[]} Shape */

/** How wide an instance that is not on the earth is drawn: as a town is. */
const SKETCH_SIZE = 0.03;

/** @param {number} lon @param {number} lat @returns {Shape} */
export function project(lon, lat) {
  const { x, y } = L.CRS.EPSG3857.latLngToPoint(L.latLng(lat, lon), 0);
  return [x, y];
}

/** @param {Shape} point */
export const unproject = ([x, y]) => L.CRS.EPSG3857.pointToLatLng(L.point(x, y), 0);

/** @param {Iterable<Shape>} shapes @returns {Shape} Left, top, right and bottom. */
export function boxOf(shapes) {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  for (const shape of shapes) {
    for (let i = 0; i < shape.length; i++) {
      box[i % 2] = Math.min(box[i % 2], shape[i]);
      box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], shape[i]);
    }
  }
  return box;
}

/** @param {Shape} shape */
export function lengthOf(shape) {
  let length = 0;
  for (let i = 2; i < shape.length; i += 2) length += Math.hypot(shape[i] - shape[i - 2], shape[i + 1] - shape[i - 1]);
  return length;
}

/** The point after a share of the shape's length, and the angle there. @param {Shape} shape @param {number} share */
export function along(shape, share) {
  let left = share * lengthOf(shape);
  for (let i = 2; i < shape.length; i += 2) {
    const dx = shape[i] - shape[i - 2];
    const dy = shape[i + 1] - shape[i - 1];
    const part = Math.hypot(dx, dy);
    if (part > 0 && left <= part) return [shape[i - 2] + (dx * left) / part, shape[i - 1] + (dy * left) / part, Math.atan2(dy, dx)];
    left -= part;
  }
  return [...shape.slice(-2), 0];
}

/** @param {Shape} point @param {Shape} shape */
export function distanceTo([x, y], shape) {
  let least = Math.hypot(x - shape[0], y - shape[1]);
  for (let i = 2; i < shape.length; i += 2) {
    const dx = shape[i] - shape[i - 2];
    const dy = shape[i + 1] - shape[i - 1];
    const share = Math.min(Math.max(((x - shape[i - 2]) * dx + (y - shape[i - 1]) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
    least = Math.min(least, Math.hypot(x - shape[i - 2] - share * dx, y - shape[i - 1] - share * dy));
  }
  return least;
}

/** @param {Shape} polygon @param {Shape} point */
export function encloses(polygon, [x, y]) {
  let inside = false;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const [ax, ay, bx, by] = [polygon[i], polygon[i + 1], polygon[j], polygon[j + 1]];
    if (ay > y !== by > y && x < ax + ((bx - ax) * (y - ay)) / (by - ay)) inside = !inside;
  }
  return inside;
}

/** @template T @param {Iterable<T>} items @param {(item: T) => number} distance @param {number} [within] */
export function nearest(items, distance, within = Infinity) {
  let found;
  for (const item of items) {
    const own = distance(item);
    if (own < within) [found, within] = [item, own];
  }
  return found;
}

/** @param {Shape} shape */
const reversed = (shape) => shape.map((_, i) => shape[shape.length - 2 - i + 2 * (i % 2)]);

/** @param {number[][]} positions @returns {(position: number[]) => Shape} */
function sketcher(positions) {
  const [left, bottom, right, top] = boxOf(positions);
  const scale = SKETCH_SIZE / (Math.max(right - left, top - bottom) || 1);
  return ([x, y]) => [128 + (x - left) * scale, 128 - (y - bottom) * scale];
}

export class Network {
  /** @param {Instance} instance As the service writes it. @param {number[][]} [layout] */
  constructor(instance, layout) {
    const nodes = instance.nodes ?? [];
    const positions = layout ?? nodes.map((node) => [node.lon ?? node.x ?? 0, node.lat ?? node.y ?? 0]);
    this.instance = instance;
    this.isSketch = Boolean(layout);
    this.onEarth = !layout && nodes[0]?.lon !== undefined;
    const place = this.onEarth ? (/** @type {number[]} */ [lon, lat]) => project(lon, lat) : sketcher(positions);
    this.nodes = new Map(nodes.map((node, i) => [node.id, place(positions[i])]));
    this.links = new Map((instance.links ?? []).map((link) => [link.id, {
      link,
      shape: link.geometry && !layout ? link.geometry.flatMap(place) : [...this.node(link.from), ...this.node(link.to)],
    }]));
    this.stops = new Map((instance.stops ?? []).map((stop) => [stop.id, stop]));
  }

  /** @param {Instance} instance @param {AbortSignal} signal */
  static async of(instance, signal) {
    const located = instance.nodes?.every((node) => node.lon !== undefined || node.x !== undefined);
    return new Network(instance, located ? undefined : (await service.layout(instance, { signal })).positions);
  }

  /** @param {Id | undefined} id */
  node(id) {
    return this.nodes.get(id) ?? [128, 128];
  }

  /** @param {Place} place */
  pointOf(place) {
    return place.lon === undefined ? this.node(place.node) : project(place.lon, place.lat ?? 0);
  }

  /** @param {Step} step @returns {Shape} */
  shapeOf(step) {
    const street = this.links.get(step.link);
    if (street) return step.reversed || step.from !== street.link.from ? reversed(street.shape) : street.shape;
    return step.node ? this.node(step.node) : [...this.node(step.from), ...this.node(step.to)];
  }

  /** @param {Unserved} entry */
  shapeOfTask(entry) {
    return this.links.get(entry.link)?.shape ?? this.node(this.stops.get(entry.stop)?.node);
  }

  /** @param {Step | Unserved} item */
  nameOf(item) {
    if (item.link) return this.links.get(item.link)?.link.name ?? `Street ${item.link}`;
    return item.stop ? this.stops.get(item.stop)?.name ?? `Stop ${item.stop}` : "";
  }
}

/** @param {Link} link */
export const isRequired = (link) => link.required ?? [link.demand, link.reverse_demand].flat().some(Boolean);
