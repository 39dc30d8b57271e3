import { readFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { installedPath } from '../../phy/installation.ts';

/** 600 dots an inch at a column's 3.5 inches. */
const WIDTH_PIXELS = 2100;
const PIXELS_PER_METRE = 23_622;
/** The signature and the header chunk, which come first in every PNG. */
const HEADER_BYTES = 33;

let font: Promise<Buffer> | undefined;

/** The build puts the rasteriser and the font in dist/, so that every machine draws the same figure. */
async function prepare(): Promise<Buffer> {
  await initWasm(await readFile(installedPath('dist', 'figure', 'resvg.wasm')));
  return readFile(installedPath('dist', 'figure', 'Inter.ttf'));
}

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.alloc(12 + data.length);
  bytes.writeUInt32BE(data.length);
  bytes.write(type, 4, 'latin1');
  data.copy(bytes, 8);
  // gzip's trailer holds the same CRC-32, for which Node 18 has no function.
  const zipped = gzipSync(bytes.subarray(4, -4));
  bytes.writeUInt32BE(zipped.readUInt32LE(zipped.length - 8), bytes.length - 4);
  return bytes;
}

export async function rasterise(svg: string, description: string): Promise<Buffer> {
  const fontBuffers = [await (font ??= prepare())];
  const renderer = new Resvg(svg, {
    fitTo: { mode: 'width', value: WIDTH_PIXELS },
    font: { fontBuffers, defaultFontFamily: 'Inter' },
  });
  const image = renderer.render();
  const png = image.asPng();
  image.free();
  renderer.free();
  const density = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) density.writeUInt32BE(PIXELS_PER_METRE, offset);
  return Buffer.concat([
    png.subarray(0, HEADER_BYTES),
    chunk('pHYs', density),
    chunk('iTXt', Buffer.from(`Description\0\0\0\0\0${description}`)),
    png.subarray(HEADER_BYTES),
  ]);
}
