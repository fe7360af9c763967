/** Where to write street names. */
import { along, boxesMeet, boxOf, lengthOf, reversed } from "./geometry.js";

/** @import { Shape } from "./geometry.js" */
/** @import { Frame } from "./trace.js" */
/**
 * @typedef {{name: string, shape: Shape, box: Shape, length: number}} Street
 * @typedef {{text: string, x: number, y: number, angle: number}} Label The middle of a text, in pixels.
 * @typedef {object} Lettering
 * @property {(text: string) => number} widthOf
 * @property {number[]} offsets How far beside its street a name may stand, the best first.
 * @property {number} straightness The straight line under a name must be this share of the street's length there.
 * @property {number} overhang A name may be so many times as long as its street.
 */

/** In pixels. */
const CELL = 7;
const REPEAT_DISTANCE = 260;
const TRIAL_SPACING = 18;
const NARROWEST_LETTER = 4;

/** @param {Shape} shape */
const startOf = (shape) => `${shape[0]} ${shape[1]}`;

/** Joins pieces of the same name end to end. The longest come first. @param {{name?: string, shape: Shape}[]} pieces @returns {Street[]} */
export function joinStreets(pieces) {
  /** @type {Map<string, typeof pieces>} */
  const atEnds = new Map();
  const left = new Set(pieces.filter(({ name, shape }) => name && shape.length > 2));
  for (const piece of left)
    for (const end of [startOf(piece.shape), startOf(piece.shape.slice(-2))]) atEnds.set(end, [...(atEnds.get(end) ?? []), piece]);
  /** @param {string} name @param {Shape} shape */
  const extend = (name, shape) => {
    for (let next; (next = atEnds.get(startOf(shape.slice(-2)))?.find((piece) => piece.name === name && left.has(piece)));) {
      left.delete(next);
      for (const value of (startOf(next.shape) === startOf(shape.slice(-2)) ? next.shape : reversed(next.shape)).slice(2)) shape.push(value);
    }
    return shape;
  };
  const streets = [];
  for (const piece of left) {
    left.delete(piece);
    const name = piece.name ?? "";
    const shape = extend(name, reversed(extend(name, [...piece.shape])));
    streets.push({ name, shape, box: boxOf([shape]), length: lengthOf(shape) });
  }
  return streets.sort((a, b) => b.length - a.length);
}

/** The parts of a picture that hold a text or a symbol already. */
export class Space {
  #taken = new Set();

  /** @param {{width: number, height: number}} size */
  constructor({ width, height }) {
    this.width = width;
    this.height = height;
  }

  /** Takes the cells round these points, if all are free and inside. @param {Shape[]} points @param {number} radius */
  claim(points, radius) {
    const cells = [];
    for (const [x, y] of points) {
      if (x < radius || y < radius || x > this.width - radius || y > this.height - radius) return false;
      for (let column = Math.floor((x - radius) / CELL); column * CELL < x + radius; column++)
        for (let row = Math.floor((y - radius) / CELL); row * CELL < y + radius; row++) cells.push(column * 4096 + row);
    }
    if (cells.some((cell) => this.#taken.has(cell))) return false;
    for (const cell of cells) this.#taken.add(cell);
    return true;
  }
}

/** The middle and the upright angle of a text so wide, at a distance along the street; undefined at a bend. @param {Street} street @param {Frame} frame @param {number} at @param {number} width @param {number} straightness */
function spotOn({ shape, length }, { scale, left, top }, at, width, straightness) {
  const span = Math.min(width / scale, length);
  const [a, b] = [-0.5, 0.5].map((side) => along(shape, (at / scale + side * span) / length));
  if (Math.hypot(b[0] - a[0], b[1] - a[1]) < straightness * span) return undefined;
  return { x: ((a[0] + b[0]) / 2) * scale - left, y: ((a[1] + b[1]) / 2) * scale - top, angle: Math.atan((b[1] - a[1]) / (b[0] - a[0])) || 0 };
}

/** @param {Street} street @param {Frame} frame @param {Lettering} lettering @param {Space} space @param {Label[]} placed Those of this name. */
function labelStreet(street, frame, { widthOf, offsets, straightness, overhang }, space, placed) {
  const [pixels, width] = [street.length * frame.scale, widthOf(street.name)];
  if (width > pixels * overhang) return;
  const spacing = Math.max(TRIAL_SPACING, pixels / 200);
  // The trials go outwards from the middle.
  for (let trial = 0; Math.ceil(trial / 2) * spacing <= Math.max(pixels - width, 0) / 2; trial++) {
    const spot = spotOn(street, frame, pixels / 2 + (trial % 2 ? 1 : -1) * Math.ceil(trial / 2) * spacing, width, straightness);
    if (!spot || placed.some(({ x, y }) => Math.hypot(x - spot.x, y - spot.y) < REPEAT_DISTANCE)) continue;
    const [cos, sin, count] = [Math.cos(spot.angle), Math.sin(spot.angle), Math.ceil(width / CELL)];
    for (const side of offsets.flatMap((offset) => [offset, -offset])) {
      const [x, y] = [spot.x + side * sin, spot.y - side * cos];
      const points = Array.from({ length: count + 1 }, (_, i) => [x + (i / count - 0.5) * width * cos, y + (i / count - 0.5) * width * sin]);
      if (!space.claim(points, CELL / 2)) continue;
      placed.push({ text: street.name, x, y, angle: spot.angle });
      break;
    }
  }
}

/** Earlier streets get the room first. @param {Street[]} streets @param {Frame} frame @param {Lettering} lettering @param {Space} space */
export function placeLabels(streets, frame, lettering, space) {
  const { scale, left, top, width, height } = frame;
  const view = [left, top, left + width, top + height].map((pixels) => pixels / scale);
  /** @type {Map<string, Label[]>} */
  const byName = new Map();
  for (const street of streets) {
    if (street.length * scale * lettering.overhang < NARROWEST_LETTER * street.name.length || !boxesMeet(street.box, view)) continue;
    const placed = byName.get(street.name) ?? [];
    byName.set(street.name, placed);
    labelStreet(street, frame, lettering, space, placed);
  }
  return [...byName.values()].flat();
}
