import { expect, it } from 'vitest';
import { kernels } from '../../../src/phy/kernels.ts';
import { Random } from '../../../src/phy/random.ts';

const arrays = { rxY: 8, rxZ: 3, txY: 2, txZ: 2 };
const random = new Random(1);
const paths = Float32Array.from({ length: 6 * 7 }, () => Math.PI * (2 * random.uniform() - 1));

const phase = (element: number, sizeZ: number, azimuth: number, elevation: number) =>
  Math.PI *
  (Math.floor(element / sizeZ) * Math.sin(azimuth) * Math.sin(elevation) +
    (element % sizeZ) * Math.cos(elevation));

it('sums plane waves between planar arrays as the formula does', () => {
  const channel = new Float32Array(2 * 24 * 4);
  kernels('baseline').sumPaths(arrays, paths, channel);
  for (let entry = 0; entry < 24 * 4; entry++) {
    let [re, im] = [0, 0];
    for (let at = 0; at < paths.length; at += 6) {
      const [rxAzimuth, rxElevation, txAzimuth, txElevation, gainRe, gainIm] = paths.subarray(at);
      const angle =
        phase(entry >> 2, 3, rxAzimuth, rxElevation) - phase(entry & 3, 2, txAzimuth, txElevation);
      re += gainRe * Math.cos(angle) - gainIm * Math.sin(angle);
      im += gainRe * Math.sin(angle) + gainIm * Math.cos(angle);
    }
    // Seven paths of gain about 2.5, each turned through up to 30 radians in float32.
    expect(Math.hypot(channel[2 * entry] - re, channel[2 * entry + 1] - im)).toBeLessThan(1e-4);
  }
});

it.each([
  [{ ...arrays, rxY: 256 }, paths, 2 * 768 * 4],
  [{ ...arrays, txZ: 0 }, paths, 0],
  [arrays, paths.subarray(1), 2 * 24 * 4],
  [arrays, new Float32Array(), 2 * 24 * 4],
  [arrays, paths, 2 * 24 * 4 - 1],
])('refuses wrong arguments %#', (shape, given, size) => {
  expect(() => kernels().sumPaths(shape, given, new Float32Array(size))).toThrow(/^kernel: /);
});
