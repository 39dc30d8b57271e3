import { printParseErrorCode, visit } from 'jsonc-parser';
import type { z } from 'zod';
import { InputError } from '../phy/input-error.ts';
import { FILE_LIMITS } from '../phy/limits.ts';
import { explainIssue, placeOf } from './schema-messages.ts';
import { quote, readTextFile } from './text.ts';

const SYNTAX_FAULTS: Record<string, string> = {
  PropertyNameExpected: 'a key in double quotes is missing',
  ValueExpected: 'a value is missing',
  ColonExpected: 'a colon is missing',
  CommaExpected: 'a comma is missing',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is more text after the end',
  UnexpectedEndOfString: 'a closing quote is missing',
  InvalidEscapeCharacter: 'a backslash must be doubled; in a path, write /',
  InvalidUnicode: 'a backslash must be doubled; in a path, write /',
};

/** `what` is the kind of file, for messages: "weights file". */
export function readJsonFile(path: string, what: string): unknown {
  return parseJson(readTextFile(path, what), path);
}

export function replaceOutsideStrings(json: string, pattern: RegExp, replacement: string): string {
  if (!pattern.test(json)) return json;
  let inString = false;
  return json.replace(new RegExp(`\\\\.|["\\n]|(${pattern.source})`, 'g'), (match, found?: string) => {
    if (match === '"' || match === '\n') inString = match === '"' && !inString;
    return found && !inString ? replacement : match;
  });
}

/** JSON, with comments and trailing commas allowed. A key given twice with different values is refused. */
export function parseJson(text: string, name: string): unknown {
  text = replaceOutsideStrings(text, /[\u00a0\u2000-\u200b\u202f\u3000]/, ' ');
  const top: unknown[] = [];
  const open: { container: unknown[] | Record<string, unknown>; key: string; line: number }[] = [];
  const refuse = (line: number, fault: string): never => {
    throw new InputError(`${name}, line ${line + 1}: ${fault}.`);
  };
  const add = (value: unknown): void => {
    const { container, key, line } = open.at(-1) ?? { container: top, key: '', line: 0 };
    if (Array.isArray(container)) return void container.push(value);
    if (Object.hasOwn(container, key) && JSON.stringify(container[key]) !== JSON.stringify(value)) {
      refuse(line, `key ${quote(key)} is given twice, with different values`);
    }
    // Plain assignment would give a key named __proto__ its special meaning.
    Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: unknown[] | Record<string, unknown>, line: number): void => {
    if (open.length === FILE_LIMITS.nesting)
      refuse(line, `nesting is deeper than the limit of ${open.length}`);
    open.push({ container, key: '', line });
  };
  const end = (): void => add(open.pop()?.container);
  visit(
    text,
    {
      onObjectBegin: (_offset, _length, line) => begin({}, line),
      onArrayBegin: (_offset, _length, line) => begin([], line),
      onObjectProperty: (key, _offset, _length, line) =>
        void Object.assign(open[open.length - 1], { key, line }),
      onLiteralValue(value: unknown, offset, length) {
        // A number would round a sample index beyond 2^53. It stays text, which every numeric field accepts.
        const digits =
          typeof value === 'number' && value > 2 ** 53 - 1 && text.slice(offset, offset + length);
        add(digits && /^\d+$/.test(digits) ? digits : value);
      },
      onObjectEnd: end,
      onArrayEnd: end,
      onError(code, offset, length, line) {
        const found = quote(text.slice(offset, offset + length));
        const fault =
          SYNTAX_FAULTS[printParseErrorCode(code)] ?? `${found} is out of place; text needs "plain quotes"`;
        if (/^"-?(NaN|Inf(inity)?)"$/i.test(found))
          refuse(line, `${found} stands where a finite number must`);
        // In Shift JIS and Big5, the second byte of a letter can be a backslash.
        if (/[^ -~\t]\\/.test(text.slice(offset, offset + length))) {
          refuse(line, 'this is not valid JSON: save the file as UTF-8, and double any backslash');
        }
        refuse(line, `this is not valid JSON: ${fault}`);
      },
    },
    { allowTrailingComma: true },
  );
  return top[0];
}

/**
 * Checks parsed JSON against a schema, or throws an InputError for the first fault. `what` opens the message:
 * "Link file a.json". Build objects with z.strictObject, so that a misspelt key is named, and values with fields.ts.
 */
export function parseWith<T>(schema: z.ZodType<T>, value: unknown, what: string): T {
  const result = schema.safeParse(value, { error: explainIssue });
  if (result.success) return result.data;
  const { issues } = result.error;
  // A misspelt key also leaves the right one missing: the spelling is the cause.
  const { path, message } = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const sentence = `${what}: ${placeOf(path)} ${message}`;
  throw new InputError(/[.?]$/.test(sentence) ? sentence : `${sentence}.`);
}
