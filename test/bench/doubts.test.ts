import { expect, it } from 'vitest';
import { doubtsAbout } from '../../src/bench/doubts.ts';
import { emptyPoint } from '../../src/bench/tally.ts';

function doubts(blockErrors: number, undetectedErrors: number, blocksMissed: number): string[] {
  const point = { ...emptyPoint(null, 1, 1), blocksMissed };
  Object.assign(point.receivers[0].users[0], { blocks: 200, blockErrors, undetectedErrors });
  return doubtsAbout(point);
}

it('a poor link raises no doubt', () => expect(doubts(190, 2, 8)).toEqual([]));

it('a truth that is out of step is named', () =>
  expect(doubts(200, 177, 0)).toEqual([expect.stringContaining('177 of the 177 blocks that passed parity')]));

it('a transmitter that stopped is named', () =>
  expect(doubts(110, 0, 104)).toEqual([expect.stringContaining('104 of 200 blocks were missed')]));
