import type { JSX } from 'preact';

interface Props<Value> {
  label: string;
  options: { value: Value; text: string; hint?: string }[];
  value: Value;
  onChoose: (value: Value) => void;
}

/** A choice of one from a few, all in sight. */
export function Segmented<Value>({ label, options, value, onChoose }: Props<Value>): JSX.Element {
  return (
    <div class="segmented" role="group" aria-label={label}>
      {options.map((option) => (
        <button
          key={option.text}
          type="button"
          title={option.hint}
          aria-pressed={option.value === value}
          onClick={() => option.value !== value && onChoose(option.value)}
        >
          {option.text}
        </button>
      ))}
    </div>
  );
}
