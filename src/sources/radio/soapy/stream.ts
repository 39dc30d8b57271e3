import koffi from 'koffi';
import { call } from './calls.ts';
import { CODE, FLAG } from './library.ts';

/** Pointers, which hold in every thread. */
export interface StreamHandle {
  device: bigint;
  stream: bigint;
  channels: number;
}

/** A stream, for the one thread that uses it. Methods return a count or one of `CODE`, or throw a DriverError. */
export class Stream {
  /** Per channel, complex samples, each seen as one 64-bit word so that it moves in one step. */
  readonly buffers: Float64Array[];
  /** The most that one call should move. */
  readonly mtu: number;
  readonly hasClock: boolean;
  private readonly handle: [device: bigint, stream: bigint];
  private readonly addresses: bigint[];
  private readonly flags = new Int32Array(1);
  private readonly time = new BigInt64Array(1);
  private hasStatus = true;

  constructor({ device, stream, channels }: StreamHandle, bufferSamples: number) {
    this.handle = [device, stream];
    this.buffers = Array.from({ length: channels }, () => new Float64Array(bufferSamples));
    this.addresses = this.buffers.map((buffer) => koffi.address(buffer));
    this.mtu = Number(call('getStreamMTU', device, stream));
    this.hasClock = call('hasHardwareTime', device, '') as boolean;
  }

  /** Of the last read's first sample, in ns, if the driver says. */
  get timeStamp(): bigint | undefined {
    return this.flags[0] & FLAG.hasTime ? this.time[0] : undefined;
  }

  /** Whether samples were dropped right after the last read. */
  get endedAbruptly(): boolean {
    return (this.flags[0] & FLAG.endAbrupt) !== 0;
  }

  /** The radio's time `ms` from now, in ns. */
  timeIn(ms: number): bigint {
    return BigInt(call('getHardwareTime', this.handle[0], '') as number | bigint) + BigInt(ms * 1e6);
  }

  activate(at?: bigint): number {
    return call('activateStream', ...this.handle, at === undefined ? 0 : FLAG.hasTime, at ?? 0, 0) as number;
  }

  deactivate(): void {
    call('deactivateStream', ...this.handle, 0, 0);
  }

  /** Into the start of `buffers`. */
  read(timeoutMs: number): number {
    const { addresses, flags, time } = this;
    const most = Math.min(this.mtu, this.buffers[0].length);
    // Some drivers take the flags as input too.
    flags[0] = 0;
    return call('readStream', ...this.handle, addresses, most, flags, time, 1000 * timeoutMs) as number;
  }

  write(
    from: number,
    count: number,
    timeoutMs: number,
    { at, last }: { at?: bigint; last?: boolean },
  ): number {
    const { flags } = this;
    const addresses = this.addresses.map((address) => address + BigInt(8 * from));
    flags[0] = (at === undefined ? 0 : FLAG.hasTime) | (last ? FLAG.endBurst : 0);
    const most = Math.min(this.mtu, count);
    return call('writeStream', ...this.handle, addresses, most, flags, at ?? 0, 1000 * timeoutMs) as number;
  }

  /** The fault that the driver has to report, if any. */
  pollStatus(): number | undefined {
    if (!this.hasStatus) return undefined;
    const [mask, flags, time] = [new BigUint64Array(1), new Int32Array(1), new BigInt64Array(1)];
    const code = call('readStreamStatus', ...this.handle, mask, flags, time, 0) as number;
    this.hasStatus = code !== CODE.notSupported;
    return this.hasStatus && code < CODE.timeout ? code : undefined;
  }
}
