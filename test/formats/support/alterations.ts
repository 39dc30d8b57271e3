import fc from 'fast-check';

/** A file cut short, with bytes changed, or with a stretch taken out. Places favour the ends, where headers are. */
export function alterations(original: Uint8Array): fc.Arbitrary<Uint8Array> {
  const last = original.length - 1;
  const edge = fc.nat(Math.min(last, 600));
  const place = fc.noBias(
    fc.oneof(
      fc.nat(last),
      edge,
      edge.map((i) => last - i),
    ),
  );
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 255, ...Buffer.from('019- \n",[{')));
  return fc.oneof(
    place.map((end) => original.subarray(0, end)),
    fc
      .tuple(place, fc.nat(16))
      .map(([at, count]) => Buffer.concat([original.subarray(0, at), original.subarray(at + count)])),
    {
      weight: 3,
      arbitrary: fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map((changes) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        return bytes;
      }),
    },
  );
}
