import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { InputError } from '../../phy/input-error.ts';
import { workerScript } from '../../phy/installation.ts';
import { widthOf } from '../number-type.ts';
import type { Piece } from '../packed.ts';
import { elementCount, packedArray } from '../stored-array.ts';
import type { ArrayVariable, Variable } from '../variables.ts';
import type { Hdf5Dataset, Hdf5Entry, Hdf5Reply, Hdf5Setup, Hdf5Slab } from './hdf5-messages.ts';

const REPLY_TIMEOUT_MS = 20_000;
const SLAB_BYTES = 2 ** 22;
const MAX_SLAB_BYTES = 2 ** 26;

/** HDF5 read on a thread of its own: a damaged file can crash or hang the library, but not the bench. */
export class Hdf5File {
  readonly variables: Variable[];
  private readonly path: string;
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly replied = new Int32Array(new SharedArrayBuffer(4));

  constructor(path: string) {
    const { port1, port2 } = new MessageChannel();
    const workerData: Hdf5Setup = { path, port: port2, replied: this.replied };
    this.path = path;
    this.port = port1;
    this.worker = new Worker(workerScript('formats/mat/hdf5'), {
      workerData,
      transferList: [port2],
      execArgv: [],
      stderr: true,
    });
    // A worker that dies gives no reply, which reply() reports.
    this.worker.on('error', () => {}).unref();
    this.variables = (this.reply() as Hdf5Entry[]).map((entry) =>
      'holds' in entry ? entry : this.variable(entry),
    );
  }

  close(): void {
    this.port.close();
    void this.worker.terminate();
  }

  private variable(dataset: Hdf5Dataset): ArrayVariable {
    const { name, shape: stored, kind, complex, fromMatlab } = dataset;
    const shape = fromMatlab ? [...stored].reverse() : stored;
    const elementSize = widthOf(kind) * (complex ? 2 : 1);
    return {
      name,
      shape,
      complex,
      content: {
        name: `${name} in ${this.path}`,
        size: elementCount(shape) * elementSize,
        pieces: () => this.pieces(dataset, elementSize),
        whole: () => this.slab({ name, start: stored.map(() => 0), count: stored }),
      },
      open: (content) =>
        packedArray(content, { kind, bigEndian: false }, { shape, complex, columnMajor: fromMatlab }),
    };
  }

  /** Goes along the longest axis in whole chunks, so that each is unpacked once. */
  private *pieces({ name, shape, chunks }: Hdf5Dataset, elementSize: number): Generator<Piece> {
    const length = Math.max(...shape);
    const axis = shape.indexOf(length);
    const rows = elementCount(shape.slice(0, axis));
    const stride = elementCount(shape.slice(axis + 1)) * elementSize;
    const chunk = chunks?.[axis] ?? 1;
    const step = Math.min(
      Math.ceil(SLAB_BYTES / (rows * stride * chunk)) * chunk,
      Math.ceil(MAX_SLAB_BYTES / (rows * stride)),
    );
    for (let first = 0; first < length; first += step) {
      const taken = Math.min(step, length - first);
      const start = shape.map((_, i) => (i === axis ? first : 0));
      const slab = this.slab({ name, start, count: shape.map((size, i) => (i === axis ? taken : size)) });
      for (let row = 0; row < rows; row++) {
        const bytes = slab.subarray(row * taken * stride, (row + 1) * taken * stride);
        yield { position: (row * length + first) * stride, bytes };
      }
    }
  }

  private slab(request: Hdf5Slab): Uint8Array {
    this.port.postMessage(request);
    return this.reply() as Uint8Array;
  }

  private reply(): Hdf5Entry[] | Uint8Array {
    Atomics.wait(this.replied, 0, 0, REPLY_TIMEOUT_MS);
    Atomics.store(this.replied, 0, 0);
    const reply = receiveMessageOnPort(this.port)?.message as Hdf5Reply | undefined;
    if (reply && 'value' in reply) return reply.value;
    this.close();
    const fault = reply?.fault ?? `no answer came within ${REPLY_TIMEOUT_MS / 1000} s`;
    throw new InputError(`${this.path} cannot be read as MAT v7.3 (HDF5), and may be damaged: ${fault}.`);
  }
}
