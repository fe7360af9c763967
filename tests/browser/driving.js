/** A phone's positions on a simulated drive. */
import { along, lengthOf, metresAt } from "../../web/map/geometry.js";

export function seeded(seed) {
  let state = 1 + 7919 * seed;
  return () => (state = (48271 * state) % 2147483647) / 2147483647;
}

/**
 * A position each second. The truck halts at bins. The error has a part that drifts and one that does not, each
 * with a deviation of `noise` metres on each axis. One position in fifty is far off, and now and then the signal is lost.
 */
export function* drive(stretches, { seed = 1, noise = 5, leftOut = [], losesSignal = true } = {}) {
  const [random, metres, drift] = [seeded(seed), metresAt(stretches[0].shape), [0, 0]];
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  let [time, start, halt, silence] = [0, 0, 0, 0];
  for (const stretch of stretches) {
    const length = lengthOf(stretch.shape) * metres;
    for (let done = 0; done < length && !leftOut.includes(stretch); time++) {
      halt = halt ? halt - 1 : stretch.kind === "serve" && random() < 0.08 ? 12 : 0;
      silence = silence ? silence - 1 : losesSignal && random() < 0.002 ? 15 : 0;
      done = Math.min(done + (halt ? 0 : stretch.kind === "serve" ? 3 : 9), length);
      const wild = random() < 0.02 ? 12 : 1;
      const point = along(stretch.shape, done / length).slice(0, 2).map((value, axis) => {
        drift[axis] = 0.97 * drift[axis] + Math.sqrt(1 - 0.97 ** 2) * noise * normal();
        return value + (drift[axis] + wild * noise * normal()) / metres;
      });
      if (!silence) yield { point, time, accuracy: 2 * noise, at: start + done };
    }
    start += length;
  }
}
