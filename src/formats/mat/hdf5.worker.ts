import { workerData } from 'node:worker_threads';
import { Dataset, File, Group, type Metadata, ready } from 'h5wasm';
import { requireMemberLimit } from '../archives/member.ts';
import { type Bytes, openFile } from '../bytes.ts';
import { isNumberKind, type NumberKind } from '../number-type.ts';
import type { Hdf5Entry, Hdf5Reply, Hdf5Setup, Hdf5Slab } from './hdf5-messages.ts';

type Library = Awaited<typeof ready>;

const INTEGER_CLASS = 0;
const FLOAT_CLASS = 1;
const NUMERIC_MATLAB_CLASS = /^(double|single|u?int\d+)$/;
const MOUNT_POINT = '/file.h5';

const { path, port, replied } = workerData as Hdf5Setup;

/** The library's file system is in memory and holds this file alone, so no link in it can reach another. */
function mount({ FS }: Library, bytes: Bytes): void {
  FS.writeFile(MOUNT_POINT, '');
  const node = FS.lookupPath(MOUNT_POINT, {}).node as unknown as { usedBytes: number; stream_ops: object };
  node.usedBytes = bytes.size;
  node.stream_ops = {
    ...node.stream_ops,
    read(_stream: unknown, heap: Int8Array, offset: number, length: number, position: number): number {
      const count = Math.min(length, bytes.size - position);
      if (count <= 0) return 0;
      heap.set(new Int8Array(bytes.read(position, count).buffer), offset);
      return count;
    },
  };
}

function kindOf({ type, size, signed }: Metadata): NumberKind | undefined {
  const letter = type === FLOAT_CLASS ? 'f' : type !== INTEGER_CLASS ? '' : signed ? 'i' : 'u';
  const kind = `${letter}${8 * size}`;
  return isNumberKind(kind) ? kind : undefined;
}

/** MATLAB names the two parts real and imag; h5py, r and i. */
function complexKind({ compound_type: compound, size }: Metadata): NumberKind | undefined {
  if (compound?.members.length !== 2) return undefined;
  const [real, imaginary] = compound.members;
  const named = /^(real imag|re im|r i|i q)$/i.test(`${real.name} ${imaginary.name}`);
  const packed = real.offset === 0 && imaginary.offset === real.size && size === 2 * real.size;
  const alike = kindOf(real) === kindOf(imaginary);
  return named && packed && alike ? kindOf(real) : undefined;
}

function describe(file: File, name: string): Hdf5Entry {
  const entity = file.get(name);
  if (entity instanceof Group) return { name, holds: 'a struct or group' };
  if (!(entity instanceof Dataset)) return { name, holds: 'a link' };
  const { metadata, attrs } = entity;
  const matlabClass = 'MATLAB_class' in attrs ? (attrs.MATLAB_class.value as string) : undefined;
  if (matlabClass && !NUMERIC_MATLAB_CLASS.test(matlabClass))
    return { name, holds: `of class ${matlabClass}` };
  if (!metadata.shape || 'MATLAB_empty' in attrs) return { name, holds: 'empty' };
  if (metadata.virtual_sources) return { name, holds: 'a view of other files' };
  const kind = kindOf(metadata) ?? complexKind(metadata);
  if (!kind) return { name, holds: 'not an array of numbers' };
  return {
    name,
    shape: metadata.shape,
    chunks: metadata.chunks ?? undefined,
    kind,
    complex: metadata.compound_type !== undefined,
    fromMatlab: matlabClass !== undefined,
  };
}

/** Dataset.slice() would make a JavaScript array of every complex number. */
function readSlab(library: Library, file: File, { name, start, count }: Hdf5Slab): Uint8Array {
  const size = count.reduce((a, b) => a * b, (file.get(name) as Dataset).metadata.size);
  const address = library._malloc(size);
  if (!address) throw new Error('out of memory');
  try {
    const steps = count.map(() => 1n);
    library.get_dataset_data(
      file.file_id,
      name,
      count.map(BigInt),
      start.map(BigInt),
      steps,
      BigInt(address),
    );
    return library.HEAPU8.slice(address, address + size);
  } finally {
    library._free(address);
  }
}

function answer(work: () => Hdf5Entry[] | Uint8Array): void {
  try {
    const value = work();
    port.postMessage(
      { value } satisfies Hdf5Reply,
      Array.isArray(value) ? [] : [value.buffer as ArrayBuffer],
    );
  } catch (error) {
    // The library's message is a stack, with the cause at its foot.
    const message = error instanceof Error ? error.message : 'the HDF5 library cannot read it';
    const cause = [...message.matchAll(/#\d+: .*\(\): (.*)/g)].at(-1)?.[1];
    port.postMessage({ fault: (cause ?? message.split('\n')[0]).replace(/\.$/, '') } satisfies Hdf5Reply);
  }
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
}

void ready.then((library) =>
  answer(() => {
    library.activate_throwing_error_handler();
    mount(library, openFile(path, 'MAT file'));
    const file = new File(MOUNT_POINT, 'r');
    port.on('message', (slab: Hdf5Slab) => answer(() => readSlab(library, file, slab)));
    // MATLAB keeps the insides of cells and objects under names that start with #.
    const names = file.keys().filter((name) => !name.startsWith('#'));
    requireMemberLimit(names.length, path);
    return names.map((name) => describe(file, name));
  }),
);
