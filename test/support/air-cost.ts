import { prepareReceivers } from '../../src/bench/receiver-setup.ts';
import { mark } from '../../src/bench/scoring.ts';
import { PREAMBLE } from '../../src/phy/air/cycle.ts';
import type { FoundBurst } from '../../src/phy/air/framed.ts';
import { Framer } from '../../src/phy/air/framer.ts';
import { MatchedFilter } from '../../src/phy/air/matched-filter.ts';
import { SampleBuffer } from '../../src/phy/air/sample-buffer.ts';
import { FLAWLESS_SIGNAL, SignalGenerator } from '../../src/phy/air/signal-generator.ts';
import { type Link, noiseVarianceAt } from '../../src/phy/link.ts';
import { createReceiver } from '../../src/phy/receivers/table.ts';
import { FLAWS, airLink, burstSpan } from './air.ts';

type Burst = Pick<FoundBurst, 'count' | 'samples' | 'noiseVariances' | 'codewords'>;

const [SNR_DB, STEP_DB] = [3, 0.3];

/** A flawless signal, cut at the true timing, with the true level and noise variance. */
function* idealBursts(link: Link, snrDb: number, bursts: number): Generator<Burst> {
  const generator = new SignalGenerator(link, { snrDb });
  const { cycle } = generator;
  const { samplesPerSymbol: step, rolloff, blocksPerBurst: count, cycleBursts } = cycle.air;
  const filter = new MatchedFilter(link.rxAntennas, rolloff, step);
  const buffer = new SampleBuffer(link.rxAntennas);
  const variance = noiseVarianceAt(link, snrDb);
  const dc = new Float32Array(2 * link.rxAntennas);
  const gains = dc.map(() => Math.sqrt(variance * step) / FLAWLESS_SIGNAL.noiseRms);
  for (let index = 0; index < bursts; index++) {
    const { start, end } = burstSpan(cycle, index, {});
    buffer.append(generator.read(end + 20 * step - buffer.end), start);
    const samples = new Float32Array(cycle.payloadSymbols * dc.length);
    filter.apply(buffer, { start, step, frequency: 0, dc }, samples, { skip: PREAMBLE, gains });
    const noiseVariances = new Float32Array(count).fill(variance);
    yield { count, samples, noiseVariances, codewords: cycle.burstCodewords(index % cycleBursts) };
  }
}

/** The same channels, with every flaw. A burst that the framer does not find is undefined. */
function* framedBursts(link: Link, clockPpm: number, bursts: number): Generator<Burst | undefined> {
  const generator = new SignalGenerator(link, { ...FLAWS, clockPpm, snrDb: SNR_DB });
  const framer = new Framer(link);
  for (let given = 0; ;) {
    for (const burst of framer.push(generator.read(4096))) {
      yield burst.kind === 'found' ? burst : undefined;
      if (++given === bursts) return;
    }
  }
}

/** Block errors on 8×4 QPSK at 3 dB, and the framer's cost in dB by the slope of the ideal curve. */
export async function synchronisationCost(labels: string[], bursts: number, clockPpms = [25, -25]) {
  const link = airLink();
  const plans = await prepareReceivers(link, labels, { simulated: false, threads: 1 });
  const receivers = plans.map((plan) => createReceiver(link, plan));
  const errorsOn = (source: Iterable<Burst | undefined>) => {
    const errors = labels.map(() => 0);
    for (const burst of source) {
      receivers.forEach((receiver, i) => {
        const marks = burst ? mark(link, burst, receiver.decode(burst)).errors : new Uint8Array(8).fill(1);
        errors[i] += marks.reduce((sum, error) => sum + error, 0);
      });
    }
    return errors;
  };
  const [ideal, idealLower] = [SNR_DB, SNR_DB - STEP_DB].map((snrDb) =>
    errorsOn(idealBursts(link, snrDb, bursts)),
  );
  return clockPpms.flatMap((clockPpm) =>
    errorsOn(framedBursts(link, clockPpm, bursts)).map((framed, i) => ({
      receiver: labels[i],
      clockPpm,
      framed,
      ideal: ideal[i],
      idealAt2_7dB: idealLower[i],
      costDb: Number(
        ((STEP_DB * Math.log(framed / ideal[i])) / Math.log(idealLower[i] / ideal[i])).toFixed(3),
      ),
    })),
  );
}
