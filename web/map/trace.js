/** Marks as the strokes of a pen, which may draw on a canvas or in an SVG. */
import { along, lengthOf } from "./geometry.js";

/** @import { Shape } from "./geometry.js" */
/**
 * @typedef {object} Mark
 * @property {Shape[]} shapes
 * @property {string} colour
 * @property {number} size In pixels: of a line its width.
 * @property {"arrow" | "diamond" | "dot" | "square" | "triangle"} [kind] Of symbol; without one, it is lines.
 * @property {number[]} [dash]
 * @property {boolean} [isOnTop] It covers the street names.
 * @property {boolean} [isDetail] It is left out from afar, as arrows are.
 * @typedef {{scale: number, left: number, top: number, width: number, height: number}} Frame
 * @typedef {Pick<CanvasPath, "moveTo" | "lineTo" | "closePath">} Pen
 */

/** Corners, for a size of 1. */
const SYMBOLS = {
  arrow: [1, 0, -0.8, 0.75, -0.8, -0.75],
  diamond: [0, -1.2, 1.2, 0, 0, 1.2, -1.2, 0],
  square: [-1, -1, 1, -1, 1, 1, -1, 1],
  triangle: [0, -1.2, 1.2, 0.9, -1.2, 0.9],
  dot: Array.from({ length: 24 }, (_, i) => (i % 2 ? Math.sin : Math.cos)((Math.floor(i / 2) * Math.PI) / 6)),
};

/** In pixels: no two arrows share a square so large, and none sits on a shorter street. */
const ARROW_SPACING = 38;
const SHORTEST_ARROWED = 12;

/** @param {Pen} pen @param {Shape} shape @param {Frame} frame */
function traceLine(pen, shape, { scale, left, top, width, height }) {
  let [lastX, lastY, drawing] = [shape[0] * scale - left, shape[1] * scale - top, false];
  for (let i = 2; i < shape.length; i += 2) {
    const x = shape[i] * scale - left;
    const y = shape[i + 1] * scale - top;
    if (i + 2 < shape.length && Math.abs(x - lastX) + Math.abs(y - lastY) < 1.5) continue;
    const hidden = Math.max(x, lastX) < 0 || Math.max(y, lastY) < 0 || Math.min(x, lastX) > width || Math.min(y, lastY) > height;
    if (!hidden && !drawing) pen.moveTo(lastX, lastY);
    if (!hidden) pen.lineTo(x, y);
    drawing = !hidden;
    lastX = x;
    lastY = y;
  }
}

/** @param {Pen} pen @param {Mark} mark @param {Frame} frame @param {Set<number>} taken The squares that have an arrow. */
export function trace(pen, { shapes, size, kind }, frame, taken) {
  for (const shape of shapes) {
    if (!kind) {
      traceLine(pen, shape, frame);
      continue;
    }
    if (kind === "arrow" && lengthOf(shape) * frame.scale < SHORTEST_ARROWED) continue;
    const [worldX, worldY, angle] = along(shape, 0.55);
    const [x, y] = [worldX * frame.scale - frame.left, worldY * frame.scale - frame.top];
    const square = Math.floor(x / ARROW_SPACING) * 1000 + Math.floor(y / ARROW_SPACING);
    if (x < 0 || y < 0 || x > frame.width || y > frame.height || (kind === "arrow" && taken.has(square))) continue;
    if (kind === "arrow") taken.add(square);
    const [corners, cos, sin] = [SYMBOLS[kind], size * Math.cos(angle), size * Math.sin(angle)];
    for (let i = 0; i < corners.length; i += 2)
      pen[i ? "lineTo" : "moveTo"](x + corners[i] * cos - corners[i + 1] * sin, y + corners[i] * sin + corners[i + 1] * cos);
    pen.closePath();
  }
}
