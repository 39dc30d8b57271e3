// Blocks per second of `jcdd simulate` on 8×4 QPSK at 4 dB, start-up included.
import { instructionSet } from '../src/phy/kernels.ts';
import { paperSetup, timeCommand } from './support/command.ts';

const BLOCKS_PER_THREAD = 150_000;

const rows = [];
for (const threads of [1, 2]) {
  const { output, seconds, cpuSeconds } = await timeCommand([
    ...['simulate', '--link', paperSetup.link, '--receiver', paperSetup.receiver, '--snr', '4'],
    ...['--blocks', String(BLOCKS_PER_THREAD * threads), '--threads', String(threads)],
  ]);
  const [{ blocks, meanMicros }] = output.points[0].results;
  rows.push({
    kernels: instructionSet(),
    threads,
    'blocks/s': Math.round(blocks / seconds),
    'CPU µs a block': Number(((1e6 * cpuSeconds) / blocks).toFixed(1)),
    'receiver µs a block': meanMicros,
    'receiver share %': Math.round((blocks * Number(meanMicros)) / (1e4 * seconds * threads)),
  });
}
console.table(rows);
