// 8 antennas at 4 MS/s through SoapySDR for ten minutes, then the highest rate that holds. About 14 minutes.
// JCDD_LIVE_SECONDS shortens the long run, and JCDD_LIVE_TRIAL_SECONDS each try at a rate; 0 leaves either out.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { RunResult } from '../src/bench/results.ts';
import { loadLink } from '../src/formats/link-file.ts';
import { SignalGenerator } from '../src/phy/air/signal-generator.ts';
import { Cycle } from '../src/phy/air/cycle.ts';
import { buildLink } from '../src/phy/link.ts';
import { withAir } from '../src/formats/link-schema.ts';
import { hasLibsoapysdrDev, soapyEnvironment, testRadio } from '../test/support/soapy.ts';
import { folder, timeCommand } from './support/command.ts';

const LINK = 'iid-qpsk';
const TARGET_RATE = 4e6;
const CYCLES = 8;
/** Queues hide a shortfall for a while, so a rate holds only if they also stay short. */
const MOST_BACKLOG_SECONDS = 0.5;
const { JCDD_LIVE_SECONDS = '600', JCDD_LIVE_TRIAL_SECONDS = '30' } = process.env;

/** Whole cycles at 6 dB, cut in a guard and with a whole number of turns of the carrier, so that they loop. */
function writeLoop(): string {
  const link = buildLink(withAir(loadLink(LINK)));
  const { air, burstSymbols } = new Cycle(link);
  const symbols = CYCLES * air.cycleBursts * burstSymbols;
  const frequencyOffset = Math.round(0.004 * symbols) / symbols;
  const startSymbol = -air.guardSymbols / 2;
  const generator = new SignalGenerator(link, {
    snrDb: 6,
    frequencyOffset,
    startSymbol,
    dc: 0.5,
    gainSpreadDb: 2,
  });
  const path = join(folder, 'loop.cf32');
  writeFileSync(path, generator.read(symbols * air.samplesPerSymbol));
  return path;
}

async function runAt(radio: string, rate: number, seconds: number) {
  const residentMB: number[] = [];
  let sampler: NodeJS.Timeout | undefined;
  const sample = (pid?: number) =>
    promisify(execFile)('ps', ['-o', 'rss=', '-p', String(pid)]).then(
      ({ stdout }) => residentMB.push(Math.round((Number(stdout) * 1024) / 1e6)),
      () => undefined,
    );
  const { output, cpuSeconds } = await timeCommand<RunResult>(
    ['live', '--link', LINK, '--receiver', 'jcddnet-g', '--threads', '2', '--radio', radio].concat([
      '--sample-rate',
      String(rate),
      '--seconds',
      String(seconds),
    ]),
    ({ pid }) => (sampler = setInterval(sample, 100 * seconds, pid)),
  ).finally(() => clearInterval(sampler));
  const [{ blocksLost, blocksMissed, snrDb, results, radio: status }] = output.points;
  const backlog = status?.longestBacklogSeconds ?? NaN;
  const row = {
    'MS/s': rate / 1e6,
    seconds,
    'SNR dB': Number(snrDb?.toFixed(2)),
    blocks: results[0].blocks,
    errors: results[0].blockErrors,
    missed: blocksMissed,
    lost: blocksLost,
    gaps: status?.gaps,
    'backlog s': backlog,
    cores: Number((cpuSeconds / seconds).toFixed(2)),
    holds: blocksLost === 0 && status?.gaps === 0 && backlog < MOST_BACKLOG_SECONDS,
  };
  return { row, residentMB };
}

if (!hasLibsoapysdrDev)
  throw new Error('This benchmark plays its samples through SoapySDR: install libsoapysdr-dev.');
Object.assign(process.env, soapyEnvironment());
// The driver keeps a quarter of a second for a slow reader, and overflows after that.
const radio = testRadio({ channels: 8, play: writeLoop(), buffer: 0.25 });

if (Number(JCDD_LIVE_SECONDS) > 0) {
  const { row, residentMB } = await runAt(radio, TARGET_RATE, Number(JCDD_LIVE_SECONDS));
  console.table([row]);
  console.log(`Resident MB, at each tenth of the run: ${residentMB.join(' ')}`);
}
if (Number(JCDD_LIVE_TRIAL_SECONDS) > 0) {
  const rows = [];
  let [held, failed] = [0, 16e6];
  while (failed - held > 0.25e6) {
    const rate = (held + failed) / 2;
    const { row } = await runAt(radio, rate, Number(JCDD_LIVE_TRIAL_SECONDS));
    rows.push(row);
    if (row.holds) held = rate;
    else failed = rate;
  }
  console.table(rows);
  console.log(`The highest rate that holds: ${held / 1e6} MS/s on each of 8 antennas.`);
}
