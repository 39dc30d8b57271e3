import type { JSX } from 'preact';
import type { ReceiverChoice } from '../../bench/desk/setup.ts';
import { COLOURS } from '../../figure/bler-plot.ts';
import { fileName } from '../format.ts';

export const receiverLetter = (slot: number): string => String.fromCharCode(65 + slot);

/** The receiver's keys in short, such as `layers=300, weights=mine.json`. */
export function receiverKeys({ keys }: ReceiverChoice): string {
  return Object.entries(keys)
    .filter(([, value]) => value)
    .map(([key, value]) => `${key}=${fileName(String(value))}`)
    .join(', ');
}

/** A receiver keeps its slot, and with it a colour and a letter, for as long as it is in the set-up. */
export function ReceiverTag({ slot }: { slot: number }): JSX.Element {
  return (
    <span class="receiver-tag" style={{ background: `var(--receiver-${slot % COLOURS})` }}>
      {receiverLetter(slot)}
    </span>
  );
}
