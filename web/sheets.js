/** The print view: for each route a map and the crew's directions. */
import { control, draw, find, make, showView, swatch } from "./dom.js";
import { along, boxOf, lengthOf, Network } from "./network.js";
import { closedMark, placeMarks, routeMarks, streetsMark, trace, walkOf } from "./picture.js";
import { sentence, service } from "./service.js";
import { duration, number, routeColour, routeFacts, routeLabel, routeTitle } from "./words.js";

/** @import { Instance, Route } from "./client/model.js" */
/** @import { Frame, Mark, Walk } from "./picture.js" */
/** @typedef {Record<string, string>} Row A row of the crew sheet, by heading. */

const [WIDTH, TALLEST, MARGIN, NUMBER_SPACING] = [800, 620, 24, 22];

/** @type {Record<string, string>} */
const TURNS = { left: "↰ Left:", right: "↱ Right:", "U-turn": "↶ Turn round:", "straight on": "↑" };
/** @type {Record<string, string>} */
const ACTIONS = { start: "leave", finish: "finish at", stop: "stop at", unload: "unload at", load: "load at" };

/** @param {string} text @returns {Row[]} */
function parseSheet(text) {
  /** @type {string[][]} */
  const lines = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^,\r]*))(,|\r\n)/g)) {
    // The apostrophe keeps a spreadsheet from running a name as a formula.
    lines[lines.length - 1].push((quoted?.replaceAll('""', '"') ?? plain).replace(/(?<=^|[;\t\r\n])'(?=[ "]*[=+\-@\t\r\n])/g, ""));
    if (end !== ",") lines.push([]);
  }
  return lines.slice(1, -1).map((cells) => Object.fromEntries(lines[0].map((heading, i) => [heading, cells[i]])));
}

/** Each route's rows begin with its step 0. @param {Row[]} rows */
function byRoute(rows) {
  /** @type {Row[][]} */
  const routes = [];
  for (const row of rows) {
    if (row.step === "0") routes.push([]);
    routes[routes.length - 1].push(row);
  }
  return routes;
}

/** @param {string} clock */
const secondsOf = (clock) => clock.split(":").reduce((sum, part) => 60 * sum + Number(part), 0);

/** Shifts and windows count from midnight, and then no hour is to be added to the plan's times. @param {Instance} instance */
const hasTimesOfDay = ({ vehicles = [], links = [], stops = [], facilities = [] }) =>
  vehicles.some((type) => type.shift?.[0]) || [...links, ...stops, ...facilities].some((item) => item.time_window);

/** @param {Walk} walk @returns {Frame} */
function frameFor(walk) {
  const [left, top, right, bottom] = boxOf(walk.steps);
  const scale = Math.min((WIDTH - 2 * MARGIN) / (right - left), (TALLEST - 2 * MARGIN) / (bottom - top), 2 ** 19);
  const height = Math.max(Math.round((bottom - top) * scale) + 2 * MARGIN, 200);
  return { scale, left: ((left + right) * scale - WIDTH) / 2, top: ((top + bottom) * scale - height) / 2, width: WIDTH, height };
}

/** @param {Mark} mark @param {Frame} frame @param {Set<number>} taken */
function pathFor(mark, frame, taken) {
  let d = "";
  const to = (/** @type {string} */ letter) => (/** @type {number} */ x, /** @type {number} */ y) => { d += `${letter}${x.toFixed(1)} ${y.toFixed(1)}`; };
  trace({ moveTo: to("M"), lineTo: to("L"), closePath: () => { d += "z"; } }, mark, frame, taken);
  if (mark.kind) return draw("path", { d, fill: mark.colour, stroke: "#fff" });
  return draw("path", { d, fill: "none", stroke: mark.colour, "stroke-width": mark.size * 0.8, "stroke-dasharray": mark.dash?.join(" ") ?? "none" });
}

/** The sheet's step numbers, on the driver's right wherever there is room. @param {Route} route @param {Walk} walk @param {Row[]} rows @param {Frame} frame */
function numbersFor(route, walk, rows, frame) {
  /** @type {number[][]} */
  const placed = [];
  let index = 0;
  return rows.slice(1, -1).flatMap((row) => {
    while (index + 1 < route.steps.length && Math.round(route.steps[index].time) < secondsOf(row.time)) index++;
    const shape = walk.steps[index];
    const [worldX, worldY, angle] = along(shape, Math.min(0.5, 24 / (lengthOf(shape) * frame.scale)));
    const x = worldX * frame.scale - frame.left - 12 * Math.sin(angle);
    const y = worldY * frame.scale - frame.top + 10 * Math.cos(angle) + 4;
    if (placed.some((other) => Math.hypot(other[0] - x, other[1] - y) < NUMBER_SPACING)) return [];
    placed.push([x, y]);
    return draw("text", { x: x.toFixed(0), y: y.toFixed(0) }, row.step);
  });
}

/** @param {Row} row @param {number | undefined} start The time of day at which the plan starts; undefined in other units. */
function directionFor(row, start) {
  const time = start === undefined ? number(secondsOf(row.time)) : new Date(1000 * (start + secondsOf(row.time))).toISOString().slice(11, 16);
  const action = row.action === "break"
    ? `take a break of ${duration(secondsOf(row.duration), start !== undefined)}${row.street && " at"}`
    : ACTIONS[row.action] ?? row.action;
  const words = `${TURNS[row.turn] ?? ""} ${action} `.trimStart();
  const until = row.until && (row.until === "dead end" ? " to its end" : ` to ${row.until}`);
  return make("li", { className: row.action === "drive" ? "" : "work" },
    make("span", {}, row.step), make("span", {}, time), make("span", {}, sentence(words), make("b", {}, row.street), until, row.pass && ` (pass ${row.pass})`),
    make("span", {}, Number(row.distance) > 0 && `${number(Number(row.distance))}${start === undefined ? "" : " m"}`),
    make("span", {}, Number(row.load) > 0 && number(Number(row.load))));
}

/** @param {Network} network @param {Route} route @param {Walk[]} walks @param {number} index @param {Row[]} rows @param {number | undefined} start */
function sheetFor(network, route, walks, index, rows, start) {
  const frame = frameFor(walks[index]);
  const taken = new Set();
  const marks = [streetsMark(network), closedMark(network), ...routeMarks(walks, index), ...placeMarks(network, network.instance)];
  return make("section", { className: "sheet" },
    make("h2", {}, swatch(routeColour(index)), `${routeTitle(route, index)} · ${network.instance.name ?? "Plan"}`),
    make("p", {}, sentence(routeFacts(route, network.onEarth))),
    draw("svg", { viewBox: `0 0 ${WIDTH} ${frame.height}`, role: "img", "aria-label": `Map of route ${routeLabel(route, index)}` },
      ...marks.map((mark) => pathFor(mark, frame, taken)), ...numbersFor(route, walks[index], rows, frame)),
    make("p", { className: "muted" }, "Solid: serve. Dashed: drive only. ■ Depot. ▲ Facility. ", route.breaks ? "◆ Break. " : "",
      "Each line gives step, time, distance and load. ", network.instance.attribution),
    make("ol", { className: "directions" }, ...rows.map((row) => directionFor(row, start))));
}

/** @param {AbortSignal} signal @param {string} id */
export async function showSheets(signal, id) {
  const [instance, solution, sheet] = await Promise.all([
    service.instance(id, { signal }), service.solution(id, { signal }), service.download(id, { format: "csv" }, { signal })]);
  if (!solution.final) throw new Error("the routes are still changing; stop the job or let it end, and then print them");
  const network = await Network.of(instance, signal);
  const walks = solution.routes.map((route) => walkOf(network, route));
  const rows = byRoute(parseSheet(await sheet.text()));
  signal.throwIfAborted();
  showView("sheets", `${instance.name ?? "Plan"}, route sheets`);
  const [which, clock] = [control("#which"), control("#clock")];
  const render = () => {
    const start = network.onEarth ? clock.valueAsNumber / 1000 || 0 : undefined;
    find("#pages").replaceChildren(...solution.routes.flatMap((route, i) => which.value && which.value !== String(i) ? []
      : sheetFor(network, route, walks, i, rows[i], start)));
  };
  which.append(...solution.routes.map((route, i) => new Option(routeTitle(route, i), String(i))));
  if (hasTimesOfDay(instance)) clock.value = "00:00";
  which.onchange = clock.onchange = render;
  find("#clock-label").hidden = !network.onEarth;
  find("#print-now").onclick = () => print();
  find("#back").setAttribute("href", `#/jobs/${id}`);
  render();
}
