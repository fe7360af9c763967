/** A solution on the map and in the table of routes, which are linked. */
import { find, make, showWarnings, swatch } from "./dom.js";
import { StreetMap } from "./map.js";
import { along, distanceTo, nearest, unproject } from "./network.js";
import { closedMark, placeMarks, routeMarks, streetsMark, unservedMarks, walkOf } from "./picture.js";
import { Player } from "./player.js";
import { sentence } from "./service.js";
import { showTotals } from "./totals.js";
import { counted, duration, load, number, REASONS, routeColour, routeFacts, routeLabel, routeTitle, trips } from "./words.js";

/** @import { Solution, Unserved } from "./client/model.js" */
/** @import { Network, Shape } from "./network.js" */
/** @import { Walk } from "./picture.js" */

const MOST_LISTED = 300;

export class Result {
  /** @type {Solution | undefined} */
  solution;
  /** @type {Walk[]} */
  #walks = [];
  /** @type {number | null} */
  chosen = null;

  /** @param {Network} network @param {AbortSignal} signal */
  constructor(network, signal) {
    this.network = network;
    this.streets = [streetsMark(network), closedMark(network)];
    this.map = new StreetMap(find(".map"), network, signal);
    this.player = new Player(this.map.leaflet, network, signal);
    this.map.show([...this.streets, ...placeMarks(network, network.instance)]);
    find(".legend .closed").hidden = !network.instance.links?.some((link) => link.closed);
    find(".legend .break").hidden = !network.instance.vehicles?.some((type) => type.breaks?.length);
    this.map.onPick((point, reach) => this.#pick(point, reach));
  }

  /** @param {Solution} solution */
  show(solution) {
    const isFirst = !this.solution;
    this.solution = solution;
    this.#walks = solution.routes.map((route) => walkOf(this.network, route));
    find("#result").hidden = false;
    showTotals(find("#totals"), solution, this.network.onEarth);
    showWarnings(find("#warnings"), solution.warnings);
    this.#listRoutes(solution);
    this.#listUnserved(solution.unserved);
    this.#choose(this.chosen !== null && this.chosen < solution.routes.length ? this.chosen : null);
    if (isFirst) this.#fit();
  }

  /** Rows stay while the routes improve, and so does the keyboard's place among them. @param {Solution} solution */
  #listRoutes({ routes }) {
    const table = /** @type {HTMLTableSectionElement} */ (find("#routes"));
    while (table.rows.length > routes.length) table.deleteRow(-1);
    routes.forEach((route, i) => {
      const onclick = () => {
        this.#choose(this.chosen === i ? null : i);
        this.#fit();
      };
      const row = table.rows[i] ?? table.appendChild(make("tr", { onclick }, make("td", {}, make("button"))));
      find("button", row).ariaLabel = routeTitle(route, i);
      find("button", row).replaceChildren(swatch(routeColour(i)), routeLabel(route, i));
      const cells = [number(route.cost), duration(route.duration, this.network.onEarth), load(route.load), String(trips(route))];
      cells.forEach((text, column) => { (row.cells[column + 1] ?? row.insertCell()).textContent = text; });
    });
  }

  /** @param {Unserved[]} unserved */
  #listUnserved(unserved) {
    const box = find("#unserved");
    const key = unserved.map((entry) => entry.link ?? entry.stop).join();
    box.hidden = unserved.length === 0;
    if (box.dataset.shown === key) return;
    box.dataset.shown = key;
    const reasons = [...new Set(unserved.map(({ reason }) => REASONS[reason] ?? reason))];
    find("summary", box).textContent = `${counted(unserved.length, "task")} unserved: ${reasons.join("; ")}`;
    find("ul", box).replaceChildren(...unserved.slice(0, MOST_LISTED).map((entry) => {
      const onclick = () => {
        this.#choose(null);
        this.map.fit([this.network.shapeOfTask(entry)]);
        this.#explain(entry);
      };
      return make("li", {}, make("button", { className: "link", onclick }, this.network.nameOf(entry)), `: ${REASONS[entry.reason] ?? entry.reason}`);
    }), ...(unserved.length > MOST_LISTED ? [make("li", {}, "The downloads list the rest.")] : []));
  }

  /** @param {Unserved} entry */
  #explain(entry) {
    const text = make("div", {}, make("strong", {}, this.network.nameOf(entry)), make("div", {}, entry.detail));
    this.map.leaflet.openPopup(text, unproject(along(this.network.shapeOfTask(entry), 0.5)));
  }

  /** @param {Shape} point @param {number} reach */
  #pick(point, reach) {
    const unserved = this.chosen === null ? this.solution?.unserved ?? [] : [];
    const entry = nearest(unserved, (own) => distanceTo(point, this.network.shapeOfTask(own)), reach / 2);
    if (entry) return this.#explain(entry);
    const distance = (/** @type {number} */ i) => this.#walks[i].served.reduce((least, shape) => Math.min(least, distanceTo(point, shape)), Infinity);
    this.#choose(nearest(this.#walks.keys(), distance, reach) ?? null);
    if (this.chosen !== null && innerWidth > 760) find("#routes").children[this.chosen].scrollIntoView({ block: "nearest" });
  }

  #fit() {
    this.map.fit(this.#walks.filter((_, i) => (this.chosen ?? i) === i).flatMap((walk) => walk.steps));
  }

  /** @param {number | null} chosen */
  #choose(chosen) {
    const { network, solution } = this;
    if (!solution) return;
    this.chosen = chosen;
    find("#routes").querySelectorAll("button").forEach((button, i) => button.setAttribute("aria-pressed", String(i === chosen)));
    find("#download-scope").textContent = chosen === null ? "All routes" : `${routeTitle(solution.routes[chosen], chosen)} only`;
    find("#facts").textContent = chosen === null ? "" : sentence(routeFacts(solution.routes[chosen], network.onEarth));
    this.player.show(chosen === null ? undefined : { route: solution.routes[chosen], walk: this.#walks[chosen] });
    this.map.show([
      ...this.streets,
      ...(chosen === null ? unservedMarks(network, solution) : []),
      ...routeMarks(this.#walks, chosen),
      ...placeMarks(network, network.instance),
    ]);
  }
}
