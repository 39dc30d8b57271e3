// The program's icon in each platform's form, drawn from the page's SVG.
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import { readFileSync, writeFileSync } from 'node:fs';

/** Writes icon.png, icon.ico and icon.icns. The last two each wrap one PNG. */
export async function writeIcons(folder: string): Promise<void> {
  await initWasm(readFileSync('node_modules/@resvg/resvg-wasm/index_bg.wasm'));
  const svg = readFileSync('src/renderer/shell/icon.svg');
  const [small, large] = [256, 512].map((value) =>
    new Resvg(svg, { fitTo: { mode: 'width', value } }).render().asPng(),
  );
  writeFileSync(`${folder}/icon.png`, large);

  // One image of 256 × 256 pixels (written as 0), one plane and 32 bits; then its length and offset.
  const ico = Buffer.from([0, 0, 1, 0, 1, 0, 0, 0, 0, 0, 1, 0, 32, 0, 0, 0, 0, 0, 22, 0, 0, 0]);
  ico.writeUInt32LE(small.length, 14);
  writeFileSync(`${folder}/icon.ico`, Buffer.concat([ico, small]));

  const icns = Buffer.from('icns----ic09----');
  icns.writeUInt32BE(16 + large.length, 4);
  icns.writeUInt32BE(8 + large.length, 12);
  writeFileSync(`${folder}/icon.icns`, Buffer.concat([icns, large]));
}
