export interface Cloud {
  /** Complex. */
  symbols: Float32Array;
  /** `#rrggbb` */
  colour: string;
}

const BINS = 40;
const FAINTEST = 0.3;

/** Per bin of the square ±reach, the points in it and in the eight around it; and the largest count. */
function crowding(clouds: Cloud[], binOf: (re: number, im: number) => number): [Uint32Array, number] {
  const counts = new Uint32Array(BINS * BINS);
  let most = 1;
  for (const { symbols } of clouds) {
    for (let i = 0; i < symbols.length; i += 2) {
      const bin = binOf(symbols[i], symbols[i + 1]);
      if (bin < 0) continue;
      for (let row = bin - BINS; row <= bin + BINS; row += BINS) {
        for (let near = row - 1; near <= row + 1; near++) most = Math.max(most, ++counts[near]);
      }
    }
  }
  return [counts, most];
}

/**
 * Paints the square ±reach into a square image, each point the more solid the more crowded its
 * surroundings. The clouds take turns, so that none buries the others. Points outside are left out.
 */
export function paintDensity(image: ImageData, clouds: Cloud[], reach: number, dot: number): void {
  const pixels = new Uint32Array(image.data.buffer).fill(0);
  const side = image.width;
  // From 0 to `cells`; the outermost bins stay free for the neighbours of those inside.
  const place = (value: number, cells: number): number => Math.floor((0.5 + value / (2 * reach)) * cells);
  const binOf = (re: number, im: number): number =>
    Math.abs(re) < reach && Math.abs(im) < reach
      ? (1 + place(im, BINS - 2)) * BINS + 1 + place(re, BINS - 2)
      : -1;
  const [counts, most] = crowding(clouds, binOf);

  // Little-endian RGBA.
  const inks = clouds.map(({ colour }) =>
    parseInt(colour.slice(5) + colour.slice(3, 5) + colour.slice(1, 3), 16),
  );
  const longest = Math.max(0, ...clouds.map(({ symbols }) => symbols.length));
  for (let i = 0; i < longest; i += 2) {
    for (let cloud = 0; cloud < clouds.length; cloud++) {
      const { symbols } = clouds[cloud];
      const bin = i < symbols.length ? binOf(symbols[i], symbols[i + 1]) : -1;
      if (bin < 0) continue;
      const opacity = Math.min(1, FAINTEST + counts[bin] / most);
      const ink = inks[cloud] | (Math.round(255 * opacity) << 24);
      const corner = place(-symbols[i + 1], side - dot + 1) * side + place(symbols[i], side - dot + 1);
      for (let y = 0; y < dot; y++) {
        for (let x = 0; x < dot; x++) pixels[corner + y * side + x] = ink;
      }
    }
  }
}
