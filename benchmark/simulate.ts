// Blocks per second of `jcdd simulate` on 8×4 QPSK at 4 dB, start-up included, and where the time goes.
import { loadLink } from '../src/formats/link-file.ts';
import { instructionSet } from '../src/phy/kernels.ts';
import { buildLink } from '../src/phy/link.ts';
import { Simulator } from '../src/sources/simulator.ts';
import { paperSetup, timeCommand } from './support/command.ts';

const BLOCKS_PER_THREAD = 200_000;
const BATCH = 200;

const simulate = (blocks: number, threads: number) =>
  timeCommand([
    ...['simulate', '--link', paperSetup.link, '--receiver', paperSetup.receiver, '--snr', '4'],
    ...['--blocks', String(blocks), '--threads', String(threads)],
  ]);

/** The simulator alone, in µs a block. */
function drawMicros(): number {
  const simulator = new Simulator(buildLink(loadLink(paperSetup.link)));
  const times = Array.from({ length: 200 }, (_, batch) => {
    const start = performance.now();
    simulator.draw(1, 4, batch * BATCH, BATCH);
    return performance.now() - start;
  });
  return (1000 * times.sort((a, b) => a - b)[times.length / 2]) / BATCH;
}

const draw = drawMicros();
const rows = [];
for (const threads of [1, 2]) {
  const startUp = await simulate(threads, threads);
  const { output, seconds } = await simulate(BLOCKS_PER_THREAD * threads, threads);
  const [{ blocks, meanMicros, meanIterations }] = output.points[0].results;
  // Shares are of the whole command's time on all of its receiver threads.
  const micros = (1e6 * seconds * threads) / blocks;
  const [receiver, simulator, start] = [
    Number(meanMicros) / micros,
    draw / micros,
    startUp.seconds / seconds,
  ];
  const percent = (share: number) => Math.round(100 * share);
  rows.push({
    kernels: instructionSet(),
    threads,
    'blocks/s': Math.round(blocks / seconds),
    'layers a block': Number(meanIterations?.toFixed(1)),
    'receiver µs': Number(meanMicros?.toFixed(1)),
    'receiver %': percent(receiver),
    'simulator %': percent(simulator),
    'start-up %': percent(start),
    'scoring, hand-over and log %': percent(1 - receiver - simulator - start),
  });
}
console.table(rows);
