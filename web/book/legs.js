/** Cuts a route into legs, each of which fits one map on which the streets can be read. */
import { boxOf, metresAt } from "../map/geometry.js";
import { serves, stretchesOf } from "./directions.js";

/** @import { Instruction } from "./directions.js" */

export const MOST_INSTRUCTIONS = 14;

/** The width of a map, in metres. */
const WIDEST_FOR_WORK = 1100;
const WIDEST_FOR_DRIVING = 6000;

/** In the country, streets are long, and a map may be so many times as wide as the shorter ones. */
const STREETS_ACROSS = 7;

/** An instruction that spans less than this share of its map cannot be made out there. */
const SPECK = 0.04;
const MOST_SPECKS = 3;

/** @param {Instruction[]} leg */
export const shapesOf = (leg) => leg.flatMap(stretchesOf).map(({ shape }) => shape);

/** @param {Instruction[]} leg */
function widthOf(leg) {
  const box = boxOf(shapesOf(leg));
  return Math.max(box[2] - box[0], box[3] - box[1]) * metresAt(box);
}

/** @param {Instruction[]} leg */
function fits(leg) {
  const lengths = leg.filter((own) => serves(stretchesOf(own))).map((own) => widthOf([own])).sort((a, b) => a - b);
  const widest = lengths.length ? Math.max(WIDEST_FOR_WORK, STREETS_ACROSS * lengths[lengths.length >> 2]) : WIDEST_FOR_DRIVING;
  const width = widthOf(leg);
  const specks = leg.filter((own) => widthOf([own]) < SPECK * width).length;
  // A drive that is too long for any map by itself may still be followed by its last few turns.
  const isOnlyDriving = lengths.length === 0 && width <= 1.1 * widthOf(leg.slice(0, -1));
  return leg.length <= MOST_INSTRUCTIONS && specks <= MOST_SPECKS && (width <= widest || isOnlyDriving);
}

/** @param {Instruction[]} instructions */
export function legsOf(instructions) {
  /** @type {Instruction[][]} */
  const legs = [];
  for (const instruction of instructions) {
    const last = legs.at(-1);
    if (last && fits([...last, instruction])) last.push(instruction);
    else legs.push([instruction]);
  }
  return legs;
}
