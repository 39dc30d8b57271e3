import type { Link } from '../../phy/link.ts';
import { type KeptBlock, MOST_KEPT_PER_POINT } from '../../store/kept-blocks.ts';
import type { Outcomes } from '../receiver-pool.ts';
import { indexIn, isDraw, sliceWork } from '../work.ts';

const MOST_PER_RUN = 4000;
/** Of samples, per run. */
const MOST_BYTES = 4 * 2 ** 20;
/** Examples of each outcome that are still taken once half of a point's room is used. */
const EXAMPLES = 10;

/**
 * Chooses the failed transmissions that a run keeps. Half of a point's room goes to its first failures. The rest
 * goes to outcomes (who failed, and who did not) with few examples so far, so that a weak receiver's many
 * failures do not crowd out a strong one's.
 */
export class BlockKeeper {
  private readonly link: Link;
  private readonly points: number;
  private readonly keep: (block: KeptBlock) => void;
  private readonly examples = new Map<number, number>();
  private point = 0;
  private kept = 0;

  constructor(link: Link, points: number, keep: (block: KeptBlock) => void) {
    this.link = link;
    this.points = points;
    this.keep = keep;
  }

  /** Transmissions `start` to `end` of a batch have been counted. */
  sift(point: number, { work, marks }: Outcomes, start: number, end: number): void {
    if (point !== this.point) {
      this.point = point;
      this.kept = 0;
      this.examples.clear();
    }
    const users = this.link.users.length;
    const room = this.room(!isDraw(work));
    for (let position = start; position < end && this.kept < room; position++) {
      // A bit per receiver that failed.
      let outcome = 0;
      for (let receiver = 0; receiver < marks.length; receiver++) {
        for (let user = 0; user < users; user++)
          outcome |= marks[receiver].errors[position * users + user] << receiver;
      }
      if (outcome === 0) continue;
      const examples = this.examples.get(outcome) ?? 0;
      if (2 * this.kept >= room && examples >= EXAMPLES) continue;
      this.examples.set(outcome, examples + 1);
      this.kept++;
      const one = sliceWork(work, position, position + 1);
      this.keep({
        point,
        block: indexIn(work, position),
        errors: marks.map(({ errors }) => [...errors.subarray(position * users, (position + 1) * users)]),
        ...(!isDraw(one) && {
          captured: { samples: one.samples, noiseVariance: one.noiseVariances[0], codewords: one.codewords },
        }),
      });
    }
  }

  /** In transmissions per point. */
  private room(withSamples: boolean): number {
    const bytes = 8 * this.link.slots * this.link.rxAntennas;
    const perRun = withSamples ? Math.min(MOST_PER_RUN, MOST_BYTES / bytes) : MOST_PER_RUN;
    return Math.max(1, Math.min(MOST_KEPT_PER_POINT, Math.floor(perRun / this.points)));
  }
}
