import type { Link } from '../link.ts';

/** A check of degree d costs JCDD 2^(d − 1) rows, so larger ones are split. */
const MAX_DEGREE = 8;
/** Links of about this degree are cheap, yet hold their auxiliary bits as firmly as a sent bit is held. */
const CHAIN_DEGREE = 6;

export interface PolytopeChecks {
  /** Each of degree 3 to 8. Bit n + auxiliaryBits is always 0. */
  checks: number[][];
  /** Unsent bits, numbered from n, that join the links of a chain. */
  auxiliaryBits: number;
}

/**
 * The same code in checks that JCDD can use. A large check becomes a chain. One of degree 1 or 2 is filled
 * up with a known zero, because the bit update needs orthogonal columns of A, which takes degree 3.
 */
export function polytopeChecks(n: number, checks: readonly (readonly number[])[]): PolytopeChecks {
  let next = n;
  const split = checks.flatMap((check) => {
    if (check.length <= MAX_DEGREE) return check.length > 0 ? [[...check]] : [];
    // Every link takes degree − 2 of the bits; the two ends take one more.
    const links = Math.ceil((check.length - 2) / (CHAIN_DEGREE - 2));
    const cut = (link: number): number =>
      link === 0 ? 0 : link === links ? check.length : 1 + Math.round((link * (check.length - 2)) / links);
    return Array.from({ length: links }, (_, link) => [
      ...(link > 0 ? [next - 1] : []),
      ...check.slice(cut(link), cut(link + 1)),
      ...(link < links - 1 ? [next++] : []),
    ]);
  });
  for (const check of split) while (check.length < 3) check.push(next);
  return { checks: split, auxiliaryBits: next - n };
}

/** Λ = diag(AᵀA), averaged over the bits. */
export function meanColumnWeight({ users }: Link): number {
  let [weight, bits] = [0, 0];
  for (const { code } of users) {
    const { checks, auxiliaryBits } = polytopeChecks(code.n, code.checks);
    for (const { length } of checks) weight += length * 2 ** (length - 1);
    bits += code.n + auxiliaryBits;
  }
  return weight / bits;
}
