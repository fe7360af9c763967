/** The maps of a route book, in black and grey. */
import { draw } from "../dom.js";
import { along, boxOf, lengthOf, metresAt, pointsOf } from "../map/geometry.js";
import { joinStreets, placeLabels, Space } from "../map/labels.js";
import { placeMarks } from "../map/marks.js";
import { trace } from "../map/trace.js";
import { moves, stretchesOf } from "./directions.js";
import { shapesOf } from "./legs.js";

/** @import { Shape } from "../map/geometry.js" */
/** @import { Network } from "../map/network.js" */
/** @import { Frame, Mark } from "../map/trace.js" */
/** @import { Units } from "../units.js" */
/** @import { Instruction, Stretch } from "./directions.js" */

/** In the picture's units, of which about four are a millimetre. */
const MARGIN = 26;
const LETTERS = 9.5;
const BADGE = 7.5;
const ARROW_SPACING = 70;

/** Lines run to the right of the street's middle, so that the way there and the way back can be told apart. */
const LANE = 2.6;

/** A map shows at least about 200 m. */
const LARGEST_SCALE = 2 ** 18;

const ruler = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));
ruler.font = `${LETTERS}px system-ui, sans-serif`;

/** @param {Shape} shape @param {number} distance @returns {Shape} */
function shifted(shape, distance) {
  const points = pointsOf(shape);
  return points.flatMap(([x, y], i) => {
    const [from, to] = [points[i - 1] ?? [x, y], points[i + 1] ?? [x, y]];
    const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
    return [x - distance * Math.sin(angle), y + distance * Math.cos(angle)];
  });
}

class PaperMap {
  /** @type {SVGElement[]} */
  #drawn = [];
  /** @type {SVGElement[]} */
  #badges = [];

  /** @param {Network} network @param {Shape[]} shapes What it must show. @param {number} width @param {number[]} heights The least and the most. */
  constructor(network, shapes, width, [lowest, highest]) {
    const [left, top, right, bottom] = boxOf(shapes);
    const scale = Math.min((width - 2 * MARGIN) / (right - left), (highest - 2 * MARGIN) / (bottom - top), LARGEST_SCALE);
    const height = Math.max(Math.round((bottom - top) * scale) + 2 * MARGIN, lowest);
    /** @type {Frame} */
    this.frame = { scale, left: ((left + right) * scale - width) / 2, top: ((top + bottom) * scale - height) / 2, width, height };
    this.network = network;
    this.space = new Space(this.frame);
    // The corner is for the scale.
    for (let x = 11; x < 80; x += 21) this.space.claim([[x, height - 13]], 7);
    const view = [this.frame.left, this.frame.top, this.frame.left + width, this.frame.top + height].map((pixels) => pixels / scale);
    this.links = network.featuresIn(view).filter(({ isStop }) => !isStop);
    this.add({ shapes: this.links.map(({ shape }) => shape), colour: "#b4b4b4", size: this.links.length > 600 ? 0.5 : 1.1 });
  }

  /** @param {...Mark} marks */
  add(...marks) {
    for (const mark of marks) {
      let d = "";
      const to = (/** @type {string} */ letter) => (/** @type {number} */ x, /** @type {number} */ y) => { d += `${letter}${x.toFixed(1)} ${y.toFixed(1)}`; };
      trace({ moveTo: to("M"), lineTo: to("L"), closePath: () => { d += "z"; } }, mark, this.frame, new Set());
      const style = mark.kind ? { fill: "#000", stroke: "#fff", "stroke-width": 0.8 } : { fill: "none", stroke: mark.colour, "stroke-width": mark.size, "stroke-dasharray": mark.dash?.join(" ") ?? "none" };
      if (d) this.#drawn.push(draw("path", /** @type {Record<string, string | number>} */ (/** @type {object} */ ({ d, ...style }))));
    }
  }

  /** @param {Shape} point */
  #pixelsOf([x, y, angle]) {
    return [x * this.frame.scale - this.frame.left, y * this.frame.scale - this.frame.top, angle];
  }

  /** @param {Stretch[]} stretches @param {number} lane @param {number} size */
  addLines(stretches, lane, size) {
    const shapes = (/** @type {string} */ kind) => stretches.filter((own) => own.kind === kind).map(({ shape }) => shifted(shape, lane / this.frame.scale));
    this.add({ shapes: shapes("drive"), colour: "#000", size: size / 3, dash: [3, 3] }, { shapes: shapes("serve"), colour: "#000", size },
      { shapes: shapes("stop"), colour: "#000", size: 4, kind: "dot" }, { shapes: shapes("break"), colour: "#000", size: 6, kind: "diamond" });
  }

  /** @param {Stretch[]} stretches */
  addArrows(stretches) {
    for (const stretch of stretches.filter(moves)) {
      const shape = shifted(stretch.shape, LANE / this.frame.scale);
      const length = lengthOf(shape) * this.frame.scale;
      const count = length < 12 ? 0 : Math.ceil(length / ARROW_SPACING);
      for (let i = 0; i < count; i++) {
        const [x, y, angle] = this.#pixelsOf(along(shape, (i + 0.6) / count));
        this.#drawn.push(draw("path", { class: stretch.kind, d: stretch.kind === "serve" ? "M7 0L-5 5.5V-5.5z" : "M4.5 0L-3.5 3.5V-3.5z", transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})rotate(${Math.round((180 * angle) / Math.PI)})` }));
      }
    }
  }

  /** A number near the start of a shape, on its right if there is room, with a line to the spot. @param {string} text @param {Shape} shape @param {boolean} isFilled */
  addBadge(text, shape, isFilled) {
    const [spotX, spotY, angle] = this.#pixelsOf(along(shape, Math.min(0.4, 14 / (lengthOf(shape) * this.frame.scale))));
    const radius = Math.max(BADGE, 3.4 * text.length);
    const trials = [14, 24, 36, 50, 66].flatMap((distance) => [1, 0.5, 1.5, -1, -0.5, -1.5, 0, 2]
      .map((quarters) => [spotX + distance * Math.cos(angle + (quarters * Math.PI) / 2), spotY + distance * Math.sin(angle + (quarters * Math.PI) / 2)]));
    const [x, y] = (trials.find((point) => this.space.claim([point], radius - 2)) ?? trials[0]).map(Math.round);
    this.#drawn.push(draw("path", { class: "leader", d: `M${x} ${y}L${spotX.toFixed(1)} ${spotY.toFixed(1)}` }));
    this.#badges.push(draw("g", { class: `badge${isFilled ? " filled" : ""}` },
      draw("rect", { x: x - radius, y: y - BADGE + 1, width: 2 * radius, height: 2 * BADGE - 2, rx: BADGE - 1 }), draw("text", { x, y }, text)));
  }

  /** Keeps numbers and names off these lines. @param {Shape[]} shapes */
  reserve(shapes) {
    for (const shape of shapes) {
      const count = Math.ceil((lengthOf(shape) * this.frame.scale) / 4);
      for (let i = 0; i <= count; i++) this.space.claim([this.#pixelsOf(along(shape, i / (count || 1)))], 0.1);
    }
  }

  /** The route's own streets come first, and are named even where they are short. @param {Stretch[]} stretches */
  addNames(stretches) {
    const lettering = { widthOf: (/** @type {string} */ text) => ruler.measureText(text).width, offsets: [12, 17, 23], straightness: 0.7, overhang: 3 };
    const own = [...new Map(stretches.filter(moves).map(({ name, shape }) => [String(shape), { name, shape }])).values()];
    const first = placeLabels(joinStreets(own), this.frame, lettering, this.space);
    const rest = this.links.filter(({ item }) => !first.some(({ text }) => text === item.name)).map(({ item, shape }) => ({ name: item.name, shape }));
    const others = placeLabels(joinStreets(rest), this.frame, { ...lettering, offsets: [7], straightness: 0.88, overhang: 1.2 }, this.space);
    this.#drawn.push(...[...first, ...others].map(({ text, x, y, angle }, i) => draw("text",
      { class: i < first.length ? "name" : "name other", transform: `translate(${x.toFixed(1)} ${y.toFixed(1)})rotate(${((180 * angle) / Math.PI).toFixed(1)})` }, text)));
  }

  /** @param {Units} units */
  #scaleBar(units) {
    const { scale, top, width, height } = this.frame;
    const unit = units.lengthName === "mi" ? 0.9144 : 1;
    const perPixel = metresAt([0, top / scale]) / scale;
    const lengths = units.lengthName === "mi" ? [20, 50, 100, 200, 440, 880, 1760, 3520, 8800, 17600] : [20, 50, 100, 200, 500, 1000, 2000, 5000, 10000];
    const metres = unit * (lengths.filter((own) => (unit * own) / perPixel < width / 4).at(-1) ?? lengths[0]);
    return [draw("path", { class: "leader", d: `M6 ${height - 10}v4h${(metres / perPixel).toFixed(1)}v-4` }),
      draw("text", { class: "name scale", x: 9, y: height - 13 }, `${units.shortDistance(metres)}  ↑N`)];
  }

  /** @param {string} label @param {Units} units */
  finish(label, units) {
    this.add(...placeMarks(this.network, this.network.instance).map((mark) => ({ ...mark, size: 6 })));
    return draw("svg", { class: "paper", viewBox: `0 0 ${this.frame.width} ${this.frame.height}`, role: "img", "aria-label": label },
      ...this.#drawn, ...this.#badges, ...(units.onEarth ? this.#scaleBar(units) : []));
  }
}

/** @param {Network} network @param {Instruction[]} leg @param {string} label @param {Units} units */
export function legMap(network, leg, label, units) {
  const map = new PaperMap(network, shapesOf(leg), 410, [Math.max(170, 27 * leg.length), 430]);
  const stretches = leg.flatMap(stretchesOf);
  map.addLines(stretches, LANE, 3);
  map.addArrows(stretches);
  map.reserve(shapesOf(leg));
  for (const own of leg) map.addBadge(String(own.number), own.parts[0].shape, stretchesOf(own).some(({ kind }) => kind !== "drive"));
  map.addNames(stretches);
  return map.finish(label, units);
}

/** The whole route, with the number of each leg where it begins. @param {Network} network @param {Instruction[][]} legs @param {string} label @param {Units} units */
export function overviewMap(network, legs, label, units) {
  const map = new PaperMap(network, shapesOf(legs.flat()), 740, [400, 640]);
  map.addLines(legs.flat().flatMap(stretchesOf), 0, 2.2);
  legs.forEach((leg, i) => map.addBadge(String(i + 1), leg[0].parts[0].shape, false));
  map.addNames([]);
  return map.finish(label, units);
}
