import { useEffect, useState } from 'preact/hooks';
import type { InputOf, OutputOf, RequestName } from '../../bench/desk/contract.ts';
import { ask } from './requests.ts';

export interface Answer<Value> {
  value?: Value;
  fault?: string;
  /** The value or fault is that of an earlier input. */
  stale: boolean;
}

interface Options<Value> {
  /** Asks again when any of these changes. */
  after?: unknown[];
  /** In how many milliseconds to ask again, if at all. */
  againMs?: (value: Value) => number | false;
}

/** The desk's answer to a request, kept up to date. With no input there is no answer. */
export function useAnswer<Name extends RequestName>(
  name: Name,
  input: InputOf<Name> | undefined,
  { after = [], againMs }: Options<OutputOf<Name>> = {},
): Answer<OutputOf<Name>> {
  const key = JSON.stringify(input);
  const [answer, setAnswer] = useState<{ key?: string; value?: OutputOf<Name>; fault?: string }>({});

  useEffect(() => {
    if (input === undefined) return setAnswer({});
    let wanted = true;
    let timer: number | undefined;
    const fetchAnswer = (): void => {
      ask(name, input).then(
        (value) => {
          if (!wanted) return;
          setAnswer({ key, value });
          const delay = againMs?.(value);
          if (delay) timer = window.setTimeout(fetchAnswer, delay);
        },
        (error: Error) => wanted && setAnswer({ key, fault: error.message }),
      );
    };
    fetchAnswer();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, ...after]);

  return input === undefined ? { stale: false } : { ...answer, stale: answer.key !== key };
}
