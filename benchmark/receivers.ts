// Each receiver's CPU time a block on one thread, beside the paper's table of MATLAB times.
import { instructionSet } from '../src/phy/kernels.ts';
import type { AuthorsLink } from '../test/support/authors-blocks.ts';
import { receiverOf } from '../test/support/receivers.ts';
import { WEIGHTS_USED, paperLink, threeFigures, timeReceiver } from './support/receiver-time.ts';

const BLOCKS = 1000;
const RECEIVERS = ['mmse-icdd', 'mmse-icdd-selected', 'gamp-icdd', 'map-icdd', 'network'];

/** The paper's seconds a codeword, in the order of RECEIVERS. The last row is not in the paper. */
const TABLE: [link: AuthorsLink, snrDb: number, seconds: (number | undefined)[]][] = [
  ['qpsk-iid', 3, [0.735, 0.869, 0.538, 0.614, 0.192]],
  ['16qam-iid', 10, [0.343, 0.386, 0.229, 5.18, 0.425]],
  ['qpsk-cor', 5, [0.676, 0.904, 1.3, 0.464, 0.171]],
  ['16qam-cor', 13, [0.238, 0.292, 1.44, 4.49, 0.303]],
  ['qpsk-mm', 12, [0.359, undefined, 1.96, 0.285, 0.115]],
  ['16qam-mm', 22, [0.458, undefined, 2.2, 5.47, 0.312]],
  ['qpsk-iid', 4, []],
];

console.log(`${BLOCKS} blocks a row, ${WEIGHTS_USED}, ${instructionSet()}`);
const rows = [];
for (const [id, snrDb, seconds] of TABLE) {
  const { name, link, weights } = await paperLink(id);
  const network = `${weights.receiver},layers=${id.startsWith('qpsk') ? 100 : 500}`;
  for (const [index, kind] of RECEIVERS.entries()) {
    const paper = seconds[index];
    if (seconds.length > 0 && !paper) continue;
    const label = kind === 'network' ? network : kind;
    const { perBlock, errors } = timeReceiver(link, receiverOf(link, label, weights.layers), snrDb, BLOCKS);
    rows.push({
      link: name,
      dB: snrDb,
      receiver: label,
      errors,
      'µs a block': threeFigures(perBlock),
      ...(paper && {
        'paper, ms': threeFigures(1e3 * paper),
        'times faster': threeFigures((1e6 * paper) / perBlock),
      }),
    });
  }
}
console.table(rows);
