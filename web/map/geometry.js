/** Shapes. A shape is x, y, x, y... in the pixels of the whole world at zoom 0, in Web Mercator. */

/** @typedef {number[]} Shape */

const WORLD = 256;
const EQUATOR_METRES = 40030229;
const DEGREE = Math.PI / 180;

/** @param {number} lon @param {number} lat @returns {Shape} */
export const project = (lon, lat) =>
  [WORLD * (0.5 + lon / 360), WORLD * (0.5 - Math.asinh(Math.tan(Math.min(Math.max(lat, -89), 89) * DEGREE)) / (2 * Math.PI))];

/** @param {Shape} point */
export const unproject = ([x, y]) =>
  ({ lng: 360 * (x / WORLD - 0.5), lat: Math.atan(Math.sinh(2 * Math.PI * (0.5 - y / WORLD))) / DEGREE });

/** How many metres a unit is there. @param {Shape} point */
export const metresAt = (point) => (EQUATOR_METRES / WORLD) * Math.cos(unproject(point).lat * DEGREE);

/** @param {Shape} shape @returns {Shape[]} */
export const pointsOf = (shape) => Array.from({ length: shape.length / 2 }, (_, i) => [shape[2 * i], shape[2 * i + 1]]);

/** @param {Shape} box @param {number} margin @returns {Shape} */
export const widened = ([left, top, right, bottom], margin) => [left - margin, top - margin, right + margin, bottom + margin];

/** @param {Shape} a @param {Shape} b */
export const boxesMeet = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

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
export const reversed = (shape) => shape.map((_, i) => shape[shape.length - 2 - i + 2 * (i % 2)]);
