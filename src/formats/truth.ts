import { InputError } from '../phy/input-error.ts';
import { openFile } from './bytes.ts';
import { openNpy } from './npy.ts';
import { readRows, shapeText, type StoredArray } from './stored-array.ts';

/** The codewords that were sent, users side by side. */
export interface Truth {
  readonly blocks: number;
  /** 0/1, [count][bits], from block `first`. */
  read(first: number, count: number): Uint8Array<ArrayBuffer>;
  close(): void;
}

/** An npy file of [blocks, bits], or of [bits, blocks] where only that fits. */
export function openTruth(path: string, bits: number): Truth {
  const file = openFile(path, 'truth file');
  try {
    return { ...codewordsOf(openNpy(file), bits), close: () => file.close() };
  } catch (error) {
    file.close();
    throw error;
  }
}

function codewordsOf(array: StoredArray, bits: number): Omit<Truth, 'close'> {
  const shape = array.shape.length === 1 ? [1, ...array.shape] : array.shape;
  if (array.complex || shape.length !== 2 || !shape.includes(bits)) {
    throw new InputError(
      `Truth file ${array.name} is ${array.complex ? 'complex ' : ''}${shapeText(array.shape)}, but this link needs ` +
        `0/1 of shape [blocks, ${bits}]: whole codewords, users side by side.`,
    );
  }
  const blocksFirst = shape[1] === bits;
  const blocks = shape[blocksFirst ? 0 : 1];
  return {
    blocks,
    read(first, count) {
      if (first + count > blocks) {
        throw new InputError(
          `Truth file ${array.name} has only ${blocks} blocks, but ${first + count} are needed.`,
        );
      }
      const values = readRows(array, bits, blocksFirst === array.columnMajor, first, count);
      for (let i = 0; i < values.length; i++) {
        if (values[i] === 0 || values[i] === 1) continue;
        throw new InputError(
          `Truth file ${array.name} must hold only 0 and 1, but bit ${i % bits} of block ` +
            `${first + Math.floor(i / bits)} is ${values[i]}.`,
        );
      }
      return new Uint8Array(values);
    },
  };
}
