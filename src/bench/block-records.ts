import type { Link } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { BlockRecord } from './api.ts';
import type { Outcomes } from './receiver-pool.ts';
import { indexIn, isDraw } from './work.ts';

const DIGIT_ZERO = 48;

/** Transmissions `start` to `end` of outcomes that kept their bits. */
export function blockRecords(
  link: Link,
  plans: ReceiverPlan[],
  { work, marks }: Outcomes,
  start: number,
  end: number,
): BlockRecord[] {
  const digits = marks.map(({ bits = new Uint8Array() }) => {
    const text = Buffer.from(bits.subarray(start * link.bits, end * link.bits));
    for (let i = 0; i < text.length; i++) text[i] += DIGIT_ZERO;
    return text;
  });
  const records: BlockRecord[] = [];
  for (let position = start; position < end; position++) {
    link.users.forEach(({ firstBit, code }, user) => {
      const block = position * link.users.length + user;
      const offset = (position - start) * link.bits + firstBit;
      marks.forEach(({ iterations, parityOk, errors }, receiver) => {
        records.push({
          block: indexIn(work, position),
          user,
          receiver: plans[receiver].label,
          bits: digits[receiver].toString('latin1', offset, offset + code.n),
          iterations: iterations[position],
          parityOk: parityOk[block] === 1,
          error: errors[block] === 1,
          ...(isDraw(work) && { snrDb: work.snrDb }),
        });
      });
    });
  }
  return records;
}

/** Transmissions that were due on the air but not found: errors with no bits. */
export function missedRecords(
  link: Link,
  plans: ReceiverPlan[],
  first: number,
  count: number,
): BlockRecord[] {
  const verdict = { bits: '', iterations: 0, parityOk: false, error: true, missed: true } as const;
  return Array.from({ length: count }, (_, i) =>
    link.users.flatMap((_user, user) =>
      plans.map(({ label }) => ({ block: first + i, user, receiver: label, ...verdict })),
    ),
  ).flat();
}
