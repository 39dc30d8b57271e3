// The signal's level, without its fading. Scaling every burst to one level would not do: trained weights expect
// the fades of the link's model, and lose about 0.2 dB without them, where the baselines lose nothing.
import { channelModel } from '../channels/table.ts';
import type { Link } from '../link.ts';
import { Random } from '../random.ts';

const [MEMORY, JITTER_MEMORY] = [64, 16];
/** The latest so many bursts are held against those before, and a change is so many standard deviations. */
const [RUNS, CHANGE] = [[1, 2, 4, 8, 16], 4];
const [MODEL_DRAWS, MODEL_STREAM] = [128, 105];

/** Energies are kept as cube roots, which are close to normal however few paths there are. */
export interface Level {
  /** The mean energy of the channel, in units of the noise. */
  energy: number;
  /** Of the bursts since the level last changed. */
  roots: number[];
  /** The relative deviation of the roots, as neighbouring bursts show it. It is near 0 on a steady channel. */
  jitter: number;
}

/** The relative deviation of the roots under the link's channel model. */
export function modelFading(link: Link): number {
  const [model, random] = [channelModel(link), new Random(MODEL_STREAM)];
  const channel = new Float64Array(2 * link.rxAntennas * link.txAntennas);
  let [sum, squares] = [0, 0];
  for (let draw = 0; draw < MODEL_DRAWS; draw++) {
    model.draw(random, channel);
    const root = Math.cbrt(channel.reduce((energy, value) => energy + value * value, 0));
    sum += root;
    squares += root * root;
  }
  return Math.sqrt(Math.max(0, (MODEL_DRAWS * squares) / sum ** 2 - 1));
}

/** The level once a burst's `energy` is taken in. What the model's `fading` cannot explain is a change of level. */
export function updatedLevel(before: Level | undefined, energy: number, fading: number): Level {
  const root = Math.cbrt(energy);
  if (!before) return { energy, roots: [root], jitter: fading };
  let roots = before.roots.slice(1 - MEMORY);
  const last = roots[roots.length - 1];
  const step = Math.min(3 * fading, (Math.sqrt(Math.PI) * Math.abs(root - last)) / (root + last));
  roots.push(root);

  const deviation = Math.min(fading, 1.5 * before.jitter);
  const total = roots.reduce((sum, value) => sum + value, 0);
  for (const run of RUNS) {
    const earlier = roots.length - run;
    if (earlier < run) break;
    const latest = roots.slice(earlier).reduce((sum, value) => sum + value, 0);
    const change = latest / run / ((total - latest) / earlier) - 1;
    if (Math.abs(change) <= CHANGE * deviation * Math.sqrt(1 / run + 1 / earlier)) continue;
    roots = roots.slice(-Math.ceil(run / 2));
    break;
  }
  return {
    energy: roots.reduce((sum, value) => sum + value * value * value, 0) / roots.length,
    roots,
    jitter: before.jitter + (step - before.jitter) / JITTER_MEMORY,
  };
}
