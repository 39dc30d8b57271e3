// The time for `jcdd runs` to check and list a log of 10,000 runs, start-up included.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { Log } from '../src/store/log.ts';
import type { RunSummary } from '../src/store/records.ts';
import { folder, timeCommand } from './support/command.ts';

const RUNS = 10_000;

const db = join(folder, 'log.sqlite');
await timeCommand([
  ...['simulate', '--link', 'iid-qpsk', '--snr', '2,3,4', '--blocks', '1000', '--db', db],
  ...['--receiver', 'jcddnet-g', '--receiver', 'mmse-icdd'],
]);

const rows = [];
const list = async () => {
  const { output, seconds, cpuSeconds } = await timeCommand<RunSummary[]>(['runs', '--db', db]);
  const megabytes = Number((statSync(db).size / 1e6).toFixed(1));
  return {
    runs: output.length,
    'log MB': megabytes,
    seconds: Number(seconds.toFixed(2)),
    'CPU seconds': Number(cpuSeconds.toFixed(2)),
  };
};
rows.push(await list());

const log = Log.open(db);
const model = log.read(1);
for (let run = 1; run < RUNS; run++) log.begin(model.experiment, model.instructionSet).finish(model, 'done');
log.close();
// Twice, since the first listing may wait for the disk to take what was just written.
rows.push(await list(), await list());
console.table(rows);
