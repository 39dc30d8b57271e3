// A profile's commands and replies are literal text with fields in braces. Only numbers are ever filled in.

export interface Fields {
  channel?: number;
  dB?: number;
}

/** {channel} or {dB}, then optionally a factor and a picture of the digits: {dB*100:00000}, {dB:000.00}. */
const FIELD = /\{(channel|db)(?:\*([1-9]\d{0,5}))?(?::(0{1,9})(?:\.(0{1,9}))?)?\}/gi;
const NUMBER = String.raw`(?<![\d.])([-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+)?)(?![.,]?\d)`;
/** More would make matching slow. */
const MOST_WILDCARDS = 3;

interface Field {
  name: keyof Fields;
  factor: number;
  digits: number;
  /** Absent: as many as the value needs. */
  decimals?: number;
}

function partsOf(template: string): (string | Field)[] {
  const parts: (string | Field)[] = [];
  let end = 0;
  for (const { 0: whole, 1: name, 2: factor, 3: digits, 4: decimals, index } of template.matchAll(FIELD)) {
    parts.push(template.slice(end, index), {
      name: name.toLowerCase() === 'db' ? 'dB' : 'channel',
      factor: Number(factor ?? 1),
      digits: digits?.length ?? 1,
      decimals: digits ? (decimals?.length ?? 0) : undefined,
    });
    end = index + whole.length;
  }
  return [...parts, template.slice(end)];
}

function fieldsOf(template: string): Field[] {
  return partsOf(template).filter((part) => typeof part !== 'string');
}

export function hasField(template: string, name: keyof Fields): boolean {
  return fieldsOf(template).some((field) => field.name === name);
}

/** The rest of a sentence that starts with the template's place, if it is faulty. */
export function faultOf(template: string): string | undefined {
  const stray = /[^ -~]/u.exec(template)?.[0].codePointAt(0);
  if (stray !== undefined) {
    const code = stray.toString(16).toUpperCase().padStart(4, '0');
    return `holds U+${code}, but must be one line of printable ASCII; "terminator" sets the line ending`;
  }
  const literal = template.replace(FIELD, '');
  const brace = /\{[^{}]*\}?|\}/.exec(literal)?.[0];
  if (brace) return `holds ${brace}, which is no field: use {channel}, {dB}, {dB:000.00} or {dB*100:00000}`;
  if (literal.split('*').length > MOST_WILDCARDS + 1) return `holds more than ${MOST_WILDCARDS} stars`;
  return undefined;
}

function formatField({ factor, digits, decimals }: Field, value: number): string {
  const size = Math.abs(value * factor);
  const text = decimals === undefined ? String(Number(size.toFixed(6))) : size.toFixed(decimals);
  return (value < 0 ? '-' : '') + text.replace(/^\d+/, (whole) => whole.padStart(digits, '0'));
}

/** Whether a command carries this attenuation without rounding it. */
export function carriesExactly(template: string, dB: number): boolean {
  return fieldsOf(template).every(
    (field) => field.name !== 'dB' || Math.abs(Number(formatField(field, dB)) / field.factor - dB) < 1e-6,
  );
}

export function fillCommand(template: string, fields: Fields): string {
  return partsOf(template)
    .map((part) => (typeof part === 'string' ? part : formatField(part, fields[part.name] ?? NaN)))
    .join('');
}

/** Matches whole lines, whatever their letter case and spacing. A star stands for any text. */
export function replyMatcher(template: string): (line: string) => Fields | undefined {
  const literal = (text: string): string =>
    text
      .replace(/[.+?^$()|[\]\\]/g, '\\$&')
      .replace(/\*/g, '.*?')
      .replace(/ +/g, ' ?');
  const parts = partsOf(template.trim()).map((part) => (typeof part === 'string' ? literal(part) : NUMBER));
  const pattern = new RegExp(`^${parts.join('')}$`, 'i');
  const fields = fieldsOf(template);
  return (line) => {
    const match = pattern.exec(line.replace(/\s+/g, ' '));
    if (!match) return undefined;
    // Adding 0 turns -0 into 0.
    return Object.fromEntries(
      fields.map(({ name, factor }, at) => [name, Number(match[at + 1]) / factor + 0]),
    );
  };
}
