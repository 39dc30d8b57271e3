// The penalty search and 100 layers of training on 8×4 QPSK, and the result beside the authors' weights.
import { join } from 'node:path';
import { folder, paperSetup, timeCommand } from './support/command.ts';

// No jcddnet-s weights fit this link, so its set-up searches.
const search = await timeCommand([
  'simulate',
  '--link',
  'iid-qpsk',
  '--snr',
  '4',
  '--blocks',
  '1',
  '--receiver',
  'jcddnet-s',
]);
console.log(`Penalty search for jcddnet-s, which has four penalties: ${search.seconds.toFixed(1)} s`);

const out = join(folder, 'weights.json');
const { seconds, peakMB } = await timeCommand([
  'train',
  '--link',
  paperSetup.link,
  '--threads',
  '2',
  '--out',
  out,
]);
console.log(`Training jcddnet-g on two threads: ${seconds.toFixed(0)} s, ${peakMB} MB at the peak`);

const receivers = [`jcddnet-g,weights=${out}`, paperSetup.receiver].flatMap((label) => ['--receiver', label]);
const { output } = await timeCommand([
  ...['simulate', '--link', paperSetup.link, '--snr', '3', '--blocks', '40000', '--errors', '0'],
  ...receivers,
]);
const [trained, reference] = output.points[0].results;
const ratio = (key: 'blockErrors' | 'meanIterations') =>
  ((trained[key] ?? NaN) / (reference[key] ?? NaN)).toFixed(2);
console.log(
  `At 3 dB, against ${paperSetup.link === 'iid-qpsk' ? 'the shipped' : "the authors'"} weights: ` +
    `${ratio('blockErrors')} times the errors in ${ratio('meanIterations')} times the layers`,
);
