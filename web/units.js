/** Amounts as a planner reads them. An instance on the earth is taken to be in metres and seconds. */
import { number } from "./words.js";

/** @import { Instance, Load } from "./client/model.js" */
/**
 * @typedef {object} Preferences
 * @property {string} distance "km" or "mi".
 * @property {string} load "kg", or "plain" for a count or an unknown unit.
 * @property {string} currency Empty if costs are not money.
 */

const METRES_A_MILE = 1609.344;
const METRES_A_YARD = 0.9144;

/** The page writes its units into the meta of the instances that it submits. @param {Instance} [instance] @returns {Preferences} */
export function preferencesOf(instance) {
  const { distance, load, currency } = Object(Object(instance?.meta).units);
  return { distance: distance === "mi" ? "mi" : "km", load: load === "kg" ? "kg" : "plain", currency: typeof currency === "string" ? currency : "" };
}

/** @param {number} seconds */
export function hoursAndMinutes(seconds) {
  const minutes = Math.round(seconds / 60);
  return `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")}`;
}

/** The time of day at which the plan's time is 0. Shifts and windows count from midnight; without any, work begins at six. @param {Instance} instance */
export function startClockOf({ vehicles = [], links = [], stops = [], facilities = [] }) {
  const hasTimesOfDay = vehicles.some((type) => type.shift?.[0]) || [links, stops, facilities].some((list) => list.some((item) => item.time_window));
  return hasTimesOfDay ? 0 : 6 * 3600;
}

export class Units {
  /** @param {Preferences} preferences @param {boolean} onEarth @param {number} [startClock] */
  constructor({ distance, load, currency }, onEarth, startClock = 0) {
    this.onEarth = onEarth;
    this.startClock = startClock;
    this.currency = currency;
    this.weighs = load === "kg";
    this.lengthName = distance;
    this.metres = distance === "mi" ? METRES_A_MILE : 1000;
  }

  /** @param {number} metres */
  distance(metres) {
    const value = metres / this.metres;
    return this.onEarth ? `${value >= 100 ? number(value) : value.toFixed(1)} ${this.lengthName}` : number(metres);
  }

  /** As a driver is told it. @param {number} metres */
  shortDistance(metres) {
    const [value, name] = this.lengthName === "mi" ? [metres / METRES_A_YARD, "yd"] : [metres, "m"];
    return this.onEarth && value < 995 ? `${value < 25 ? Math.round(value) : 10 * Math.round(value / 10)} ${name}` : this.distance(metres);
  }

  /** @param {number} seconds */
  duration(seconds) {
    return this.onEarth ? `${hoursAndMinutes(seconds)} h` : number(seconds);
  }

  /** @param {number} time In the plan. */
  clock(time) {
    return this.onEarth ? hoursAndMinutes(Math.round((this.startClock + time) / 60) * 60 % 86400).padStart(5, "0") : number(time);
  }

  /** Only the first of several amounts is a weight. @param {Load | undefined} load */
  load(load) {
    return [load].flat().map((part, i) => {
      const amount = part ?? 0;
      if (i > 0 || !this.weighs) return number(amount);
      return amount >= 1000 ? `${number(Math.round(amount / 100) / 10)} t` : `${Math.round(amount)} kg`;
    }).join(" / ");
  }

  /** @param {number} cost */
  cost(cost) {
    if (!this.currency) return number(cost);
    return `${this.currency}${/\p{L}$/u.test(this.currency) ? " " : ""}${cost >= 100 ? number(cost) : cost.toFixed(2)}`;
  }
}
