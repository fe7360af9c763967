/**
 * Finds a vehicle's place along its route from noisy positions. The nearest point will not do, since a route crosses
 * itself and uses streets twice. So this is map matching by the Viterbi algorithm (Newson and Krumm, 2009): it keeps
 * the likeliest history for each point of the route, and a history pays for its distance from each position and for its speed.
 */
import { along, lengthOf, metresAt } from "../map/geometry.js";

/** @import { Shape } from "../map/geometry.js" */
/**
 * @typedef {number[]} Gap The two ends of a part that was not driven, in metres along the route.
 * @typedef {{at: number, floor: number, gaps: Gap[]}} Progress `floor` is where the driver last said that the vehicle was.
 * @typedef {object} History
 * @property {number} at
 * @property {number} cost The negative logarithm of its likelihood.
 * @property {Gap[]} gaps
 * @property {number} trustedFrom After a jump it is believed only once it has come so far.
 * @property {number} strays How many of the last positions were far from it.
 */

/** In metres. */
const SPACING = 5;
const LEAST_NOISE = 10;
const MOST_NOISE = 100;
const LONGEST_JUMP = 1500;
const PROOF_OF_JUMP = 50;

/** In metres a second. */
const USUAL_SPEED = 10;

/** A position off the route costs as one at three standard deviations does. */
const STRAY_COST = 4.5;
const JUMP_COST = 30;
/** Crews seldom drive a part again, and a drifting position can favour a parallel street for a minute. */
const JUMP_BACK_COST = 60;
const COST_A_METRE = 0.005;
const BEAM = 150;
const MOST_HISTORIES = 300;
const STRAYS_UNTIL_LOST = 4;

/** @param {Gap[]} gaps @param {number} from @param {number} to */
const afterJump = (gaps, from, to) =>
  (to > from ? [...gaps, [from, to]] : gaps.filter(([start]) => start < to).map(([start, end]) => [start, Math.min(end, to)]));

export class Tracker {
  /** Where each shape begins, and at last the route's length. */
  starts = [0];
  /** @type {{at: number, x: number, y: number}[]} */
  #samples = [];
  /** @type {History[]} */
  #histories = [];
  /** @type {History} */
  #best = { at: 0, cost: 0, gaps: [], trustedFrom: 0, strays: 0 };
  #floor = 0;
  /** @type {number | undefined} */
  #lastTime;

  /** @param {Shape[]} shapes The route's stretches. @param {Progress} [progress] */
  constructor(shapes, { at, floor, gaps } = { at: 0, floor: 0, gaps: [] }) {
    this.metres = metresAt(shapes[0]);
    for (const shape of shapes) {
      const [start, length] = [this.starts[this.starts.length - 1], lengthOf(shape) * this.metres];
      const count = Math.ceil(length / SPACING);
      for (let i = 1; i <= count; i++) {
        const [x, y] = along(shape, i / count);
        this.#samples.push({ at: start + (length * i) / count, x, y });
      }
      this.starts.push(start + length);
    }
    this.#restart(at, gaps);
    this.#floor = floor;
  }

  /** @returns {Progress} */
  get progress() {
    return { at: this.#best.at, floor: this.#floor, gaps: this.#best.gaps };
  }

  get isLost() {
    return this.#best.strays >= STRAYS_UNTIL_LOST;
  }

  /** @param {number} at @param {Gap[]} gaps */
  #restart(at, gaps) {
    this.#best = { at, cost: 0, gaps, trustedFrom: 0, strays: 0 };
    [this.#histories, this.#floor] = [[this.#best], at];
  }

  /** The driver says where the vehicle is, and that what lies between was driven. @param {number} at */
  stepTo(at) {
    this.#restart(at, afterJump(this.#best.gaps, Infinity, at));
  }

  /** The driver leaves out a part, and has driven all before it. @param {number} from @param {number} to */
  skip(from, to) {
    this.#restart(to, afterJump(this.#best.gaps, from, to));
  }

  /** @param {Shape} point @param {number} reach */
  #near([x, y], reach) {
    const most = (reach / this.metres) ** 2;
    return this.#samples.filter((sample) => (sample.x - x) ** 2 + (sample.y - y) ** 2 < most)
      .map((sample) => ({ at: sample.at, distance: Math.hypot(sample.x - x, sample.y - y) * this.metres }));
  }

  /** Goes on from the route's next pass at the point, or else from its last. False if it has none there. @param {Shape} point */
  resumeAt(point) {
    const { at, gaps } = this.#best;
    const near = this.#near(point, 3 * LEAST_NOISE);
    const found = near.find((sample) => sample.at >= at) ?? near.at(-1);
    if (found) this.#restart(found.at, afterJump(gaps, at, found.at));
    return Boolean(found);
  }

  /** The likeliest way to have come to a point of the route. @param {number} at @param {number} seconds @returns {History | undefined} */
  #arrivalAt(at, seconds) {
    let [least, source, jumps] = [Infinity, this.#best, false];
    for (const history of this.#histories) {
      const metres = at - history.at;
      const driving = metres < 0 ? Infinity : (metres / seconds / USUAL_SPEED) ** 2 / 2;
      const mayJump = history === this.#best && Math.abs(metres) <= LONGEST_JUMP;
      const jumping = mayJump ? (metres < 0 ? JUMP_BACK_COST : JUMP_COST) : Infinity;
      const cost = history.cost + Math.min(driving, jumping) + COST_A_METRE * Math.abs(metres);
      if (cost < least) [least, source, jumps] = [cost, history, jumping < driving];
    }
    if (least === Infinity) return undefined;
    return { ...source, at, cost: least, strays: 0, ...(jumps && { gaps: afterJump(source.gaps, source.at, at), trustedFrom: at + PROOF_OF_JUMP }) };
  }

  /** @param {Shape} point @param {number} accuracy In metres. @param {number} time In seconds. */
  observe(point, accuracy, time) {
    if (accuracy > MOST_NOISE) return;
    // After a reload, the vehicle may have gone on for a while.
    const [noise, seconds] = [Math.max(accuracy, LEAST_NOISE), Math.max(time - (this.#lastTime ?? time - 30), 0.2)];
    const next = new Map(this.#histories.map((history) => [history.at, { ...history, cost: history.cost + STRAY_COST, strays: history.strays + 1 }]));
    for (const { at, distance } of this.#near(point, 3 * noise)) {
      const arrival = at >= this.#floor && this.#arrivalAt(at, seconds);
      if (!arrival) continue;
      arrival.cost += (distance / noise) ** 2 / 2;
      if (arrival.cost < (next.get(at)?.cost ?? Infinity)) next.set(at, arrival);
    }
    const ranked = [...next.values()].sort((a, b) => a.cost - b.cost);
    this.#best = ranked.find(({ at, trustedFrom }) => at >= trustedFrom) ?? this.#best;
    // The history that is shown stays within reach of the others, however long the vehicle stands off the route.
    this.#best.cost = Math.min(this.#best.cost, ranked[0].cost + JUMP_COST / 2);
    this.#histories = [...new Set([this.#best, ...ranked.slice(0, MOST_HISTORIES).filter(({ cost }) => cost < ranked[0].cost + BEAM)])];
    this.#lastTime = time;
  }
}
