// The framer's CPU time per second of air, locked and searching, and what it costs against ideal synchronisation.
import { Framer } from '../src/phy/air/framer.ts';
import { SignalGenerator, type SignalSettings } from '../src/phy/air/signal-generator.ts';
import { FLAWS, airLink } from '../test/support/air.ts';
import { synchronisationCost } from '../test/support/air-cost.ts';

const SAMPLE_RATE = 4e6;
const CHUNK = 8192;
const SECONDS = Number(process.env.SECONDS_OF_AIR ?? 4);
const BURSTS = Number(process.env.BURSTS ?? 1500);

/** Loops whole cycles with a whole number of carrier turns, so that the generator is not what is measured. */
function load(rx: number, tx: number, signal: Partial<SignalSettings>, silentAfterLock = false) {
  const link = airLink({ rx, tx });
  const { cycle } = new SignalGenerator(link);
  const symbols = 4 * cycle.air.cycleBursts * cycle.burstSymbols;
  const frequencyOffset = Math.round(FLAWS.frequencyOffset * symbols) / symbols;
  const generator = new SignalGenerator(link, {
    ...FLAWS,
    clockPpm: 0,
    frequencyOffset,
    snrDb: 6,
    ...signal,
  });
  const framer = new Framer(link, { sampleRate: SAMPLE_RATE });
  const length = symbols * cycle.air.samplesPerSymbol;
  if (silentAfterLock) {
    framer.push(generator.read(length));
    generator.change({ transmitting: false });
    generator.read(length);
  }
  const loop = generator.read(length);
  const play = (seconds: number): void => {
    for (let played = 0; played < seconds * SAMPLE_RATE; played += length) {
      for (let at = 0; at < loop.length; at += 2 * rx * CHUNK)
        framer.push(loop.subarray(at, at + 2 * rx * CHUNK));
      framer.status();
    }
  };
  play(SECONDS / 4);
  const [before, { samples }] = [process.cpuUsage(), framer.status()];
  play(SECONDS);
  const { user, system } = process.cpuUsage(before);
  const status = framer.status();
  const cores = (user + system) / 1e6 / ((status.samples - samples) / SAMPLE_RATE);
  return {
    link: `${rx}×${tx}`,
    lock: status.lock,
    'cores at 4 MS/s': Number(cores.toFixed(3)),
    missed: status.burstsMissed,
  };
}

console.table([
  load(8, 4, {}),
  load(8, 4, {}, true),
  load(8, 4, { transmitting: false }),
  load(4, 4, {}),
  load(2, 2, { snrDb: 12 }),
]);

if (BURSTS > 0) {
  console.log(
    `\n8×4 QPSK at 3 dB with every flaw, against ideal synchronisation; ${8 * BURSTS} blocks each:`,
  );
  console.table(await synchronisationCost(['jcddnet-g', 'mmse-icdd'], BURSTS));
}
