import { describe, expect, it } from 'vitest';
import { matchedPulse, rootRaisedCosine } from '../../../src/phy/air/pulse.ts';
import { kernels, supportedInstructionSets } from '../../../src/phy/kernels.ts';
import { Matrix } from '../../../src/phy/matrix.ts';
import { Random } from '../../../src/phy/random.ts';

const random = new Random(9);
const draw = (rows: number, columns: number) =>
  new Float32Array(2 * rows * columns).map(() => random.normal());
const zeros = (rows: number, columns: number) => new Float32Array(2 * rows * columns);
const rowsOf = (
  values: Float32Array,
  columns: number,
  from = 0,
  count = values.length / 2 / columns - from,
) => new Matrix(count, columns, values.subarray(2 * from * columns, 2 * (from + count) * columns));

function expectClose(actual: Float32Array, expected: ArrayLike<number>, tolerance = 1e-3) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...actual.map((value, i) => Math.abs(value - expected[i])))).toBeLessThan(tolerance);
}

const CASES = supportedInstructionSets().flatMap((set) =>
  [1, 3, 8, 19].map((channels) => [set, channels] as const),
);

describe.each(CASES)('the %s air kernels on %i channels', (set, channels) => {
  const { air } = kernels(set);
  const input = draw(480, channels);

  it('resample as a plain matched filter does, past both ends', () => {
    const { taps, tapsPerPhase } = matchedPulse(0.25, 4);
    const [first, step, frequency] = [-20.25, 4 + 1 / 64, 0.007];
    const [offsets, gains, out] = [draw(1, channels), draw(1, channels), zeros(135, channels)];
    air.resample(input, channels, taps, tapsPerPhase, first, step, frequency, offsets, gains, out);
    const weights = Matrix.from(135, 480, (n, row) => {
      const weight = rootRaisedCosine((row - first - n * step) / 4, 0.25) / 4;
      const angle = -2 * Math.PI * frequency * (row - first);
      return [weight * Math.cos(angle), weight * Math.sin(angle)];
    });
    const centred = rowsOf(
      input.map((value, i) => value - offsets[i % offsets.length]),
      channels,
    );
    expectClose(
      out,
      weights.times(centred).values.map((value, i) => value * gains[i % gains.length]),
    );
  });

  it('mix, correlate and slide as matrices do', () => {
    const [matrix, basis] = [draw(channels, 5), draw(30, 7)];
    const [mixed, products, energies] = [zeros(480, 5), zeros(7, channels), zeros(3, channels)];
    air.mix(input, channels, matrix, 5, mixed);
    expectClose(mixed, rowsOf(input, channels).times(rowsOf(matrix, 5)).values);
    const window = (from: number) => rowsOf(input, channels, from, 30);
    air.correlate(input.subarray(0, 60 * channels), channels, basis, 7, products);
    expectClose(products, rowsOf(basis, 7).adjoint().times(window(0)).values);
    air.slide(input, channels, basis, 7, 225, energies);
    const expected = Matrix.from(3, channels, (shift, channel) => {
      const column = window(225 * shift).sliceColumns(channel, channel + 1);
      return [rowsOf(basis, 7).adjoint().times(column).energy(), column.energy()];
    });
    expectClose(energies, expected.values, 0.01);
  });

  it('find what repeats, whatever the level and DC', () => {
    const periodic = input.map(
      (_, i) => 5 + (1 + (Math.floor(i / 2) % channels)) * input[i % (32 * channels)],
    );
    const [repeats, lagged] = [zeros(30, 8), zeros(2, 20)];
    air.repetitions(periodic, channels, repeats);
    expectClose(
      repeats.subarray(-16),
      Array.from({ length: 16 }, (_, i) => (i % 2 ? 0 : 16 * channels)),
      0.01,
    );
    air.lagProducts(periodic, channels, 31, 2, lagged);
    expectClose(
      lagged.subarray(40),
      Array.from({ length: 40 }, (_, i) => (i % 2 ? 0 : 16 * channels)),
      0.01,
    );
    expect(Math.abs(lagged[0])).toBeLessThan(10 * channels);
  });

  it('admit only usable values, and measure levels', () => {
    const out = zeros(3, channels);
    const values = out.map((_, i) => (i === 1 ? NaN : i === out.length - 1 ? 1e20 : 2));
    expect(air.admit(values, true, out)).toBe(2);
    expect([...out]).toEqual(Array.from(out, (_, i) => (i === 0 || i === out.length - 2 ? 0 : 2)));
    const levels = new Float32Array(5 * channels);
    air.levels(out, channels, levels);
    const real = channels === 1 ? [2 / 3, 2, 8 / 9, 2, 4] : [4 / 3, 2, 8 / 9, 2, 5];
    expectClose(levels.subarray(0, 5), real);
  });

  it('refuse shapes that do not fit', () => {
    const { taps, tapsPerPhase } = matchedPulse(0.25, 4);
    const one = zeros(1, channels);
    const calls = [
      () => air.resample(input, channels, taps, tapsPerPhase, NaN, 4, 0, one, one, one),
      () => air.resample(input, channels, taps, tapsPerPhase, 0, 4, 0, input, one, one),
      () => air.mix(input, channels, draw(channels, 2), 2, zeros(481, 2)),
      () => air.correlate(input, channels, draw(479, 1), 1, one),
      () => air.slide(input, channels, draw(480, 1), 1, 1, zeros(2, channels)),
      () => air.repetitions(input, channels, zeros(31, 8)),
      () => air.lagProducts(input, channels, 1, 1, zeros(30, 1)),
      () => air.levels(input, channels, new Float32Array(4)),
      () => air.admit(input, false, one),
    ];
    for (const call of calls) expect(call).toThrow();
  });
});
