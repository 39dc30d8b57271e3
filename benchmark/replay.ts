// Time and peak memory of `jcdd replay` from 200 MB to 2 GB, on two threads. Needs 2.3 GB of disk.
import { join } from 'node:path';
import { loadLink } from '../src/formats/link-file.ts';
import { buildLink } from '../src/phy/link.ts';
import { Simulator } from '../src/sources/simulator.ts';
import { writeSigmf, writeTruth } from '../test/support/simulated-recording.ts';
import { folder, paperSetup, timeCommand } from './support/command.ts';

const link = buildLink(loadLink(paperSetup.link));
const { samples, codewords, noiseVariances } = new Simulator(link).draw(1, 4, 0, 7812);

const rows = [];
for (const [megabytes, noise] of [
  [200, 'given'],
  [200, 'estimated'],
  [2000, 'estimated'],
] as const) {
  const repeats = Math.round((megabytes * 1e6) / samples.byteLength);
  const { output, seconds, cpuSeconds, peakMB } = await timeCommand([
    ...['replay', writeSigmf(join(folder, 'blocks'), link.rxAntennas, samples, repeats)],
    ...['--truth', writeTruth(join(folder, 'truth.npy'), link.bits, codewords, repeats)],
    ...['--link', paperSetup.link, '--receiver', paperSetup.receiver, '--threads', '2'],
    ...(noise === 'given' ? ['--noise-variance', String(noiseVariances[0])] : []),
  ]);
  rows.push({
    MB: megabytes,
    noise,
    seconds: Number(seconds.toFixed(1)),
    'CPU seconds': Number(cpuSeconds.toFixed(1)),
    'MB/s': Math.round(megabytes / seconds),
    'peak MB': peakMB,
    BLER: output.points[0].results[0].bler?.toPrecision(3),
  });
}
console.table(rows);
