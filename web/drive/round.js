/** A driver's route with the place along it: what is now, what is next, and what was missed. */
import { circles, instructionsOf, isStraightOn, moves, stretchesOf } from "../book/directions.js";
import { along } from "../map/geometry.js";
import { Tracker } from "./tracker.js";

/** @import { Stretch } from "../book/directions.js" */
/** @import { Progress } from "./tracker.js" */

/** In metres. A street counts as missed when so much of it, or half of it, was left out. */
const LEAST_MISSED = 30;
const END_REACH = 15;
const TINY = 0.01;

export class Round {
  /** @param {Stretch[]} stretches @param {Progress} [progress] */
  constructor(stretches, progress) {
    this.stretches = stretches;
    this.tracker = new Tracker(stretches.map(({ shape }) => shape), progress);
    this.instructions = instructionsOf(stretches);
    /** The book's instruction for each stretch. */
    this.instructionOf = this.instructions.flatMap((instruction) => stretchesOf(instruction).map(() => instruction));
  }

  get at() {
    return this.tracker.progress.at;
  }

  get length() {
    return this.tracker.starts[this.stretches.length];
  }

  get isOver() {
    return this.at >= this.length - END_REACH;
  }

  /** The stretch that is being driven. A tip or a break has no length, so it is always next or past. */
  get index() {
    const { at, tracker: { starts } } = this;
    const index = this.stretches.findIndex((stretch, i) => moves(stretch) && starts[i + 1] > at);
    return index < 0 ? this.stretches.length - 1 : index;
  }

  /** The stretch after this one that the driver must be told of. @param {number} index */
  after(index) {
    const { stretches, instructionOf } = this;
    const next = stretches.findIndex((stretch, i) => i > index
      && !(instructionOf[i] === instructionOf[index] && isStraightOn(stretch) && (circles(stretch) || stretch.kind === stretches[index].kind)));
    return next < 0 ? undefined : next;
  }

  get point() {
    const { index, tracker: { starts } } = this;
    return along(this.stretches[index].shape, (this.at - starts[index]) / (starts[index + 1] - starts[index] || 1));
  }

  forward() {
    const next = this.after(this.index);
    this.tracker.stepTo(next === undefined ? this.length : this.tracker.starts[next] + TINY);
  }

  back() {
    const start = this.tracker.starts.filter((own) => own < this.at - 1).at(-1) ?? 0;
    this.tracker.stepTo(start && start + TINY);
  }

  /** The route resumes after the street, and after the way back if it is a dead end. @param {number} index */
  skip(index) {
    const { starts } = this.tracker;
    this.tracker.skip(Math.max(starts[index], this.at), starts[this.instructionOf.lastIndexOf(this.instructionOf[index]) + 1] + TINY);
  }

  /** The stretches of work that were left out. */
  get missed() {
    const { starts, progress: { gaps } } = this.tracker;
    return this.stretches.filter(({ kind }, i) => {
      const [start, end] = [starts[i], starts[i + 1]];
      if (kind === "stop") return gaps.some(([from, to]) => from < start && start < to);
      const left = gaps.reduce((sum, [from, to]) => sum + Math.max(Math.min(end, to) - Math.max(start, from), 0), 0);
      return kind === "serve" && left > Math.min(LEAST_MISSED, (end - start) / 2);
    });
  }
}
