import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { refusal } from '../desk/requests.ts';

interface Props {
  label: string;
  value: number | null | undefined;
  /** What an empty field means. Without it the field must hold a number. */
  placeholder?: string;
  /** What the arrow keys add. */
  step?: number;
  format?: (value: number) => string;
  onCommit: (value: number | undefined) => void;
}

/** Commits on Enter or on leaving, and goes back on Escape. The desk checks the range. */
export function NumberField({
  label,
  value,
  placeholder,
  step,
  format = String,
  onCommit,
}: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();

  function commit(typed: string): void {
    setDraft(undefined);
    const text = typed.trim().replace('−', '-');
    const number = text === '' ? undefined : Number(text);
    if (number === undefined ? placeholder === undefined : !Number.isFinite(number)) {
      refusal.set(
        `${label} needs ${step === 1 ? 'a whole number' : 'a number such as 2 or 2.5'}${text && `, not “${text}”`}.`,
      );
    } else if (number !== (value ?? undefined)) onCommit(number);
  }

  function onKeyDown(event: KeyboardEvent & { currentTarget: HTMLInputElement }): void {
    const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === 'Enter') commit(event.currentTarget.value);
    else if (event.key === 'Escape') setDraft(undefined);
    else if (direction && step && typeof value === 'number') {
      event.preventDefault();
      commit((value + direction * step).toFixed(6));
    }
  }

  return (
    <input
      class="number"
      inputMode="decimal"
      autocomplete="off"
      aria-label={label}
      placeholder={placeholder}
      value={draft ?? (typeof value === 'number' ? format(value) : '')}
      onInput={(event) => setDraft(event.currentTarget.value)}
      onBlur={(event) => draft !== undefined && commit(event.currentTarget.value)}
      onKeyDown={onKeyDown}
    />
  );
}
