const ZIGGURAT_LAYERS = 128;
/** Where the normal's tail starts, and the area of each layer, for 128 layers (Marsaglia and Tsang). */
const TAIL_START = 3.442619855899;
const LAYER_AREA = 9.91256303526217e-3;

const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Layer i spans |x| < edges[i] and lies wholly under the curve for |x| < edges[i + 1]. */
const edges = new Float64Array(ZIGGURAT_LAYERS + 1);
edges[0] = LAYER_AREA / bell(TAIL_START);
edges[1] = TAIL_START;
for (let i = 2; i < ZIGGURAT_LAYERS; i++) {
  edges[i] = Math.sqrt(-2 * Math.log(LAYER_AREA / edges[i - 1] + bell(edges[i - 1])));
}

/** A bijective 32-bit mixer. */
function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return value ^ (value >>> 16);
}

/** xoshiro128**: seeded, and the same on every machine. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(...key: number[]) {
    this.reseed(...key);
  }

  /** Starts the stream that belongs to a list of integers, each of magnitude below 2^53. */
  reseed(...key: number[]): void {
    const { state } = this;
    for (let lane = 0; lane < 4; lane++) {
      let hash = Math.imul(lane + 1, 0x9e3779b9);
      for (const part of key) hash = mix(mix(hash ^ part) + Math.floor(part / 2 ** 32) + lane + 1);
      state[lane] = hash;
    }
  }

  /** 32 random bits, as a signed integer. */
  word(): number {
    const { state } = this;
    const s1 = state[1];
    const scrambled = Math.imul(s1, 5);
    const s2 = state[2] ^ state[0];
    const s3 = state[3] ^ s1;
    state[0] ^= s3;
    state[1] = s1 ^ s2;
    state[2] = s2 ^ (s1 << 9);
    state[3] = (s3 << 11) | (s3 >>> 21);
    return Math.imul((scrambled << 7) | (scrambled >>> 25), 9);
  }

  /** Uniform on the open interval (0, 1). */
  uniform(): number {
    return ((this.word() >>> 0) + 0.5) / 2 ** 32;
  }

  /** Uniform on 0 … count − 1. */
  below(count: number): number {
    return Math.floor(this.uniform() * count);
  }

  /** Standard normal. */
  normal(): number {
    for (;;) {
      const word = this.word();
      const layer = word & (ZIGGURAT_LAYERS - 1);
      const x = ((word >> 7) + 0.5) * 2 ** -24 * edges[layer];
      if (Math.abs(x) < edges[layer + 1]) return x;
      if (layer === 0) return Math.sign(x) * this.tail();
      const low = bell(edges[layer]);
      if (low + this.uniform() * (bell(edges[layer + 1]) - low) < bell(x)) return x;
    }
  }

  /** Fills `out` with independent zero-mean normals of standard deviation `deviation`. */
  fillNormal(out: Float64Array, deviation: number): void {
    for (let i = 0; i < out.length; i++) out[i] = deviation * this.normal();
  }

  fillWords(out: Int32Array, start: number, count: number): void {
    for (let i = start; i < start + count; i++) out[i] = this.word();
  }

  fillBits(out: Uint8Array): void {
    let word = 0;
    for (let i = 0; i < out.length; i++) {
      if ((i & 31) === 0) word = this.word();
      out[i] = (word >>> i) & 1;
    }
  }

  shuffle<T>(items: T[]): T[] {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [items[i], items[j]] = [items[j], items[i]];
    }
    return items;
  }

  private tail(): number {
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) return TAIL_START + excess;
    }
  }
}
