import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';

interface Props {
  label: string;
  value: string;
  placeholder?: string;
  /** Offered as one types. */
  suggestions?: { value: string; label?: string }[];
  onCommit: (value: string) => void;
}

/** Commits on Enter or on leaving, and goes back on Escape. */
export function TextField({ label, value, placeholder, suggestions, onCommit }: Props): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const list = useId();

  function commit(typed: string): void {
    setDraft(undefined);
    if (typed.trim() !== value) onCommit(typed.trim());
  }

  return (
    <>
      <input
        autocomplete="off"
        spellcheck={false}
        aria-label={label}
        title={value}
        placeholder={placeholder}
        list={suggestions && list}
        value={draft ?? value}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={(event) => draft !== undefined && commit(event.currentTarget.value)}
        onKeyDown={(event) => {
          if (event.key === 'Enter') commit(event.currentTarget.value);
          else if (event.key === 'Escape') setDraft(undefined);
        }}
      />
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((option) => (
            <option key={option.value} {...option} />
          ))}
        </datalist>
      )}
    </>
  );
}
