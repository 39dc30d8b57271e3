import type { Link } from '../../link.ts';
import { Cycle } from '../cycle.ts';
import type { AirStatus } from '../status.ts';
import { decibels, upperMedian } from './average.ts';

/** A bin this far above the quiet ones holds a signal. */
const SIGNAL_DB = 6;
/** A tone fills no more bins than this. */
const LINE_BINS = 4;

function describeSpectrum({ spectrumDb, sampleRate }: AirStatus, link: Link): string {
  const bins = spectrumDb.length;
  const floor = Float64Array.from(spectrumDb).sort()[bins >> 3];
  const peak = Math.max(...spectrumDb);
  if (peak < floor + SIGNAL_DB) return 'The spectrum is flat, like noise.';
  const share = (part: number): string =>
    sampleRate
      ? `${Number(((part * sampleRate) / 1000).toPrecision(3))} kHz`
      : `${part.toFixed(3)} of the sample rate`;
  const width = spectrumDb.filter(
    (level) => level > Math.max(floor + SIGNAL_DB / 2, peak - 2 * SIGNAL_DB),
  ).length;
  const centre = spectrumDb.indexOf(peak) / bins - 0.5;
  if (width <= LINE_BINS)
    return `The spectrum's strongest feature is ${centre === 0 ? 'DC' : `a tone at ${share(centre)}`}.`;
  const { air } = new Cycle(link);
  return `A signal fills about ${share(width / bins)}; this link's would fill ${share((1 + air.rolloff) / air.samplesPerSymbol)}.`;
}

/** What was seen in place of a burst, in a few sentences. */
export function describeNoBurst(status: AirStatus, link: Link): string {
  const { samples, sampleRate, antennas, faults, preamblesCut, lock } = status;
  const { burstSymbols, air } = new Cycle(link);
  const duration = sampleRate ? ` (${Number((samples / sampleRate).toPrecision(3))} s)` : '';
  const levels = antennas.map(({ levelDb }) => levelDb);
  const dc = decibels(10 ** (Math.max(...antennas.map(({ dcDb }) => dcDb)) / 10));
  const seen = `Seen: ${samples} samples${duration} on ${antennas.length} antenna${antennas.length === 1 ? '' : 's'}`;
  const sentences: string[] = [];
  if (Math.max(...levels) <= -200) {
    sentences.push(
      `${seen}, ${dc <= -200 ? 'all zero' : `all constant: only DC, at ${dc.toFixed(0)} dBFS`}.`,
    );
  } else {
    sentences.push(`${seen}, at ${upperMedian(levels).toFixed(0)} dBFS, with DC at ${dc.toFixed(0)} dBFS.`);
    if (
      lock === 'searching' &&
      faults.every(({ antennas }) => antennas) &&
      samples >= status.spectrumDb.length * 16
    )
      sentences.push(describeSpectrum(status, link));
  }
  const burstSamples = burstSymbols * air.samplesPerSymbol;
  if (samples < burstSamples) sentences.push(`A burst takes ${burstSamples} samples.`);
  if (preamblesCut > 0) sentences.push('A preamble is there, but a gap or an end cuts its burst.');
  if (lock === 'placing' && faults.length === 0)
    sentences.push("A preamble is there, but its blocks are too weak or not this link's.");
  return [...sentences, ...faults.map(({ message }) => message)].join(' ');
}
