import type { Link } from '../link.ts';
import { Matrix } from '../matrix.ts';
import type { ChannelModel } from './channel-model.ts';

export function iidChannel(): ChannelModel {
  return { meanPower: 1, draw: (random, out) => random.fillNormal(out, Math.SQRT1_2) };
}

/** Correlation ρ^|i − j| between antennas i and j of one end. Different users are independent. */
export function kroneckerChannel(link: Link, rxCorrelation: number, txCorrelation: number): ChannelModel {
  const exponential = (size: number, rho: number): Matrix =>
    Matrix.from(size, size, (i, j) => [rho ** Math.abs(i - j), 0]);
  const rowLength = 2 * link.txAntennas;
  const rxFresh = Math.sqrt(1 - rxCorrelation ** 2);
  const txFresh = Math.sqrt(1 - txCorrelation ** 2);
  return {
    meanPower: 1,
    correlation: {
      rx: exponential(link.rxAntennas, rxCorrelation),
      tx: Matrix.blockDiagonal(link.users.map((user) => exponential(user.txAntennas, txCorrelation))),
    },
    // A first-order autoregression along each axis has exactly this correlation.
    draw(random, out) {
      random.fillNormal(out, Math.SQRT1_2);
      for (let i = rowLength; i < out.length; i++) {
        out[i] = rxCorrelation * out[i - rowLength] + rxFresh * out[i];
      }
      for (let start = 0; start < out.length;) {
        for (const user of link.users) {
          const end = start + 2 * user.txAntennas;
          for (let i = start + 2; i < end; i++) out[i] = txCorrelation * out[i - 2] + txFresh * out[i];
          start = end;
        }
      }
    },
  };
}
