import { z } from 'zod';
import { isObject } from './fields.ts';
import { suggest } from './spelling.ts';
import { quote } from './text.ts';

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'an object in { }',
  record: 'an object in { }',
};

/** A path as it would be typed: users[0].code. */
export function placeOf(path: readonly PropertyKey[]): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '') || 'the top level';
}

/** The rest of a sentence that starts with the place of the fault. */
export function explainIssue(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is missing.';
  const found = quote(issue.input);
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      const advice = known.length > 0 ? ` ${suggest(issue.keys[0], known)}` : '';
      return `has an unknown key ${quote(issue.keys[0])}.${advice}`;
    }
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}, not ${found}.`;
    case 'invalid_value':
      return explainChoice(issue.input, issue.values);
    case 'invalid_union': {
      const { discriminator, options, input } = issue;
      if (!discriminator || !isObject(input) || !Array.isArray(options)) return `cannot be ${found}.`;
      return explainChoice(input[discriminator], options);
    }
    case 'too_small':
      return explainBound(
        issue.input,
        `${issue.inclusive === false ? 'more than' : 'at least'} ${issue.minimum}`,
      );
    case 'too_big':
      return explainBound(
        issue.input,
        `${issue.inclusive === false ? 'less than' : 'at most'} ${issue.maximum}`,
      );
    default:
      return `cannot be ${found}.`;
  }
}

function explainChoice(value: unknown, choices: readonly unknown[]): string {
  if (value === undefined) return `is missing. Choose from: ${choices.join(', ')}.`;
  if (choices.length === 1) return `must be ${quote(choices[0])}, not ${quote(value)}.`;
  return `cannot be ${quote(value)}. ${suggest(typeof value === 'string' ? value : '', choices.map(String))}`;
}

function explainBound(value: unknown, bound: string): string {
  if (Array.isArray(value)) return `has ${value.length} entries, but must have ${bound}.`;
  if (typeof value === 'string') return `has ${value.length} characters, but must have ${bound}.`;
  return `must be ${bound}, not ${quote(value)}.`;
}
