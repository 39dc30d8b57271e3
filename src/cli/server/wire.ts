import type { WireValue } from '../../bench/desk/contract.ts';

/** JSON that also carries what IPC does and JSON does not: typed arrays, NaN and the infinities. */
export function toWire(reply: unknown): string {
  return JSON.stringify(reply, (_key, value: unknown) => {
    if (typeof value === 'number' && !Number.isFinite(value)) {
      return { $number: String(value) } satisfies WireValue;
    }
    if (ArrayBuffer.isView(value)) {
      const base64 = Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64');
      return { $array: value.constructor.name, base64 } satisfies WireValue;
    }
    return value;
  });
}
