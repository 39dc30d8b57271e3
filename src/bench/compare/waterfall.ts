import { buildLink, type LinkContent } from '../../phy/link.ts';
import { createReceiver, probePlan } from '../../phy/receivers/table.ts';
import { Simulator } from '../../sources/simulator.ts';
import { mark } from '../scoring.ts';
import { visibleTo } from '../work.ts';

const BLOCKS = 40;
const BLER = 0.1;

/** Roughly the SNR in dB at which a turbo receiver fails one block in ten, by bisection on a few blocks. */
export function probeWaterfall(content: LinkContent): number {
  const link = buildLink(content);
  const plan = probePlan();
  const receiver = createReceiver(link, plan);
  const simulator = new Simulator(link, 'tuning');
  let [low, high] = [-20, 44];
  while (high - low > 1) {
    const snrDb = (low + high) / 2;
    const blocks = simulator.draw(1, snrDb, 0, BLOCKS);
    const { errors } = mark(link, blocks, receiver.decode(visibleTo(plan, blocks)));
    if (errors.reduce((sum, error) => sum + error, 0) > BLER * errors.length) low = snrDb;
    else high = snrDb;
  }
  return high;
}
