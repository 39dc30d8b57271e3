import { InputError } from '../phy/input-error.ts';
import { requireChannelLimit, type Samples } from './samples.ts';
import { interleave } from './stored-array.ts';

type Warn = (warning: string) => void;

/** Files recorded side by side, as one. They stay in the order given, unless they all say where they stand. */
export function joinChannels(given: Samples[], name: string, warn: Warn): Samples {
  if (given.length === 1) return given[0];
  const channels = given.reduce((sum, part) => sum + part.channels, 0);
  requireChannelLimit(channels, name);
  const parts = inArrayOrder(given, warn);
  const samples = Math.min(...parts.map((part) => part.samples));
  const [first] = parts;
  const stated = <Key extends keyof Samples>(key: Key): Samples[] =>
    parts.filter((part) => part[key] !== undefined);
  const differing = (
    key: 'sampleRate' | 'centreFrequency' | 'firstSample',
    what: string,
  ): string | undefined => {
    const [one, ...others] = stated(key);
    const other = others.find((part) => part[key] !== one[key]);
    return other && `${one.name} and ${other.name} differ in ${what} (${one[key]} and ${other[key]})`;
  };

  const gapsOf = (part: Samples): string => JSON.stringify(part.gaps.filter(({ at }) => at < samples));
  const slipped = parts.find((part) => gapsOf(part) !== gapsOf(first));
  const misfit =
    differing('sampleRate', 'sample rate') ??
    (slipped && `${first.name} and ${slipped.name} lost different samples`);
  if (misfit) throw new InputError(`${misfit}, so they do not line up as antennas of one recording.`);
  const staggered = differing('firstSample', 'the index of their first sample');
  if (staggered) {
    throw new InputError(
      `${staggered}. If they do start together, make core:offset and core:global_index agree.`,
    );
  }
  const detuned = differing('centreFrequency', 'centre frequency');
  if (detuned) warn(`${detuned}.`);
  const longest = Math.max(...parts.map((part) => part.samples));
  if (longest > samples) {
    warn(
      `The files hold from ${samples} to ${longest} samples: they are taken to start together, and cut to the shortest.`,
    );
  }

  const widths = parts.map((part) => 2 * part.channels);
  return {
    name,
    channels,
    samples,
    sampleRate: stated('sampleRate').at(0)?.sampleRate,
    centreFrequency: stated('centreFrequency').at(0)?.centreFrequency,
    metadata: first.metadata,
    gaps: first.gaps.filter(({ at }) => at < samples),
    read: (start, count) =>
      interleave(
        parts.map((part) => part.read(start, count)),
        widths,
        new Float32Array(2 * count * channels),
      ),
  };
}

function inArrayOrder(parts: Samples[], warn: Warn): Samples[] {
  const places = new Set(parts.map((part) => part.firstChannel));
  if (places.size === parts.length && !places.has(undefined)) {
    return [...parts].sort((a, b) => (a.firstChannel ?? 0) - (b.firstChannel ?? 0));
  }
  // A shell lists ch10 before ch2.
  const names = parts.map((part) => part.name);
  const numbered = [...names].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  const astray = names.findIndex((name, i) => name !== numbered[i]);
  if (astray >= 0)
    warn(
      `Antennas follow the order of the files, in which ${names[astray]} comes before ${numbered[astray]}.`,
    );
  return parts;
}
