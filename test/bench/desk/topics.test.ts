import { expect, it } from 'vitest';
import { TopicBoard } from '../../../src/bench/desk/topics.ts';

it('gives a slow page only the newest value of what has changed', async () => {
  const board = new TopicBoard({ a: 0, b: 0 });
  const first = await board.watch(0);
  expect(first.changed).toEqual({ a: 0, b: 0 });
  for (const value of [1, 2, 3]) board.publish('a', value);
  expect((await board.watch(first.version)).changed).toEqual({ a: 3 });
});

it('wakes every waiting page, and gives up when nothing changes', async () => {
  const board = new TopicBoard({ a: 0 });
  const { version } = await board.watch(0);
  expect(await board.watch(version, 1)).toEqual({ version, changed: {} });
  const waiting = [board.watch(version), board.watch(version)];
  board.publish('a', 1);
  expect((await Promise.all(waiting)).map(({ changed }) => changed)).toEqual([{ a: 1 }, { a: 1 }]);
});
