import type { ArraySize } from './link-settings.ts';
import type { Link } from './link.ts';
import { Matrix } from './matrix.ts';

function dft(size: number): Matrix {
  return Matrix.from(size, size, (i, j) => {
    const angle = (-2 * Math.PI * i * j) / size;
    return [Math.cos(angle) / Math.sqrt(size), Math.sin(angle) / Math.sqrt(size)];
  });
}

function planarDft([y, z]: ArraySize): Matrix {
  return dft(y).kronecker(dft(z));
}

/** The unitary Fr and Ft of G = Fr·Gs·Ftᴴ, where Gs is the channel in beamspace. */
export function beamBases(link: Link): { rx: Matrix; tx: Matrix } {
  return { rx: planarDft(link.rxArray), tx: Matrix.blockDiagonal(link.txArrays.map(planarDft)) };
}
