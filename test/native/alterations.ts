// Ways to spoil one value deep within a call's arguments.
import fc from 'fast-check';

type Path = string[];
type Change = (value: unknown) => unknown;
type Numbers = Float32Array | Int32Array | Uint8Array;

const hasFields = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !ArrayBuffer.isView(value);

/** Every argument, field and list entry. */
export function pathsWithin(value: unknown, path: Path = []): Path[] {
  if (!hasFields(value)) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    [...path, key],
    ...pathsWithin(inner, [...path, key]),
  ]);
}

/** A copy, with the value at `path` changed. */
export function altered(value: unknown, [key, ...rest]: Path, change: Change): unknown {
  if (key === undefined) return change(value);
  if (!hasFields(value)) return value;
  return Object.assign(Array.isArray(value) ? [...value] : { ...value }, {
    [key]: altered(value[key], rest, change),
  });
}

const EDGES = [0, -1, 1, 2, 0.5, 9, 101, 1e-40, 1e30, -1e30, 2 ** 31 - 1, -(2 ** 31), 2 ** 53, Infinity, NaN];

const kinds = {
  replace: (_: unknown, pick: number) =>
    [undefined, true, {}, [], [[]], 1n, new Int32Array(3), ...EDGES][pick % 22],
  resize(value: unknown, pick: number) {
    const by = [-2, -1, 1, 2][pick % 4];
    if (typeof value === 'number') return value + by;
    if (Array.isArray(value)) return by < 0 ? value.slice(0, by) : [...value, ...value];
    if (!ArrayBuffer.isView(value)) return !value;
    const old = value as Numbers;
    const resized = new (old.constructor as new (length: number) => Numbers)(Math.max(old.length + by, 0));
    resized.set(old.subarray(0, resized.length));
    return resized;
  },
  poke(value: unknown, pick: number) {
    if (!ArrayBuffer.isView(value)) return EDGES[pick % EDGES.length];
    const copy = (value as Numbers).slice();
    copy[(pick >> 4) % copy.length] = EDGES[pick % EDGES.length];
    return copy;
  },
  fill(value: unknown, pick: number) {
    const edge = EDGES[pick % EDGES.length];
    return ArrayBuffer.isView(value) ? (value as Numbers).slice().fill(edge) : edge;
  },
};

export const alteration: fc.Arbitrary<Change> = fc
  .tuple(fc.constantFrom(...(Object.keys(kinds) as (keyof typeof kinds)[])), fc.noBias(fc.nat(100_000)))
  .map(([kind, pick]) =>
    Object.assign((value: unknown) => kinds[kind](value, pick), { toString: () => `${kind} ${pick}` }),
  );
