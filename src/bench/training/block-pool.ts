import type { Example, Supply, Verdict } from './lab-jobs.ts';
import type { Lab } from './lab.ts';

/** Drawn at a time, whatever the threads, so that a pool never depends on them. */
const ROUND = 1024;
/** As `keepFrom`: only blocks that never stopped. */
const NEVER_STOPPED = Number.MAX_SAFE_INTEGER;

export interface PoolScore {
  /** Users' blocks, over all that were drawn. */
  blocks: number;
  blockErrors: number;
  /** Lower is better: errors, and to a lesser degree layers. */
  cost: number;
}

/**
 * The transmissions of a supply that the frozen layers leave undecoded. The others are settled, whatever later
 * layers do, so these few give the BLER of all that were drawn.
 */
export class BlockPool {
  examples: Example[] = [];
  private drawn = 0;
  /** Of transmissions that stopped on a wrong codeword. */
  private settledErrors = 0;
  private readonly lab: Lab;
  private readonly supply: Supply;

  constructor(lab: Lab, supply: Supply) {
    this.lab = lab;
    this.supply = supply;
  }

  /** Takes the first `count` transmissions as they come. */
  async takeAll(count: number): Promise<this> {
    this.examples = await this.lab.draw(this.supply, 0, count);
    this.drawn = count;
    return this;
  }

  /** Drops what `frozen` decodes, then draws until `wanted` are left or `mostDrawn` have been drawn. */
  async narrow(frozen: Float32Array, wanted: number, mostDrawn: number): Promise<this> {
    const { examples, lab } = this;
    this.examples = [];
    const verdicts = await lab.decode(frozen, examples);
    this.absorb(verdicts.map((verdict, i) => ({ ...verdict, example: examples[i] })));
    while (this.examples.length < wanted && this.drawn < mostDrawn) {
      const count = Math.min(ROUND, wanted, mostDrawn - this.drawn);
      this.absorb(await lab.sift(frozen, this.supply, this.drawn, count, NEVER_STOPPED));
      this.drawn += count;
    }
    return this;
  }

  /** `table` begins with the frozen layers. `layerCost` is what one more layer counts for, in errors. */
  async score(table: Float32Array, layerCost: number): Promise<PoolScore> {
    let [blockErrors, layers] = [this.settledErrors, 0];
    for (const verdict of await this.lab.decode(table, this.examples)) {
      blockErrors += verdict.blockErrors;
      layers += verdict.iterations;
    }
    return {
      blocks: this.drawn * this.lab.link.users.length,
      blockErrors,
      cost: blockErrors + layerCost * layers,
    };
  }

  private absorb(verdicts: Verdict[]): void {
    for (const { stopped, blockErrors, example } of verdicts) {
      if (stopped) this.settledErrors += blockErrors;
      else if (example) this.examples.push(example);
    }
  }
}
