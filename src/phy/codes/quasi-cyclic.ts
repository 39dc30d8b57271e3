import type { ParityMatrix } from './parity-matrix.ts';

/** An identity block in a block column, shifted right: its row i has its 1 in column (i + shift) mod z. */
export type Circulant = [column: number, shift: number];

/** Expands block rows of z × z circulants. Two circulants may share a block if their shifts differ. */
export function lift(blockRows: Circulant[][], blockColumns: number, z: number): ParityMatrix {
  const checks = blockRows.flatMap((row) =>
    Array.from({ length: z }, (_, i) =>
      row.map(([column, shift]) => column * z + ((i + shift) % z)).sort((a, b) => a - b),
    ),
  );
  return { n: blockColumns * z, checks };
}
