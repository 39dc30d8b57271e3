/** The pulse is cut this many symbols either side. */
export const PULSE_REACH = 8;

/** The root-raised cosine of unit energy, `time` symbols from its centre. */
export function rootRaisedCosine(time: number, rolloff: number): number {
  if (Math.abs(time) > PULSE_REACH + 1e-9) return 0;
  if (Math.abs(time) < 1e-7) return 1 - rolloff + (4 * rolloff) / Math.PI;
  const edge = 4 * rolloff * time;
  if (Math.abs(Math.abs(edge) - 1) < 1e-7) {
    const angle = Math.PI / (4 * rolloff);
    return (
      rolloff * Math.SQRT1_2 * ((1 + 2 / Math.PI) * Math.sin(angle) + (1 - 2 / Math.PI) * Math.cos(angle))
    );
  }
  const phase = Math.PI * time;
  return (
    (Math.sin(phase * (1 - rolloff)) + edge * Math.cos(phase * (1 + rolloff))) / (phase * (1 - edge * edge))
  );
}

/** The pulse in the form that the `resample` kernel takes. */
export interface PulseTable {
  taps: Float32Array;
  tapsPerPhase: number;
}

function tabulate(rolloff: number, rowsPerSymbol: number, phases: number, gain: number): PulseTable {
  const half = Math.ceil(PULSE_REACH * rowsPerSymbol) + 1;
  const tapsPerPhase = 2 * half;
  const taps = new Float32Array((phases + 1) * tapsPerPhase);
  for (let phase = 0; phase <= phases; phase++) {
    for (let tap = 0; tap < tapsPerPhase; tap++) {
      const rows = tap - half + 1 - phase / phases;
      taps[phase * tapsPerPhase + tap] = gain * rootRaisedCosine(rows / rowsPerSymbol, rolloff);
    }
  }
  return { taps, tapsPerPhase };
}

/** From symbols to samples of the same mean power. Samples of an exact clock fall on a tabulated phase. */
export function shapingPulse(rolloff: number, samplesPerSymbol: number): PulseTable {
  return tabulate(rolloff, 1, samplesPerSymbol * Math.ceil(1024 / samplesPerSymbol), 1);
}

/** From samples back to symbols, at unit gain, with timing to a thousandth of a symbol. */
export function matchedPulse(rolloff: number, samplesPerSymbol: number): PulseTable {
  return tabulate(rolloff, samplesPerSymbol, Math.ceil(512 / samplesPerSymbol), 1 / samplesPerSymbol);
}
