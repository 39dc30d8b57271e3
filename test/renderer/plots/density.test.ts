import { expect, it } from 'vitest';
import { paintDensity } from '../../../src/renderer/plots/density.ts';

it('puts I to the right and Q up, shades by crowding, and leaves out what is off the plot', () => {
  const image = { width: 40, data: new Uint8ClampedArray(4 * 40 * 40) } as ImageData;
  const pixel = (x: number, y: number) => [...image.data.subarray(4 * (40 * y + x)).slice(0, 4)];
  const crowd = { symbols: new Float32Array(40).fill(1.05), colour: '#ff8000' };
  const strays = { symbols: Float32Array.of(-1.05, 1.05, 2.5, 0, NaN, 0), colour: '#0000ff' };
  paintDensity(image, [crowd, strays], 2, 1);

  expect(pixel(30, 9)).toEqual([255, 128, 0, 255]);
  expect(pixel(9, 9).slice(0, 3)).toEqual([0, 0, 255]);
  expect(pixel(9, 9)[3]).toBeLessThan(128);
  expect(new Uint32Array(image.data.buffer).filter(Boolean)).toHaveLength(2);
});
