import { InputError } from '../../phy/input-error.ts';
import { type Bytes, head } from '../bytes.ts';
import type { Variable } from '../variables.ts';
import { Hdf5File } from './hdf5-file.ts';
import { listMat5 } from './mat5.ts';

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';
/** MATLAB's own header comes before the HDF5 file. */
const USER_BLOCK = 512;

export interface MatFile {
  readonly variables: Variable[];
  close(): void;
}

function versionOf(file: Bytes): 5 | 7.3 | undefined {
  const start = head(file, USER_BLOCK + 8).toString('latin1');
  if (start.startsWith(HDF5_SIGNATURE) || start.startsWith(HDF5_SIGNATURE, USER_BLOCK)) return 7.3;
  const marked = ['\0\x01IM', '\x01\0MI'].includes(start.slice(124, 128));
  return marked && /^[ -~]{16}/.test(start) ? 5 : undefined;
}

export const isMat = (file: Bytes): boolean => versionOf(file) !== undefined;

/** MAT v5, which is what -v6 and -v7 write too, or v7.3, which is HDF5. `file` is on disk, named by its path. */
export function openMat(file: Bytes): MatFile {
  const version = versionOf(file);
  if (version === undefined) {
    throw new InputError(
      `${file.name} is not a MAT file of version 5 to 7.3: in MATLAB or Octave, save it with -v7.`,
    );
  }
  return version === 5 ? { variables: listMat5(file), close() {} } : new Hdf5File(file.name);
}
