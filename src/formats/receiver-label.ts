import { InputError } from '../phy/input-error.ts';
import { LIMITS } from '../phy/limits.ts';
import type { ReceiverKey } from '../phy/receivers/receiver.ts';
import { RECEIVERS, RECEIVER_NAMES } from '../phy/receivers/table.ts';
import { suggest } from './spelling.ts';
import { quote } from './text.ts';

export interface ReceiverChoice {
  name: string;
  maxIterations: number;
  attempts?: number;
  knownChannel: boolean;
  weightsPath?: string;
}

/** Reads `NAME[,key=value...]`. A comma that no `key=` follows belongs to the value, so paths may hold one. */
export function parseReceiverLabel(label: string): ReceiverChoice {
  const [typedName, ...parts] = label.split(',');
  const name = typedName.trim().toLowerCase();
  if (!RECEIVER_NAMES.includes(name)) {
    throw new InputError(`Receiver ${quote(typedName)} is unknown. ${suggest(name, RECEIVER_NAMES)}`);
  }
  const kind = RECEIVERS[name];
  const refuse = (fault: string): never => {
    throw new InputError(`Receiver ${name}: ${fault}`);
  };

  const values = new Map<ReceiverKey, string>();
  let last: ReceiverKey | undefined;
  for (const part of parts) {
    const match = /^\s*(\w+)\s*=(.*)$/s.exec(part);
    if (!match) {
      if (last !== 'weights')
        return refuse(`${quote(part)} is not key=value. Its keys: ${kind.keys.join(', ')}.`);
      values.set(last, `${values.get(last)},${part}`);
      continue;
    }
    last = kind.keys.find((key) => key === match[1].toLowerCase());
    if (!last) return refuse(`it has no key ${quote(match[1])}. ${suggest(match[1], kind.keys)}`);
    if (values.has(last)) refuse(`${last} is given twice.`);
    values.set(last, match[2]);
  }

  const count = (key: 'layers' | 'rounds' | 'attempts', usual: number): number => {
    const text = values.get(key)?.trim() ?? String(usual);
    if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= LIMITS[key]) return Number(text);
    return refuse(`${key} is ${quote(text)}, but must be a whole number from 1 to ${LIMITS[key]}.`);
  };
  const maxIterations = count(kind.keys.includes('layers') ? 'layers' : 'rounds', kind.defaultIterations);
  const attempts = kind.defaultAttempts && count('attempts', kind.defaultAttempts);
  const channel = values.get('channel')?.trim().toLowerCase() ?? 'estimated';
  if (channel !== 'known' && channel !== 'estimated') {
    refuse(`channel is ${quote(channel)}, but must be "known" or "estimated".`);
  }
  const weightsPath = values.get('weights')?.trim();
  if (weightsPath === '') refuse('weights= needs the path of a weights file.');
  return {
    name,
    maxIterations,
    ...(attempts && { attempts }),
    knownChannel: channel === 'known',
    weightsPath,
  };
}
