import { sumCounts } from '../store/counts.ts';
import type { PointCounts, ReceiverCounts } from '../store/records.ts';
import { latencyBin } from './latency.ts';
import type { Marks } from './scoring.ts';

export function emptyPoint(snrDb: number | null, receivers: number, users: number): PointCounts {
  return {
    snrDb,
    transmissions: 0,
    blocksMissed: 0,
    blocksLost: 0,
    finished: false,
    receivers: Array.from({ length: receivers }, () => ({
      users: Array.from({ length: users }, () => sumCounts([])),
      iterations: 0,
      nanos: 0,
      worstNanos: 0,
      latency: [],
      wins: new Array<number>(receivers).fill(0),
    })),
  };
}

/** Adds marked transmissions to a point's counts, in order, and stops at the very one that meets the target. */
export class Tally {
  readonly point: PointCounts;
  private readonly errorTarget: number;
  /** Per receiver, over all users. */
  private readonly errors: number[];
  /** Per receiver, the entries of its `latency` by bin. */
  private readonly bins: Map<number, ReceiverCounts['latency'][number]>[];
  private snrSum = 0;

  constructor(point: PointCounts, errorTarget = Infinity) {
    this.point = point;
    this.errorTarget = errorTarget;
    this.errors = point.receivers.map(({ users }) => sumCounts(users).blockErrors);
    this.bins = point.receivers.map(({ latency }) => new Map(latency.map((entry) => [entry[0], entry])));
  }

  /** Transmissions, decoded or missed. */
  get counted(): number {
    return this.point.receivers[0].users[0].blocks;
  }

  get fewestErrors(): number {
    return Math.min(...this.errors);
  }

  get targetMet(): boolean {
    return this.errors.every((errors) => errors >= this.errorTarget);
  }

  /** Takes transmissions from `start` until `end` or the target, and returns where it stopped. */
  add(marks: Marks[], start: number, end: number, snrs?: Float32Array): number {
    const { point } = this;
    let position = start;
    for (; position < end && !this.targetMet; position++) {
      for (let receiver = 0; receiver < marks.length; receiver++) this.addOne(marks, receiver, position);
      if (snrs) this.snrSum += snrs[position];
      point.transmissions++;
    }
    if (snrs) point.snrDb = this.snrSum > 0 ? 10 * Math.log10(this.snrSum / point.transmissions) : null;
    return position;
  }

  /** Counts up to `most` transmissions that were not found as errors of every receiver, and returns how many. */
  addMissed(most: number): number {
    const { point } = this;
    const users = point.receivers[0].users.length;
    const count = Math.min(most, Math.ceil((this.errorTarget - this.fewestErrors) / users));
    point.blocksMissed += count * users;
    point.receivers.forEach((counts, receiver) => {
      this.errors[receiver] += count * users;
      for (const user of counts.users) {
        user.blocks += count;
        user.blockErrors += count;
      }
    });
    return count;
  }

  private addOne(marks: Marks[], receiver: number, position: number): void {
    const counts = this.point.receivers[receiver];
    const { errors, bitErrors, parityOk, iterations, micros } = marks[receiver];
    let correct = 0;
    let block = position * counts.users.length;
    for (const user of counts.users) {
      user.blocks++;
      if (errors[block]) {
        this.errors[receiver]++;
        user.blockErrors++;
        user.bitErrors += bitErrors[block];
        if (bitErrors[block] > 0) user.undetectedErrors += parityOk[block];
      } else {
        correct++;
        for (let other = 0; other < marks.length; other++) counts.wins[other] += marks[other].errors[block];
      }
      block++;
    }
    const nanos = Math.round(micros[position] * 1000);
    counts.iterations += iterations[position];
    counts.nanos += nanos;
    counts.worstNanos = Math.max(counts.worstNanos, nanos);
    const entry = this.latencyEntry(receiver, latencyBin(nanos));
    entry[1]++;
    entry[2] += correct;
  }

  private latencyEntry(receiver: number, bin: number): ReceiverCounts['latency'][number] {
    let entry = this.bins[receiver].get(bin);
    if (!entry) {
      entry = [bin, 0, 0];
      this.bins[receiver].set(bin, entry);
      const { latency } = this.point.receivers[receiver];
      latency.push(entry);
      latency.sort((a, b) => a[0] - b[0]);
    }
    return entry;
  }
}
