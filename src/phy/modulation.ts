import type { ModulationName } from './link-settings.ts';

export const BITS_PER_SYMBOL: Record<ModulationName, 2 | 4> = { qpsk: 2, '16qam': 4 };

/**
 * The 3GPP Gray mapping along one axis, for hard or soft bits; symbols have unit power.
 * A symbol's bits are: sign of re, sign of im, then for 16QAM amplitude of re, amplitude of im.
 */
export function axisLevel(modulation: ModulationName, signBit: number, amplitudeBit: number): number {
  return modulation === 'qpsk'
    ? (1 - 2 * signBit) * Math.SQRT1_2
    : ((1 - 2 * signBit) * (1 + 2 * amplitudeBit)) / Math.sqrt(10);
}
