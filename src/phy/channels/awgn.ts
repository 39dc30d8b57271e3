import { InputError } from '../input-error.ts';
import type { Link } from '../link.ts';
import { Matrix } from '../matrix.ts';
import type { ChannelModel } from './channel-model.ts';

/** Each transmit antenna is wired to the receive antenna of the same number. */
export function awgnChannel({ rxAntennas, txAntennas }: Link): ChannelModel {
  if (rxAntennas < txAntennas) {
    throw new InputError(
      `An awgn channel wires each of the ${txAntennas} transmit antennas to a receive antenna: ` +
        `set rxAntennas to ${txAntennas} or more.`,
    );
  }
  const identity = Matrix.from(rxAntennas, txAntennas, (i, j) => [i === j ? 1 : 0, 0]);
  return { meanPower: 1 / rxAntennas, draw: (_random, out) => out.set(identity.values) };
}
