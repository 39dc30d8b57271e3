import { meanChannelPower } from '../../channels/table.ts';
import { type BurstSearch, CAPTURE_RANGE } from '../burst-search.ts';
import type { Conditions } from '../conditions.ts';
import type { Cycle } from '../cycle.ts';
import type { AbsentBursts, FramerOptions } from '../framed.ts';
import type { Payload, Placing } from '../placer.ts';
import type { PreambleFit } from '../preamble-fitter.ts';
import type { SampleBuffer } from '../sample-buffer.ts';
import type { AirLock, AirStatus } from '../status.ts';
import { Average, decibels } from './average.ts';
import { EchoMeter } from './echo-meter.ts';
import { faultsOf } from './faults.ts';
import { LagMeter } from './lag-meter.ts';
import { LevelMonitor } from './level-monitor.ts';
import { PreambleLog } from './preamble-log.ts';
import { Probe } from './probe.ts';

const SNR_MEMORY = 32;
/** Bursts missed in a row before the transmitter is called silent, and before the probe looks for a cause. */
const [SILENT_BURSTS, PROBE_BURSTS] = [4, 32];

export interface Counted {
  conditions: Conditions;
  payload: Payload;
  /** Absent where the payload was spoilt. */
  place?: number;
  /** Samples a symbol, once the transmitter's clock is measured. */
  step?: number;
  jumped: boolean;
}

/** Watches the framer at work, and says how the link is doing. Nothing here changes a block or a count. */
export class Diagnosis {
  private readonly cycle: Cycle;
  private readonly buffer: SampleBuffer;
  private readonly options: FramerOptions;
  private readonly levels: LevelMonitor;
  private readonly probe: Probe;
  private readonly lags: LagMeter;
  private readonly echoes: EchoMeter;
  private readonly preambles: PreambleLog;
  private readonly snrDeviation: number;
  /** From an antenna's signal over noise to the SNR as simulation defines it. */
  private readonly snrScale: number;
  private readonly counts = { found: 0, missed: 0, lost: 0, cut: 0 };
  private snrs: Average;
  private earlierSamples = 0;
  private earlierInvalid = 0;
  private missedInARow = 0;
  private offset: number | null = null;
  private step?: number;

  constructor(cycle: Cycle, buffer: SampleBuffer, search: BurstSearch, options: FramerOptions) {
    const { link } = cycle;
    this.cycle = cycle;
    this.buffer = buffer;
    this.options = { ...options };
    this.levels = new LevelMonitor(buffer, options.sampleRate);
    this.probe = new Probe(cycle, buffer, search, options.sampleRate);
    this.lags = new LagMeter(cycle, buffer, search);
    this.echoes = new EchoMeter(cycle);
    this.preambles = new PreambleLog(cycle);
    this.snrs = new Average(link.rxAntennas, SNR_MEMORY);
    this.snrDeviation = search.fitter.estimateNoise / Math.sqrt(link.txAntennas);
    this.snrScale = link.streams / (link.txAntennas * meanChannelPower(link));
  }

  /** The earliest sample that it has yet to read. */
  get needsFrom(): number {
    return Math.min(this.levels.needsFrom, this.probe.needsFrom);
  }

  /** There are new samples; with `ended`, the last of their stretch. */
  watch(ended: boolean): void {
    this.levels.watch(ended);
    this.probe.watch(ended);
  }

  /** Called before the buffer restarts. */
  gap(): void {
    this.earlierSamples += this.buffer.end - this.buffer.origin;
    this.preambles.gap();
  }

  /** A whole burst's preamble, whether or not it can be counted. */
  preamble(fit: PreambleFit, { misfit }: Placing): void {
    this.preambles.add(fit.start, misfit);
    this.snrs.add(fit.signal.map((signal, r) => signal / fit.noise[r] || 0));
    if (misfit === undefined) this.lags.add(fit);
    this.offset = fit.frequency;
  }

  cutBurst(): void {
    this.counts.cut++;
  }

  found({ conditions, payload, place, step, jumped }: Counted): void {
    this.counts.found++;
    this.probe.standDown(
      this.buffer.end + PROBE_BURSTS * this.cycle.burstSymbols * this.cycle.air.samplesPerSymbol,
    );
    this.missedInARow = 0;
    this.offset = conditions.frequency;
    this.step = step;
    if (jumped) this.preambles.markJump();
    if (place !== undefined) this.echoes.add(payload, place);
  }

  absent({ kind, count }: AbsentBursts): void {
    const bursts = count / this.cycle.air.blocksPerBurst;
    this.counts[kind] += bursts;
    if (kind === 'missed') this.missedInARow += bursts;
  }

  forget(): void {
    for (const part of [this.levels, this.lags, this.echoes, this.preambles]) part.forget();
    this.probe.standDown(this.buffer.end);
    this.snrs = new Average(this.buffer.channels, SNR_MEMORY);
    this.earlierInvalid = this.buffer.invalid;
  }

  retune(centreFrequency: number): void {
    this.options.centreFrequency = centreFrequency;
    this.offset = null;
    this.forget();
  }

  status(): AirStatus {
    const { cycle, buffer, counts, snrs, offset, step, preambles } = this;
    const { sampleRate, centreFrequency } = this.options;
    const symbolRate = sampleRate ? sampleRate / cycle.air.samplesPerSymbol : null;
    const offsetHz = symbolRate === null || offset === null ? null : offset * symbolRate;
    const snrDb = (snr: number): number | null => (snrs.count > 0 ? decibels(snr * this.snrScale) : null);
    const lags = this.lags.lags();
    const echo = this.echoes.echo();
    const status = {
      lock: this.lock(),
      samples: this.earlierSamples + buffer.end - buffer.origin,
      sampleRate: sampleRate ?? null,
      burstsFound: counts.found,
      burstsMissed: counts.missed,
      burstsLost: counts.lost,
      preamblesCut: counts.cut,
      snrDb: snrDb(snrs.values.reduce((sum, snr) => sum + snr, 0) / buffer.channels),
      offset,
      captureRange: CAPTURE_RANGE,
      offsetHz,
      captureRangeHz: symbolRate && CAPTURE_RANGE * symbolRate,
      offsetPpm: offsetHz !== null && centreFrequency ? (1e6 * offsetHz) / centreFrequency : null,
      clockPpm: step === undefined ? null : 1e6 * (cycle.air.samplesPerSymbol / step - 1),
      echoDb: echo ? decibels(echo.power) : null,
      antennas: lags.map((lag, r) => ({
        ...this.levels.antenna(r),
        snrDb: snrDb(snrs.values[r]),
        lagSamples: lag.samples,
      })),
      spectrumDb: this.levels.spectrumDb(),
    };
    const faults = faultsOf({
      cycle,
      status,
      hasLevels: this.levels.hasMeasured,
      snrs,
      snrDeviation: this.snrDeviation,
      lags,
      echo,
      obstacle: this.probe.obstacle,
      preambles,
      invalidValues: buffer.invalid - this.earlierInvalid,
    });
    return { ...status, faults };
  }

  private lock(): AirLock {
    if (this.counts.found === 0) return this.preambles.count > 0 ? 'placing' : 'searching';
    return this.missedInARow < SILENT_BURSTS ? 'locked' : 'silent';
  }
}
