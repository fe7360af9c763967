/** How amounts and times are written in the fields of a form. An empty field is undefined. */

import { hoursAndMinutes } from "./units.js";

/** @import { Interval, Load, Time, Windows } from "./client/model.js" */
/** @import { Units } from "./units.js" */
/**
 * @template T
 * @typedef {object} Notation
 * @property {(value: T) => string} write
 * @property {(text: string) => T} read Throws a RangeError that says what to write instead.
 * @property {string} [keyboard] The input mode.
 */

/** Takes a decimal comma, but not "9,000", which may be either. @param {string} text */
function readNumber(text) {
  const plain = text.replace(/\s/g, "");
  if (!/^\d*[.,]?\d+$/.test(plain) || /^[1-9]\d{0,2},\d{3}$/.test(plain))
    throw new RangeError("give a number that is not negative, without a thousands separator");
  return Number(plain.replace(",", "."));
}

/** Hides what binary fractions add in a change of unit. @param {number} value */
const tidy = (value) => Number(value.toPrecision(12));

/** @type {Notation<string>} */
export const TEXT = { write: String, read: (text) => text };

/** @param {number} [factor] From the field's unit to the instance's. @returns {Notation<number>} */
export const amount = (factor = 1) => ({
  write: (value) => String(Number((value / factor).toPrecision(6))),
  read: (text) => tidy(readNumber(text) * factor),
  keyboard: "decimal",
});

/** Several amounts have slashes between them, and only the first has the factor. @param {number} [factor] @returns {Notation<Load>} */
export const load = (factor = 1) => ({
  write: (value) => [value].flat().map((part, i) => (part === null ? "" : amount(i ? 1 : factor).write(part))).join(" / "),
  read: (text) => (text.includes("/")
    ? text.split("/").map((part, i) => (part.trim() ? amount(i ? 1 : factor).read(part) : null))
    : amount(factor).read(text)),
});

/** "7.30" is refused, because some mean half past seven by it. @param {string} text */
function readHours(text) {
  const [, hours, minutes] = /^\s*(\d+)(?::([0-5]\d))?\s*$/.exec(text) ?? [];
  if (hours === undefined) throw new RangeError("give hours and minutes, such as 7:30");
  return 3600 * Number(hours) + 60 * Number(minutes ?? 0);
}

/** @param {Units} units @returns {Notation<Time>} */
export const time = ({ onEarth }) =>
  (onEarth ? { write: (value) => hoursAndMinutes(Number(value)), read: readHours } : { write: String, read: readNumber });

/** Such as "7:00-12:00, 13:00-15:30". An end may be left out. @param {Units} units @returns {Notation<Windows>} */
export function windows(units) {
  const { write, read } = time(units);
  return {
    write: (value) => /** @type {(Time | null)[][]} */ (Array.isArray(value[0]) ? value : [value])
      .map((ends) => ends.map((end) => (end === null ? "" : write(end))).join("-")).join(", "),
    read: (text) => text.split(/[,;]/).map((part) => {
      const ends = part.split(/[-–]/);
      if (ends.length !== 2) throw new RangeError(`give a start and an end, such as ${units.onEarth ? "7:00-15:30" : "100-250"}`);
      return /** @type {Interval} */ ([read(ends[0]), ends[1].trim() ? read(ends[1]) : null]);
    }),
  };
}
