import { InputError } from '../phy/input-error.ts';
import type { Bytes } from './bytes.ts';
import type { Packed } from './packed.ts';
import { MissingHintError } from './recording.ts';
import { suggest } from './spelling.ts';
import { shapeText, type StoredArray } from './stored-array.ts';
import { quote } from './text.ts';

/** A numeric array in a MAT or npz file, known by its header alone. */
export interface ArrayVariable {
  name: string;
  shape: number[];
  complex: boolean;
  content: Bytes | Packed;
  /** The array, given its content unpacked. */
  open(content: Bytes): StoredArray;
}

/** `holds` says what else it is: "a struct". */
export type Variable = ArrayVariable | { name: string; holds: string };

const MAX_LISTED = 12;

function describe(variables: Variable[]): string {
  const listed = variables
    .slice(0, MAX_LISTED)
    .map((each) => `${quote(each.name)} (${'holds' in each ? each.holds : shapeText(each.shape)})`);
  return `${listed.join(', ') || 'nothing'}${variables.length > MAX_LISTED ? ' and more' : ''}`;
}

/** What is looked for among the variables. */
export interface Wanted {
  /** "the samples of 8 antennas" */
  what: string;
  /** How the user names a variable: "--variable". */
  option: string;
  fits(variable: ArrayVariable): boolean;
}

/** The variable of that name; without a name, the only one that fits, a complex one before a real one. */
export function chooseVariable(
  variables: Variable[],
  name: string | undefined,
  file: string,
  wanted: Wanted,
): ArrayVariable {
  if (name !== undefined) {
    const named = variables.find((variable) => variable.name === name);
    if (named && 'holds' in named) {
      throw new InputError(
        `${quote(name)} in ${file} is ${named.holds}: save the array as a variable of its own.`,
      );
    }
    if (named) return named;
    const names = variables.slice(0, 100).map((variable) => variable.name);
    throw new InputError(`${file} has no variable ${quote(name)}. ${suggest(name, names)}`);
  }
  const arrays = variables.filter((variable) => 'shape' in variable);
  if (variables.length === 1 && arrays.length === 1) return arrays[0];
  const fitting = arrays.filter((variable) => wanted.fits(variable));
  const candidates = fitting.some(({ complex }) => complex)
    ? fitting.filter(({ complex }) => complex)
    : fitting;
  if (candidates.length === 1) return candidates[0];
  if (candidates.length === 0) {
    throw new InputError(`No array in ${file} can be ${wanted.what}. It holds ${describe(variables)}.`);
  }
  throw new MissingHintError(
    `Several arrays in ${file} could be ${wanted.what}: ${describe(candidates)}. Name one with ${wanted.option}.`,
    'variable',
    candidates.map((variable) => variable.name),
  );
}
