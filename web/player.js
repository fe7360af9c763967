/** Plays one route through on the map. */
import { control, find } from "./dom.js";
import { along, unproject } from "./network.js";
import { duration, load } from "./words.js";

/** @import { Route } from "./client/model.js" */
/** @import { Network } from "./network.js" */
/** @import { Walk } from "./picture.js" */

const VERBS = { serve: "Serving", drive: "Driving", stop: "At", facility: "At the facility", break: "Taking a break" };
const TRAIL_STEPS = 12;
const FRAME_MILLISECONDS = 40;

export class Player {
  #slider = control("#moment");
  #button = control("#play");
  #readout = find("#readout");
  #trail = L.polyline([], { color: "#1b2630", weight: 6, opacity: 0.6, interactive: false });
  #vehicle = L.circleMarker([0, 0], { radius: 8, color: "#fff", fillColor: "#1b2630", fillOpacity: 1, interactive: false });
  /** @type {{route: Route, walk: Walk} | undefined} */
  #shown;
  #timer = 0;

  /** @param {L.Map} map @param {Network} network @param {AbortSignal} signal */
  constructor(map, network, signal) {
    this.map = map;
    this.network = network;
    this.#slider.oninput = () => this.#move();
    this.#button.onclick = () => (this.#timer ? this.#pause() : this.#play());
    signal.addEventListener("abort", () => this.#pause());
  }

  /** The slider has ten notches for each step. @param {{route: Route, walk: Walk}} [shown] */
  show(shown) {
    this.#pause();
    this.#shown = shown;
    find("#player").hidden = !shown;
    for (const layer of [this.#trail, this.#vehicle]) shown ? layer.addTo(this.map) : layer.remove();
    this.#slider.max = String(10 * (shown?.route.steps.length ?? 0));
    this.#slider.value = "0";
    this.#move();
  }

  #play() {
    const end = Number(this.#slider.max);
    if (this.#slider.valueAsNumber === end) this.#slider.value = "0";
    this.#button.textContent = "Pause";
    this.#timer = window.setInterval(() => {
      this.#slider.valueAsNumber += Math.ceil(end / 1000);
      this.#move();
      if (this.#slider.valueAsNumber === end) this.#pause();
    }, FRAME_MILLISECONDS);
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#button.textContent = "Play";
  }

  #move() {
    if (!this.#shown) return;
    const { route, walk } = this.#shown;
    const position = this.#slider.valueAsNumber / 10;
    const index = Math.min(Math.floor(position), route.steps.length - 1);
    const step = route.steps[index];
    const end = route.steps[index + 1]?.time ?? route.start_time + route.duration;
    const time = step.time + (end - step.time) * (position - index) - route.start_time;
    const behind = walk.steps.slice(Math.max(index - TRAIL_STEPS, 0), index).flat();
    this.#trail.setLatLngs(behind.filter((_, i) => i % 2 === 0).map((x, i) => unproject([x, behind[2 * i + 1]])));
    this.#vehicle.setLatLng(unproject(along(walk.steps[index], position - index)));
    const text = `${duration(time, this.network.onEarth)} · ${`${VERBS[step.type]} ${this.network.nameOf(step)}`.trim()} · load ${load(step.load)}`;
    this.#readout.textContent = text;
    this.#slider.setAttribute("aria-valuetext", text);
  }
}
