/** Plays one route through on the map. */
import { button, make } from "../dom.js";
import { along, pointsOf, unproject } from "../map/geometry.js";
import { walkOf } from "../map/marks.js";
import { nameOf } from "../map/network.js";

/** @import { Route } from "../client/model.js" */
/** @import { Workbench } from "./workbench.js" */

const VERBS = { serve: "Serving", drive: "Driving", stop: "At", facility: "At the facility", break: "Taking a break" };
const TRAIL_STEPS = 12;
const FRAME_MILLISECONDS = 40;
const NOTCHES_A_STEP = 10;

export class Player {
  #slider = make("input", { id: "moment", type: "range", min: "0", ariaLabel: "Position along the route", oninput: () => this.#move() });
  #button = button("Play", () => (this.#timer ? this.#pause() : this.#play()));
  #readout = make("output", { id: "readout", ariaLive: "off" });
  #element = make("div", { className: "player" }, this.#button, this.#slider, this.#readout);
  #trail = L.polyline([], { color: "#1b2630", weight: 6, opacity: 0.6, interactive: false });
  #vehicle = L.circleMarker([0, 0], { radius: 8, color: "#fff", fillColor: "#1b2630", fillOpacity: 1, interactive: false });
  /** @type {Route | undefined} */
  #route;
  #timer = 0;

  /** @param {Workbench} bench */
  constructor(bench) {
    this.bench = bench;
    bench.stepSignal.addEventListener("abort", () => this.show(undefined));
  }

  /** Returns the controls, if there is a route. @param {Route | undefined} route */
  show(route) {
    this.#pause();
    this.#route = route;
    for (const layer of [this.#trail, this.#vehicle]) route ? layer.addTo(this.bench.map.leaflet) : layer.remove();
    this.#slider.max = String(NOTCHES_A_STEP * (route?.steps.length ?? 0));
    this.#slider.value = "0";
    this.#move();
    return route && this.#element;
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
    const route = this.#route;
    if (!route) return;
    const { plannedNetwork: network, plannedUnits: units } = this.bench.project;
    const position = this.#slider.valueAsNumber / NOTCHES_A_STEP;
    const index = Math.min(Math.floor(position), route.steps.length - 1);
    const [step, shapes] = [route.steps[index], walkOf(network, route).steps];
    const end = route.steps[index + 1]?.time ?? route.start_time + route.duration;
    const feature = network.featureOf(step);
    this.#trail.setLatLngs(pointsOf(shapes.slice(Math.max(index - TRAIL_STEPS, 0), index).flat()).map(unproject));
    this.#vehicle.setLatLng(unproject(along(shapes[index], position - index)));
    const text = `${units.clock(step.time + (end - step.time) * (position - index))} · ${VERBS[step.type]}${feature ? ` ${nameOf(feature)}` : ""} · load ${units.load(step.load)}`;
    this.#readout.textContent = text;
    this.#slider.setAttribute("aria-valuetext", text);
  }
}
