/** The step "Fleet": the types of vehicle, with their shifts, breaks, costs and sizes. */
import { actions, button, details, make, pair } from "../dom.js";
import { checkField, checksField, choiceField, textField } from "../fields.js";
import { amount, load, TEXT, time, windows } from "../notations.js";
import { sentence } from "../words.js";
import { setupStep } from "./setup.js";

/** @import { Interval, Time, Vehicle } from "../client/model.js" */
/** @import { Notation } from "../notations.js" */
/** @import { Units } from "../units.js" */
/** @import { Step, Workbench } from "./workbench.js" */

const HOUR = 3600;

/** @param {Units} units @returns {Notation<Interval>} */
function interval(units) {
  const { write, read } = windows(units);
  return {
    write,
    read: (text) => {
      const list = /** @type {Interval[]} */ (read(text));
      if (list.length > 1) throw new RangeError("give one start and one end");
      return list[0];
    },
  };
}

/** @type {Notation<string[]>} */
const NAMES = { write: (names) => names.join(", "), read: (text) => text.split(",").map((name) => name.trim()).filter(Boolean) };

class VehicleForm {
  /** @param {Workbench} bench @param {number} index */
  constructor({ project }, index) {
    this.project = project;
    this.index = index;
    this.units = project.units;
    this.path = `vehicles/${index}`;
    /** From an hour to the instance's unit of time. */
    this.hour = this.units.onEarth ? HOUR : 1;
  }

  get type() {
    return this.project.state.vehicles[this.index];
  }

  /** @param {Partial<Vehicle>} fields */
  #set(fields) {
    this.project.changeSetup("changing a vehicle", { vehicles: this.project.state.vehicles.map((own, i) => (i === this.index ? { ...own, ...fields } : own)) });
  }

  /** @template {keyof Vehicle} Name @param {Name} name @param {string} label @param {string} empty @param {Notation<NonNullable<Vehicle[Name]>>} notation */
  #field(name, label, empty, notation) {
    return textField({ name: `${this.path}/${name}`, label, empty }, notation, /** @type {NonNullable<Vehicle[Name]>} */ (this.type[name]), (value) => this.#set({ [name]: value }));
  }

  /** @param {"depot" | "end_depot"} name @param {string} label @param {string} usual */
  #depotChoice(name, label, usual) {
    const { depots } = this.project.state;
    return depots.length > 1 && choiceField({ name: `${this.path}/${name}`, label }, [["", usual], ...depots.map((own) => [String(own.id), own.name ?? String(own.id)])],
      String(this.type[name] ?? ""), (id) => this.#set({ [name]: id || undefined }));
  }

  /** @param {number} index */
  #breakFields(index) {
    const { units, path } = this;
    const breaks = () => this.type.breaks ?? [];
    const set = (/** @type {object} */ fields) => this.#set({ breaks: breaks().map((own, i) => (i === index ? { ...own, ...fields } : own)) });
    const { duration, after } = breaks()[index];
    return make("div", { className: "with-button" },
      pair(
        textField({ name: `${path}/breaks/${index}/duration`, label: `Break ${index + 1}${units.onEarth ? " (min)" : ""}` }, amount(units.onEarth ? 60 : 1), Number(duration), (own) => set({ duration: own })),
        textField({ name: `${path}/breaks/${index}`, label: "Begins after working" }, interval(units), after, (own) => set({ after: own }))),
      button("×", () => this.#set({ breaks: breaks().filter((_, i) => i !== index) }), { ariaLabel: `Remove break ${index + 1}` }));
  }

  /** A new break begins three hours after the one before. */
  #addBreak() {
    const breaks = this.type.breaks ?? [];
    const earliest = Number(breaks.at(-1)?.after[1] ?? 0) + 3 * this.hour;
    this.#set({ breaks: [...breaks, { duration: this.hour / 2, after: [earliest, earliest + 1.5 * this.hour] }] });
  }

  #costFields() {
    const { units, path, type, hour } = this;
    const [money, perHour] = [units.currency && ` (${units.currency})`, units.onEarth ? "hour" : "unit of time"];
    /** @param {{after?: Time, cost?: number}} fields */
    const setOvertime = (fields) => {
      const { after, cost = 0 } = { ...this.type.overtime, ...fields };
      this.#set({ overtime: after === undefined && !cost ? undefined : { after: after ?? 0, cost } });
    };
    return pair(
      this.#field("fixed_cost", `For each day out${money}`, "0", amount()),
      this.#field("time_cost", `Wages per ${perHour}${money}`, "0", amount(1 / hour)),
      this.#field("cost_factor", units.onEarth ? `Per ${units.lengthName}${money}` : "Factor on costs", units.onEarth ? "1 a metre" : "1", amount(units.onEarth ? 1 / units.metres : 1)),
      make("span"),
      textField({ name: `${path}/overtime/after`, label: "Overtime after", empty: "never" }, time(units), type.overtime?.after, (after) => setOvertime({ after })),
      textField({ name: `${path}/overtime`, label: `On top, per ${perHour}${money}`, empty: "0" }, amount(1 / hour), type.overtime?.cost, (cost) => setOvertime({ cost })));
  }

  #otherFields() {
    const { project: { state }, path, type, units } = this;
    const days = state.days.map(String);
    return [
      pair(
        ...(/** @type {const} */ (["height", "width", "length"])).map((size) => this.#field(size, `${sentence(size)}${units.onEarth ? " (m)" : ""}`, "any", amount())),
        this.#field("weight", `Laden weight${units.onEarth ? " (t)" : ""}`, "any", amount()),
        this.#field("speed_factor", "Factor on driving speed", "1", amount()),
        this.#field("skills", "Skills", "none", NAMES),
        this.#depotChoice("end_depot", "Ends at", "Where it started")),
      checkField({ name: `${path}/open_end`, label: "Ends where the work ends" }, type.open_end ?? false, (isOpen) => this.#set({ open_end: isOpen || undefined })),
      days.length > 0 && checksField({ name: `${path}/days`, label: "Works on" }, days, type.days?.map(String) ?? days,
        (chosen) => this.#set({ days: chosen.length === days.length ? undefined : chosen })),
    ];
  }

  card() {
    const { project, units, index, type, path } = this;
    const remove = () => project.changeSetup("removing a vehicle", { vehicles: project.state.vehicles.filter((_, i) => i !== index) });
    return make("fieldset", {}, make("legend", {}, `Type ${index + 1}`),
      pair(
        textField({ name: path, label: "Name" }, TEXT, String(type.id ?? ""), (id) => this.#set({ id })),
        this.#field("count", "How many per depot", "any number", amount()),
        this.#field("capacity", `Capacity${units.weighs ? " (t)" : ""}`, "no limit", load(units.weighs ? 1000 : 1)),
        this.#field("shift", "Shift", "any time", interval(units)),
        this.#field("max_duration", `Longest route${units.onEarth ? " (h:mm)" : ""}`, "the whole shift", time(units)),
        this.#depotChoice("depot", "Based at", "Every depot")),
      ...(type.breaks ?? []).map((_, i) => this.#breakFields(i)),
      Object.assign(details(`costs-${index}`, "Costs", this.#costFields()), { open: index === 0 }),
      details(`more-${index}`, "Size, speed, skills and days", ...this.#otherFields()),
      actions(button("Add a break", () => this.#addBreak(), { name: `break ${path}` }),
        project.state.vehicles.length > 1 && button("Remove this type", remove, { name: `remove ${path}` })));
  }
}

/** @param {Workbench} bench */
function addType({ project }) {
  const { vehicles } = project.state;
  let number = vehicles.length + 1;
  while (vehicles.some(({ id }) => id === `type ${number}`)) number++;
  project.changeSetup("adding a vehicle", { vehicles: [...vehicles, { ...vehicles.at(-1), id: `type ${number}`, name: undefined }] });
}

/** @param {Workbench} bench @returns {Step} */
export const fleetStep = (bench) => ({
  ...setupStep(bench, "plan"),
  panel: [
    bench.regions.add(() => [bench.state.vehicles, bench.state.depots, bench.state.days, bench.state.units],
      () => bench.state.vehicles.map((_, i) => new VehicleForm(bench, i).card())),
    actions(button("Add a type of vehicle", () => addType(bench))),
  ],
});
