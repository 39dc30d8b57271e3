import { InputError } from '../phy/input-error.ts';
import { parseNumber, quote } from './text.ts';

/** A code file's lines of whole numbers, taken one at a time. Blank lines and comments are passed over. */
export class NumberLines {
  private readonly text: string;
  private readonly name: string;
  private position = 0;
  /** Of the line last taken, counted from 1. */
  private line = 0;

  constructor(text: string, name: string) {
    this.text = text;
    this.name = name;
  }

  /** The next line, or undefined at the end of the file. */
  next(): number[] | undefined {
    const { text } = this;
    while (this.position < text.length) {
      const lineEnd = text.indexOf('\n', this.position);
      const end = lineEnd < 0 ? text.length : lineEnd;
      const words = text
        .slice(this.position, end)
        .replace(/(#|%|\/\/).*/s, '')
        .match(/[^\s,;]+/g);
      this.position = end + 1;
      this.line++;
      if (words) return words.map((word) => this.wholeNumber(word));
    }
    return undefined;
  }

  /** The next line, which must be there: `content` says what it holds. */
  take(content: string): number[] {
    return this.next() ?? this.refuse(`the file ends before ${content}`);
  }

  refuse(fault: string): never {
    throw new InputError(`${this.name}, line ${this.line}: ${fault}.`);
  }

  private wholeNumber(word: string): number {
    const value = parseNumber(word);
    if (value === undefined || !Number.isInteger(value)) this.refuse(`${quote(word)} is not a whole number`);
    return value;
  }
}
