import { expect, it } from 'vitest';
import { layOutBlocks } from '../../src/sources/block-layout.ts';

it('leaves out a last block that is cut short', () => {
  expect(layOutBlocks({ samples: 35, gaps: [] }, 10)).toEqual([{ sample: 0, block: 0, count: 3 }]);
});

it('keeps blocks in their places across a gap, and loses those that it touches', () => {
  expect(layOutBlocks({ samples: 53, gaps: [{ at: 25, samples: 17 }] }, 10)).toEqual([
    { sample: 0, block: 0, count: 2 },
    { sample: 33, block: 5, count: 2 },
  ]);
});

it('starts each part on a block when every part is whole blocks', () => {
  expect(layOutBlocks({ samples: 50, gaps: [{ at: 20, samples: 17 }] }, 10)).toEqual([
    { sample: 0, block: 0, count: 2 },
    { sample: 20, block: 4, count: 3 },
  ]);
});
