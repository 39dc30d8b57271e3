// What each fault is called, and when there is enough to say so.
import { TIMING_REACH } from '../burst-search.ts';
import type { Cycle } from '../cycle.ts';
import type { AirFault, AirStatus } from '../status.ts';
import { type Average, decibels, upperMedian } from './average.ts';
import type { Echo } from './echo-meter.ts';
import type { Lag } from './lag-meter.ts';
import type { PreambleLog } from './preamble-log.ts';
import type { Obstacle } from './probe.ts';

const CLIPPED_SHARE = 0.002;
/** An antenna is dead with this little of the others' SNR or, before any burst, this far below their level. */
const [DEAD_SNR_SHARE, DEAD_LEVEL_DB] = [0.01, 30];
/** No pair of working oscillators is further apart. */
const MOST_CLOCK_PPM = 150;

export interface Evidence {
  cycle: Cycle;
  status: Omit<AirStatus, 'faults'>;
  /** Whether the levels in `status` have been measured. */
  hasLevels: boolean;
  /** Per antenna, signal over noise, and the standard deviation of one burst's figure without a signal. */
  snrs: Average;
  snrDeviation: number;
  lags: Lag[];
  echo?: Echo;
  obstacle?: Obstacle;
  preambles: PreambleLog;
  invalidValues: number;
}

const rounded = (value: number, digits = 3): string => String(Number(value.toPrecision(digits)));
const percent = (share: number): string => `${rounded(100 * share, 2)}%`;

/** "Antenna 3 is", "Antennas 1, 3 are". */
function named(antennas: number[], one: string, several: string): string {
  const list = antennas.map((antenna) => antenna + 1).join(', ');
  return antennas.length === 1 ? `Antenna ${list} ${one}` : `Antennas ${list} ${several}`;
}

const where = <T>(items: T[], test: (item: T, index: number) => boolean): number[] =>
  items.flatMap((item, index) => (test(item, index) ? [index] : []));

function obstacleFault({ obstacle, cycle, status }: Evidence): AirFault | undefined {
  if (!obstacle) return undefined;
  const { kind } = obstacle;
  const { samplesPerSymbol } = cycle.air;
  if (kind === 'inverted-spectrum') {
    const message =
      'The spectrum is inverted: the preamble shows only with I and Q exchanged. Swap I and Q (--swap-iq).';
    return { kind, message };
  }
  if (kind === 'offset-out-of-range') {
    const amount = (cycles: number): string =>
      status.sampleRate
        ? `${rounded((cycles * status.sampleRate) / samplesPerSymbol / 1000)} kHz`
        : `${rounded(cycles)} cycles a symbol`;
    const message =
      `The carrier is ${amount(Math.abs(obstacle.offset))} ${obstacle.offset > 0 ? 'above' : 'below'} the centre ` +
      `frequency, and only ±${amount(status.captureRange)} can be acquired. Retune by that much, share a ` +
      'reference clock, or raise the sample rate.';
    return { kind, message };
  }
  const rate = status.sampleRate && (status.sampleRate * samplesPerSymbol) / obstacle.samplesPerSymbol;
  const message =
    `The signal has ${rounded(obstacle.samplesPerSymbol)} samples a symbol, but the link has ${samplesPerSymbol}. ` +
    `Check air.samplesPerSymbol, or sample at the transmitter's rate${rate ? `, about ${rounded(rate / 1e6)} MS/s` : ''}.`;
  return { kind, message };
}

function timingFault({ preambles, cycle, status, echo }: Evidence): AirFault | undefined {
  const { wrongSpacing, jumps } = preambles;
  if (wrongSpacing !== undefined) {
    const message =
      `Bursts come every ${Number(wrongSpacing.toFixed(1))} symbols, but the link has ${cycle.burstSymbols}. Use the ` +
      "transmitter's link file and sample rate: blocksPerBurst, guardSymbols, pilots, code and modulation set the length.";
    return { kind: 'wrong-burst-length', message };
  }
  // Timing that hops between two paths of like strength is no jump of the stream.
  if (jumps > 0 && (echo?.power ?? 0) < 0.25) {
    const message =
      'Bursts came off their timetable: samples were dropped with no mark, the transmitter paused or restarted, ' +
      'or air.cycleBursts is wrong. Errors and missed blocks at such a jump may not be the fault of the link.';
    return { kind: 'stream-jumps', message };
  }
  const doubtPpm = 0.5e6 / (status.burstsFound * cycle.burstSymbols);
  if (Math.abs(status.clockPpm ?? 0) <= MOST_CLOCK_PPM + doubtPpm) return undefined;
  const message =
    `The symbol clock seems ${Math.round(Math.abs(status.clockPpm ?? 0))} ppm off, more than oscillators differ. ` +
    'Check both sample rates, and air.guardSymbols.';
  return { kind: 'wrong-sample-rate', message };
}

function payloadFault({ preambles }: Evidence): AirFault | undefined {
  const { misfits, count } = preambles;
  if (misfits.length < Math.max(2, 0.2 * count)) return undefined;
  const suspects =
    upperMedian(misfits) > 0.35
      ? 'They match in part, so check the code and infoBits first.'
      : 'Check air.payloadSeed, air.cycleBursts, the code, the modulation and the transmit antennas.';
  const message = `Preambles are found, but the blocks after them are not this link's. Is it the transmitter's link file? ${suspects}`;
  return { kind: 'wrong-payload', message };
}

function deadFault({ cycle, status, hasLevels, snrs, snrDeviation, lags }: Evidence): AirFault | undefined {
  const { txAntennas, content } = cycle.link;
  const levels = status.antennas.map(({ levelDb }) => levelDb);
  const usualLevel = upperMedian(levels) > -200 ? upperMedian(levels) : Math.max(...levels);
  const usualSnr = Math.max(upperMedian(snrs.values), Math.max(...snrs.values) / 10);
  const leastSnr = Math.max(DEAD_SNR_SHARE * usualSnr, (4 * snrDeviation) / Math.sqrt(snrs.count));
  const antennas = where(levels, (level, r) => {
    // An awgn link wires only as many antennas as it sends from.
    if (content.settings.channel.model === 'awgn' && r >= txAntennas) return false;
    if (snrs.count < 4) return hasLevels && level < usualLevel - DEAD_LEVEL_DB;
    return usualSnr > 8 * leastSnr && snrs.values[r] < leastSnr && lags[r].share === 0;
  });
  if (antennas.length === 0) return undefined;
  const message =
    `${named(antennas, 'receives', 'receive')} next to no signal. Check cable, connector, port and gain. ` +
    `A deep fade, or a lag of over ${TIMING_REACH} symbols, looks the same.`;
  return { kind: 'dead-antenna', message, antennas };
}

function lagFault({ lags }: Evidence): AirFault | undefined {
  const antennas = where(lags, ({ share }) => share > 0);
  if (antennas.length === 0) return undefined;
  const each = antennas.map((r) => {
    const [samples, { share }] = [lags[r].samples ?? 0, lags[r]];
    const amount = Number(Math.abs(samples).toFixed(1));
    return (
      `Antenna ${r + 1} ${samples > 0 ? 'lags' : 'leads'} the others by ${amount} sample${amount === 1 ? '' : 's'}` +
      `${share < 0.9 ? ' in some bursts' : ''}.`
    );
  });
  const message = `${each.join(' ')} Start all channels at one time stamp, and check the cable lengths.`;
  return { kind: 'lagging-antenna', message, antennas };
}

function echoFault({ echo, lags }: Evidence): AirFault | undefined {
  if (!echo || echo.power < 1e-3 || echo.shareOfNoise < 0.2 || lags.some(({ share }) => share > 0))
    return undefined;
  const symbols = Math.abs(echo.delay);
  const message =
    `The channel is too frequency-selective for this waveform: other paths hold ${decibels(echo.power).toFixed(0)} dB ` +
    `of the main one, the strongest ${symbols} symbol${symbols === 1 ? '' : 's'} ${echo.delay > 0 ? 'after' : 'before'} ` +
    'it. They count as noise. Lower the sample rate.';
  return { kind: 'frequency-selective', message };
}

function clippingFault({ status }: Evidence): AirFault | undefined {
  const antennas = where(status.antennas, ({ clippedShare }) => clippedShare > CLIPPED_SHARE);
  if (antennas.length === 0) return undefined;
  const worst = Math.max(...status.antennas.map(({ clippedShare }) => clippedShare));
  const message =
    `${named(antennas, 'clips', 'clip')}: up to ${percent(worst)} of the values sit at the largest. Lower the gain, ` +
    'or raise it if the samples use only a bit or two.';
  return { kind: 'clipping', message, antennas };
}

function invalidFault({ invalidValues }: Evidence): AirFault | undefined {
  if (invalidValues === 0) return undefined;
  const message = `${invalidValues} values were NaN or beyond ±1e15, and were taken as zero. Check the stream's datatype.`;
  return { kind: 'invalid-samples', message };
}

const SIGNAL_CHECKS = [deadFault, lagFault, echoFault, clippingFault, invalidFault];

export function faultsOf(evidence: Evidence): AirFault[] {
  // An obstacle explains whatever else seems wrong with the link.
  const ofLink = evidence.obstacle ? [obstacleFault] : [timingFault, payloadFault];
  return [...ofLink, ...SIGNAL_CHECKS].flatMap((check) => check(evidence) ?? []);
}
