/** The planner's workbench: six steps in a panel, beside one map. */
import { button, control, find, findAll, make, saveAs, showView } from "../dom.js";
import { Lasso } from "../map/lasso.js";
import { groundOf, StreetMap } from "../map/street-map.js";
import { ENDING, fileOf } from "../project/file.js";
import { keepFollowing } from "../project/planning.js";
import { keepRead, needsReading } from "../project/reading.js";
import { saving } from "../project/storage.js";
import { Regions } from "../regions.js";
import { about, faultLine, faultsOf } from "../service.js";
import { adjustStep } from "./adjust-step.js";
import { pointAt } from "./faults.js";
import { fleetStep } from "./fleet-step.js";
import { handOutStep } from "./hand-out-step.js";
import { mapStep } from "./map-step.js";
import { planStep } from "./plan-step.js";
import { workStep } from "./work-step.js";

/** @import { Fault, Parameter, Solver } from "../client/model.js" */
/** @import { Child } from "../dom.js" */
/** @import { Shape } from "../map/geometry.js" */
/** @import { Network } from "../map/network.js" */
/** @import { Mark } from "../map/trace.js" */
/** @import { Project } from "../project/project.js" */
/**
 * @typedef {object} Step
 * @property {Child[]} panel
 * @property {Child[]} [footer] Stays in view under the panel.
 * @property {Child[]} [drawer] Goes under the map.
 * @property {() => Network} network
 * @property {() => unknown[]} inputs What the marks depend on, beside the network.
 * @property {() => Mark[]} marks
 * @property {() => string} [hint]
 * @property {(point: Shape, reach: number) => void} [pick]
 * @property {(polygon: Shape) => void} [enclose]
 */

/** @type {Record<string, {title: string, open: (bench: Workbench) => Step}>} */
const STEPS = {
  map: { title: "Map", open: mapStep },
  work: { title: "Work", open: workStep },
  fleet: { title: "Fleet", open: fleetStep },
  plan: { title: "Plan", open: planStep },
  adjust: { title: "Adjust", open: adjustStep },
  "hand-out": { title: "Hand out", open: handOutStep },
};

export class Workbench {
  /** The keys of links and stops. It is replaced, never changed. @type {Set<string>} */
  selection = new Set();
  /** The only day, and the id of the only route, to show. @type {{day?: string, route?: string}} */
  shown = {};
  /** What is being waited for. */
  busy = "";
  stepName = "";
  regions = new Regions();
  /** @type {Step | undefined} */
  #step;
  #stepEnd = new AbortController();
  /** @type {unknown[]} */
  #drawn = [];

  /** @param {Project} project @param {{solvers: Solver[], options: Parameter[]}} catalogue @param {AbortSignal} signal */
  constructor(project, catalogue, signal) {
    showView("workbench", project.state.name);
    this.project = project;
    this.catalogue = catalogue;
    this.signal = signal;
    this.map = new StreetMap(find(".map"), about.tiles, signal);
    this.lasso = new Lasso(this.map.leaflet, (polygon) => {
      this.#armLasso(false);
      this.#step?.enclose?.(polygon);
    });
    this.map.onPick((point, reach) => this.lasso.isArmed || this.#step?.pick?.(point, reach));
    this.#wireToolbar();
    project.addEventListener("change", () => this.update(), { signal });
    saving.addEventListener("change", () => this.#showStatus(), { signal });
    signal.addEventListener("abort", () => this.#stepEnd.abort());
    keepRead(project, signal);
    keepFollowing(project, signal);
  }

  get state() {
    return this.project.state;
  }

  /** Ends when another step is opened. */
  get stepSignal() {
    return this.#stepEnd.signal;
  }

  #wireToolbar() {
    const { project, signal } = this;
    find("#steps").append(...Object.entries(STEPS).map(([name, { title }]) => make("a", { href: this.addressOf(name) }, title)));
    find("#undo").onclick = () => this.busy || project.undo();
    find("#redo").onclick = () => this.busy || project.redo();
    find("#save").onclick = () => this.attempt("Saving…", async () => saveAs(await fileOf(this.state), this.state.name + ENDING));
    find("#lasso").onclick = () => this.#armLasso(!this.lasso.isArmed);
    find("#in-view").onclick = () => this.#step?.enclose?.(this.map.outline);
    addEventListener("keydown", (event) => {
      const isTyping = event.target instanceof HTMLInputElement && event.target.type === "text";
      if (event.key === "Escape") this.#armLasso(false);
      if (isTyping || !(event.ctrlKey || event.metaKey) || !/^[zy]$/i.test(event.key)) return;
      event.preventDefault();
      find(event.shiftKey || event.key === "y" ? "#redo" : "#undo").click();
    }, { signal });
  }

  /** @param {boolean} isArmed */
  #armLasso(isArmed) {
    this.lasso.arm(isArmed);
    find("#lasso").ariaPressed = String(isArmed);
    this.update();
  }

  /** @param {string} step */
  addressOf(step) {
    return `#/plans/${this.project.id}/${step}`;
  }

  /** @param {string} name */
  open(name) {
    if (name === this.stepName) return;
    this.stepName = Object.hasOwn(STEPS, name) && this.state.source ? name : "map";
    history.replaceState(null, "", this.addressOf(this.stepName));
    this.#stepEnd.abort();
    [this.#stepEnd, this.regions] = [new AbortController(), new Regions()];
    const { title, open } = STEPS[this.stepName];
    const step = (this.#step = open(this));
    for (const [place, children] of Object.entries({ "#content": [make("h1", {}, title), ...step.panel], "#footer": step.footer, "#drawer": step.drawer }))
      find(place).replaceChildren(...(children ?? []).flatMap((child) => child || []));
    for (const link of findAll("#steps a")) link.ariaCurrent = link.textContent === title ? "step" : null;
    find("#selecting").hidden = !step.enclose;
    find("#errors").replaceChildren();
    find("#content").scrollTop = 0;
    this.#armLasso(false);
  }

  /** @param {string} name */
  nextButton(name) {
    return button(`Next: ${STEPS[name].title}`, () => {
      location.hash = this.addressOf(name);
      find("#content").focus({ preventScroll: true });
    });
  }

  /** @param {Iterable<string>} keys */
  select(keys) {
    this.selection = new Set(keys);
    this.update();
  }

  /** @param {Workbench["shown"]} shown */
  show(shown) {
    this.shown = shown;
    this.update();
  }

  /** @param {Fault[]} faults */
  report(faults) {
    const rest = pointAt(this, faults);
    find("#errors").replaceChildren(...rest.map(faultLine));
  }

  /** Runs one thing at a time, and shows what goes wrong. @param {string} busy @param {() => Promise<unknown>} action */
  async attempt(busy, action) {
    if (this.busy) return;
    this.busy = busy;
    this.report([]);
    this.#showStatus();
    const faults = await action().then(() => [], faultsOf);
    this.busy = "";
    if (this.signal.aborted) return;
    this.#showStatus();
    if (faults.length) this.report(faults);
  }

  #showStatus() {
    const waiting = this.busy || (needsReading(this.state) && "Reading the map…");
    const kept = saving.failure ? "This browser cannot keep the work. Save it to a file." : saving.pending ? "Keeping…" : "Kept in this browser";
    if (find("#busy").textContent !== (waiting || "")) find("#busy").textContent = waiting || "";
    Object.assign(find("#kept"), { textContent: kept, className: saving.failure ? "error" : "muted wide" });
  }

  #draw() {
    if (!this.#step) return;
    const network = this.#step.network();
    const [last, inputs] = [this.#drawn, [network, this.#step, ...this.#step.inputs()]];
    this.#drawn = inputs;
    if (network !== last[0]) this.map.setGround(groundOf(network));
    if (network !== last[0] && !(/** @type {Network | undefined} */ (last[0])?.nodes.size)) this.map.fit(network.bulk);
    if (inputs.some((input, i) => input !== last[i])) this.map.show(this.#step.marks());
  }

  update() {
    const { past, future } = this.project;
    for (const [name, steps] of Object.entries({ Undo: past, Redo: future }))
      Object.assign(control(`#${name.toLowerCase()}`), { disabled: steps.length === 0, title: `${name} ${steps.at(-1)?.action ?? ""}` });
    const hint = this.lasso.isArmed ? "Drag a loop round the streets." : this.#step?.hint?.() ?? "";
    if (find("#hint").textContent !== hint) find("#hint").textContent = hint;
    find("#title").textContent = this.state.name;
    this.#showStatus();
    this.regions.update();
    this.#draw();
  }
}
