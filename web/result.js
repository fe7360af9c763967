/** A solution on the map and in the table of routes, which are linked. */
import { find, make, showWarnings, swatch } from "./dom.js";
import { StreetMap } from "./map.js";
import { along, distanceTo, nearest, unproject } from "./network.js";
import { closedMark, dayColour, hasSeveralDays, placeMarks, planMarks, repeatedTasks, routeMarks, streetsMark, unservedMarks, walkOf } from "./picture.js";
import { Player } from "./player.js";
import { sentence } from "./service.js";
import { showTotals } from "./totals.js";
import { counted, duration, load, number, REASONS, routeColour, routeFacts, routeLabel, routeTitle, trips } from "./words.js";

/** @import { Solution, Unserved } from "./client/model.js" */
/** @import { Network, Shape } from "./network.js" */
/** @import { Walk } from "./picture.js" */

const MOST_LISTED = 300;

/**
 * Rows stay while the routes improve, and so does the keyboard's place among them.
 * @param {HTMLElement} body
 * @param {{title: string, label: string, colour: string, cells: string[], pressed: boolean, hidden?: boolean, onclick: () => void}[]} rows
 */
function fillTable(body, rows) {
  const table = /** @type {HTMLTableSectionElement} */ (body);
  while (table.rows.length > rows.length) table.deleteRow(-1);
  rows.forEach(({ title, label, colour, cells, pressed, hidden = false, onclick }, i) => {
    const row = Object.assign(table.rows[i] ?? table.appendChild(make("tr", {}, make("td", {}, make("button")))), { hidden, onclick });
    const button = find("button", row);
    button.ariaLabel = title;
    button.setAttribute("aria-pressed", String(pressed));
    button.replaceChildren(swatch(colour), label);
    cells.forEach((text, column) => { (row.cells[column + 1] ?? row.insertCell()).textContent = text; });
  });
}

export class Result {
  /** @type {Solution | undefined} */
  solution;
  /** @type {Walk[]} */
  #walks = [];
  /** @type {number | null} */
  chosen = null;
  /** The only day to show. @type {string | undefined} */
  day;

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
    this.#listUnserved(solution.unserved);
    this.#choose(this.chosen !== null && this.chosen < solution.routes.length && this.#isOnDay(this.chosen) ? this.chosen : null);
    if (isFirst) this.#fit();
  }

  /** @param {Solution} solution */
  #listDays({ days = [] }) {
    find("#week").hidden = find("#day-heading").hidden = days.length === 0;
    fillTable(find("#days"), days.map((day, i) => ({
      title: day.name,
      label: day.name,
      colour: this.day ? "transparent" : routeColour(i),
      cells: [number(day.cost), duration(day.duration, this.network.onEarth), load(day.load), String(day.routes)],
      pressed: day.name === this.day,
      onclick: () => {
        this.day = this.day === day.name ? undefined : day.name;
        this.#choose(null);
        this.#fit();
      },
    })));
  }

  /** @param {Solution} solution */
  #listRoutes(solution) {
    fillTable(find("#routes"), solution.routes.map((route, i) => ({
      title: routeTitle(route, i),
      label: routeLabel(route, i),
      colour: this.#colourOf(solution, i),
      cells: [...(route.day ? [route.day] : []), number(route.cost), duration(route.duration, this.network.onEarth), load(route.load), String(trips(route))],
      pressed: i === this.chosen,
      hidden: !this.#isOnDay(i),
      onclick: () => {
        this.#choose(this.chosen === i ? null : i);
        this.#fit();
      },
    })));
  }

  /** @param {number} route */
  #isOnDay(route) {
    return !this.day || this.solution?.routes[route].day === this.day;
  }

  /** @param {Solution} solution @param {number} route */
  #colourOf(solution, route) {
    return hasSeveralDays(solution) && !this.day ? dayColour(solution, solution.routes[route].day) : routeColour(route);
  }

  /** The routes that the map shows. */
  get #shown() {
    return [...this.#walks.keys()].filter((i) => (this.chosen ?? i) === i && this.#isOnDay(i));
  }

  get #showsAll() {
    return this.chosen === null && !this.day;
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
        this.day = undefined;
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
    const unserved = this.#showsAll ? this.solution?.unserved ?? [] : [];
    const entry = nearest(unserved, (own) => distanceTo(point, this.network.shapeOfTask(own)), reach / 2);
    if (entry) return this.#explain(entry);
    const distance = (/** @type {number} */ i) => this.#walks[i].served.reduce((least, shape) => Math.min(least, distanceTo(point, shape)), Infinity);
    this.#choose(nearest([...this.#walks.keys()].filter((i) => this.#isOnDay(i)), distance, reach) ?? null);
    if (this.chosen !== null && innerWidth > 760) find("#routes").children[this.chosen].scrollIntoView({ block: "nearest" });
  }

  #fit() {
    if (this.#shown.length) this.map.fit(this.#shown.flatMap((i) => this.#walks[i].steps));
  }

  /** @param {Solution} solution */
  #draw(solution) {
    const { network } = this;
    const routes = this.#showsAll
      ? [...unservedMarks(network, solution), ...planMarks(solution, this.#walks)]
      : routeMarks(this.#shown.map((i) => ({ ...this.#walks[i], colour: this.#colourOf(solution, i) })), this.chosen !== null);
    const byDay = this.#showsAll && hasSeveralDays(solution);
    find(".legend .repeated").hidden = !byDay || repeatedTasks(solution).size === 0;
    find(".legend .break").hidden = byDay || !network.instance.vehicles?.some((type) => type.breaks?.length);
    this.map.show([...this.streets, ...routes, ...placeMarks(network, network.instance)]);
  }

  /** @param {number | null} chosen */
  #choose(chosen) {
    const { network, solution } = this;
    if (!solution) return;
    this.chosen = chosen;
    this.#listDays(solution);
    this.#listRoutes(solution);
    const scope = chosen === null ? this.day && `The routes of ${this.day}` : routeTitle(solution.routes[chosen], chosen);
    find("#download-scope").textContent = scope ? `${scope} only` : "All routes";
    find("#facts").textContent = chosen === null ? "" : sentence(routeFacts(solution.routes[chosen], network.onEarth));
    this.player.show(chosen === null ? undefined : { route: solution.routes[chosen], walk: this.#walks[chosen] });
    this.#draw(solution);
  }
}
