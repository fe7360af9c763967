/** What a map shows, as marks that a canvas or an SVG can paint. */
import { along, lengthOf } from "./network.js";
import { routeColour } from "./words.js";

/** @import { Place, Route, Solution, Step } from "./client/model.js" */
/** @import { Network, Shape } from "./network.js" */
/**
 * @typedef {object} Mark
 * @property {Shape[]} shapes
 * @property {string} colour
 * @property {number} size In pixels: of a line its width.
 * @property {"arrow" | "diamond" | "dot" | "square" | "triangle"} [kind] Of symbol; without one, it is lines.
 * @property {number[]} [dash]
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

const REPEATED_COLOUR = "#555";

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

/** @param {Network} network @returns {Mark} */
export const streetsMark = (network) => ({ shapes: [...network.links.values()].map(({ shape }) => shape), colour: "#c9d0d6", size: 1.3 });

/** @param {Network} network @returns {Mark} */
export const closedMark = (network) =>
  ({ shapes: [...network.links.values()].filter(({ link }) => link.closed).map(({ shape }) => shape), colour: "#c00000", size: 6, dash: [2, 9] });

/** @param {Network} network @param {{depots: Place[], facilities?: Place[]}} places @returns {Mark[]} */
export const placeMarks = (network, { depots, facilities = [] }) => [
  { shapes: facilities.map((place) => network.pointOf(place)), colour: "#1b2630", size: 8, kind: "triangle" },
  { shapes: depots.map((place) => network.pointOf(place)), colour: "#1b2630", size: 8, kind: "square" },
];

/** A route's walk, with steps that follow on joined into one shape. @param {Network} network @param {Route} route */
export function walkOf(network, route) {
  /** @type {Record<string, Shape[]>} */
  const parts = { serve: [], drive: [], stop: [], facility: [], break: [] };
  const steps = route.steps.map((step) => network.shapeOf(step));
  route.steps.forEach(({ type }, i) => {
    const shapes = parts[type];
    if (steps[i].length > 2 && route.steps[i - 1]?.type === type)
      for (let at = 2; at < steps[i].length; at++) shapes[shapes.length - 1].push(steps[i][at]);
    else shapes.push([...steps[i]]);
  });
  const hasStreets = network.links.size > 0;
  return {
    served: hasStreets ? parts.serve : parts.drive,
    driven: hasStreets ? parts.drive : [],
    stops: parts.stop,
    breaks: parts.break,
    arrowed: steps.filter((_, i) => route.steps[i].type === (hasStreets ? "serve" : "drive")),
    steps,
  };
}

/** @typedef {ReturnType<typeof walkOf>} Walk */

/** @param {(Walk & {colour: string})[]} shown @param {boolean} [alone] Whether it is one route that was chosen. @returns {Mark[]} */
export function routeMarks(shown, alone = false) {
  const width = alone ? 4 : shown.length > 40 ? 2 : 3;
  return /** @type {Mark[]} */ ([
    ...shown.map(({ driven, colour }) => ({ shapes: driven, colour, size: width / 2, dash: [4, 5] })),
    ...shown.map(({ served, colour }) => ({ shapes: served, colour, size: width })),
    ...shown.map(({ stops, colour }) => ({ shapes: stops, colour, size: 5, kind: "dot" })),
    ...shown.map(({ arrowed, driven, colour }) =>
      ({ shapes: alone ? [...arrowed, ...driven] : arrowed, colour, size: width + 4, kind: "arrow" })),
    // Large enough to show from under a facility's mark, where crews often rest.
    ...shown.map(({ breaks, colour }) => ({ shapes: breaks, colour, size: 12, kind: "diamond" })),
  ]);
}

/** A plan of several days is coloured by day, so that its zones show. @param {Solution} solution */
export const hasSeveralDays = (solution) => (solution.days?.length ?? 0) > 1;

/** @param {Solution} solution @param {string | undefined} day */
export const dayColour = (solution, day) => routeColour(solution.days?.findIndex(({ name }) => name === day) ?? 0);

/** @param {Step} step @returns {string | undefined} */
const taskOf = (step) => (step.type === "serve" ? `link ${step.link}` : step.stop && `stop ${step.stop}`);

/** The tasks that are served on more than one day. @param {Solution} solution */
export function repeatedTasks({ routes }) {
  const [days, repeated] = [new Map(), new Set()];
  for (const { day, steps } of routes)
    for (const task of steps.map(taskOf)) {
      if (task && (days.get(task) ?? day) !== day) repeated.add(task);
      days.set(task, day);
    }
  return repeated;
}

/** Work of several days has no one colour, so it is grey and lies under the rest. @param {Solution} solution @param {Walk[]} walks @returns {Mark[]} */
function weekMarks(solution, walks) {
  const repeated = repeatedTasks(solution);
  const hasStreets = solution.routes.some(({ steps }) => steps.some((step) => step.link));
  /** @param {Step["type"]} type @param {string} [day] Without one, the work of several days. */
  const shapesOf = (type, day) => solution.routes.flatMap((route, i) => (day && route.day !== day ? []
    : walks[i].steps.filter((_, at) => route.steps[at].type === type && repeated.has(taskOf(route.steps[at])) === !day)));
  const days = (solution.days ?? []).map(({ name }, i) => ({ name, colour: routeColour(i) }));
  const groups = [{ name: undefined, colour: REPEATED_COLOUR }, ...days];
  return /** @type {Mark[]} */ ([
    ...days.map(({ name, colour }) => ({ shapes: shapesOf("drive", name), colour, ...(hasStreets ? { size: 1.3, dash: [4, 5] } : { size: 2 }) })),
    ...groups.map(({ name, colour }) => ({ shapes: shapesOf("serve", name), colour, size: 3 })),
    ...groups.map(({ name, colour }) => ({ shapes: shapesOf("stop", name), colour, size: 5, kind: "dot" })),
  ]);
}

/** @param {Solution} solution @param {Walk[]} walks By route. */
export const planMarks = (solution, walks) =>
  (hasSeveralDays(solution) ? weekMarks(solution, walks) : routeMarks(walks.map((walk, i) => ({ ...walk, colour: routeColour(i) }))));

/** @param {Network} network @param {Solution} solution @returns {Mark[]} */
export function unservedMarks(network, solution) {
  const shapes = solution.unserved.map((entry) => network.shapeOfTask(entry));
  const points = shapes.filter((shape) => shape.length === 2);
  return [
    { shapes, colour: "#ffe14d", size: 9 },
    { shapes, colour: "#000", size: 3.5, dash: [0.1, 6] },
    { shapes: points, colour: "#ffe14d", size: 9, kind: "dot" },
    { shapes: points, colour: "#000", size: 4, kind: "dot" },
  ];
}
