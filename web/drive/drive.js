/** The driver's view: the next instruction, a map that follows the phone, and what was missed. */
import { circles, moves, roadOf, roundaboutWords, stretchesIn, turnInto, TURNS, visitWords } from "../book/directions.js";
import { button, control, find } from "../dom.js";
import { project, unproject } from "../map/geometry.js";
import { joinStreets } from "../map/labels.js";
import { StreetMap } from "../map/street-map.js";
import { Units } from "../units.js";
import { counted, sentence } from "../words.js";
import { fetchRoute, keepView, recallProgress, rememberProgress, tryToFetch } from "./offline.js";
import { Round } from "./round.js";

/** @import { Stretch } from "../book/directions.js" */
/** @import { About } from "../client/model.js" */
/** @import { Shape } from "../map/geometry.js" */
/** @import { Mark } from "../map/trace.js" */

const SERVE_COLOUR = "#00693e";
const DRIVE_COLOUR = "#14364f";
const ZOOM = 17;
const STRETCHES_AHEAD = 3;
const MOST_TO_SKIP = 3;

const token = location.hash.slice(1);
const units = new Units({ distance: location.search === "?mi" ? "mi" : "km", load: "plain", currency: "" }, true);

/** A screen reader says a text again whenever it is set. @param {string} selector @param {string} text */
function say(selector, text) {
  if (find(selector).textContent !== text) find(selector).textContent = text;
}

/** @param {Round} round @param {number} index */
function wordsFor({ stretches, instructionOf }, index) {
  const stretch = stretches[index];
  if (!moves(stretch)) return visitWords(stretch, units);
  if (circles(stretch)) return roundaboutWords(instructionOf[index].parts);
  const turn = TURNS[turnInto(stretches, index) ?? ""]?.[1];
  return sentence(`${turn ? `${turn}: ` : ""}${stretch.kind === "serve" ? "serve" : "drive along"} ${roadOf(stretch)}`);
}

/** @param {Round} round @param {Shape | undefined} position @returns {Mark[]} */
function marksOf(round, position) {
  const { stretches, index } = round;
  const shapes = (/** @type {Stretch[]} */ list, /** @type {string} */ kind) => list.filter((own) => own.kind === kind).map(({ shape }) => shape);
  // The way back would hide the way there.
  const ahead = stretches.slice(index, index + STRETCHES_AHEAD).filter((_, i, all) => !all.slice(1, i + 1).some(({ turn }) => turn === "U-turn"));
  return [
    { shapes: stretches.filter(moves).map(({ shape }) => shape), colour: "#c9d0d6", size: 4 },
    { shapes: shapes(stretches.slice(index), "serve"), colour: "#9fd3b8", size: 5 },
    { shapes: round.missed.map(({ shape }) => shape), colour: "#c00000", size: 6, dash: [2, 9] },
    { shapes: shapes(ahead, "serve"), colour: SERVE_COLOUR, size: 9 },
    { shapes: shapes(ahead, "drive"), colour: DRIVE_COLOUR, size: 4, dash: [6, 8] },
    { shapes: ahead.filter(moves).map(({ shape }) => shape), colour: "#000", size: 10, kind: "arrow" },
    { shapes: stretches.filter((own) => !moves(own)).map(({ shape }) => shape), colour: "#1b2630", size: 8, kind: "triangle" },
    { shapes: position && round.tracker.isLost ? [[...position, ...round.point.slice(0, 2)]] : [], colour: "#d55e00", size: 3, dash: [3, 7] },
    { shapes: [position && round.tracker.isLost ? position : round.point.slice(0, 2)], colour: "#0b63a5", size: 11, kind: "dot", isOnTop: true },
  ];
}

class DriverView {
  /** The phone's last position. @type {Shape | undefined} */
  #position;

  /** @param {Round} round @param {StreetMap} map */
  constructor(round, map) {
    this.round = round;
    this.map = map;
    find("#forward").onclick = () => this.#act(() => round.forward());
    find("#back").onclick = () => this.#act(() => round.back());
    find("#resume").onclick = () => this.#act(() => (this.#position && round.tracker.resumeAt(this.#position)) || say("#signal", "The route does not pass here."));
    find("#blocked").onclick = () => this.#offerSkips();
    find("#missed").onclick = () => this.#listMissed();
    find("#again").onclick = () => this.#restart();
    find("#follow").onclick = () => this.#act(() => { find("#follow").hidden = true; });
    map.leaflet.on("dragstart", () => { find("#follow").hidden = false; });
    map.leaflet.setView(unproject(round.point), ZOOM);
    this.#show();
  }

  /** @param {() => unknown} action */
  #act(action) {
    /** @type {HTMLDialogElement} */ (find("#choice")).close();
    action();
    rememberProgress(token, this.round.tracker.progress);
    this.#show();
  }

  /** @param {GeolocationPosition} fix */
  observe({ coords, timestamp }) {
    const position = (this.#position = project(coords.longitude, coords.latitude));
    say("#signal", "");
    this.round.tracker.observe(position, coords.accuracy, timestamp / 1000);
    rememberProgress(token, this.round.tracker.progress);
    this.#show();
  }

  #show() {
    const { round, map } = this;
    const { index, stretches, tracker, isOver } = round;
    const [now, next] = [stretches[index], isOver ? undefined : round.after(index)];
    const then = next === undefined ? undefined : round.after(next);
    const missed = round.missed.length;
    find("#now").className = isOver ? "drive" : now.kind;
    say("#doing", isOver ? "Finished" : now.kind === "serve" ? "Serve" : "Drive");
    say("#street", isOver ? `${counted(missed, "street")} missed` : `${sentence(roadOf(now))}${now.bins ? ` · ${counted(now.bins, "bin")}` : ""}`);
    say("#arrow", next === undefined ? "■" : moves(stretches[next]) ? TURNS[turnInto(stretches, next) ?? ""]?.[0] ?? "↑" : "▲");
    say("#distance", isOver ? "" : units.shortDistance(tracker.starts[next ?? stretches.length] - round.at));
    say("#instruction", next === undefined ? "The end of the route" : wordsFor(round, next));
    say("#then", then === undefined ? "" : `Then ${wordsFor(round, then).replace(/^./, (letter) => letter.toLowerCase())}`);
    say("#count", `No. ${round.instructionOf[index].number} of ${round.instructions.length}`);
    say("#missed", `Missed: ${missed}`);
    find("#lost").hidden = !tracker.isLost || isOver;
    find("#over").hidden = !isOver;
    control("#blocked").disabled = control("#forward").disabled = isOver;
    map.show(marksOf(round, this.#position));
    if (find("#follow").hidden) map.leaflet.panTo(unproject((tracker.isLost && this.#position) || round.point), { animate: false });
  }

  /** @param {string} title @param {HTMLElement[]} items */
  #ask(title, items) {
    say("#choice-title", title);
    find("#choices").replaceChildren(...items);
    /** @type {HTMLDialogElement} */ (find("#choice")).showModal();
  }

  /** At a junction, the phone may place the vehicle on either street, so the driver says which is blocked. */
  #offerSkips() {
    const { stretches, instructionOf, index } = this.round;
    const choices = [...stretches.keys()].filter((i) => i >= index && moves(stretches[i]) && (i === index || instructionOf[i] !== instructionOf[i - 1]));
    this.#ask("Which street is blocked?", choices.slice(0, MOST_TO_SKIP).map((i) =>
      button(`Skip ${roadOf(stretches[i])} (no. ${instructionOf[i].number})`, () => this.#act(() => this.round.skip(i)))));
  }

  #restart() {
    if (confirm("Forget the progress and what was missed?")) this.#act(() => this.round.tracker.stepTo(0));
  }

  #listMissed() {
    const { missed, stretches, instructionOf } = this.round;
    const lineOf = (/** @type {Stretch} */ own) => [`No. ${instructionOf[stretches.indexOf(own)].number}: ${roadOf(own)}`,
      own.distance && units.shortDistance(own.distance), own.bins && counted(own.bins, "bin")].filter(Boolean).join(", ");
    const look = (/** @type {Stretch} */ own) => this.#act(() => {
      find("#follow").hidden = false;
      this.map.fit([own.shape]);
    });
    this.#ask(missed.length ? "Missed streets" : "Nothing was missed",
      [...missed.map((own) => button(lineOf(own), () => look(own))), button("Start the route again", () => this.#restart(), { className: "link" })]);
  }
}

/** @param {DriverView} view */
function followPhone(view) {
  const byHand = "Use Next and Back.";
  if (!isSecureContext) return say("#signal", `A phone gives its position only over HTTPS. ${byHand}`);
  say("#signal", "Waiting for the phone's position…");
  navigator.geolocation.watchPosition((fix) => view.observe(fix),
    ({ code, PERMISSION_DENIED }) => say("#signal", `${code === PERMISSION_DENIED ? "The position is not allowed." : "There is no position."} ${byHand}`), { enableHighAccuracy: true });
  // A phone that sleeps gives no positions.
  const stayAwake = () => document.hidden || navigator.wakeLock?.request().catch(() => {});
  document.addEventListener("visibilitychange", stayAwake);
  stayAwake();
}

async function start() {
  /** @type {Promise<About | undefined>} */
  const about = tryToFetch("v1/about").then((response) => response?.json()).catch(() => undefined);
  const { collection, isKept } = await fetchRoute(token);
  const [stretches, { route_id: id, route_name: name, day }] = [stretchesIn(collection), collection.features[0].properties];
  const tiles = (await about)?.tiles ?? null;
  document.title = [name ?? `Route ${id}`, day].filter(Boolean).join(", ");
  say("h1", document.title);
  find("#view").hidden = false;
  const map = new StreetMap(find(".map"), tiles);
  map.setGround({ streets: joinStreets(stretches.filter(moves)), credit: collection.attribution, onEarth: true });
  followPhone(new DriverView(new Round(stretches, recallProgress(token)), map));
  say("#kept", isKept && await keepView().catch(() => false) ? "Works offline" : "Keep this page open");
}

addEventListener("hashchange", () => location.reload());
start().catch((error) => say("#failure", error.message));
