import { beamBases } from '../phy/beamspace.ts';
import type { Link } from '../phy/link.ts';
import { Matrix } from '../phy/matrix.ts';
import type { BlockBatch, Inspection } from '../phy/receivers/receiver.ts';
import { BlockModulator } from '../phy/transmit.ts';
import type { ReceiverView } from './api.ts';

const SYMBOLS_PER_STREAM = 512;
const FLOOR_DB = -120;

export function transmissionsInView(link: Link): number {
  return Math.ceil(SYMBOLS_PER_STREAM / link.dataSlots);
}

/** What one receiver made of one transmission. */
export interface Glimpse {
  block: number;
  /** [streams × dataSlots] */
  symbols: Matrix;
  /** Per stream, the summed squared error of `symbols`. */
  squaredErrors: number[];
  evmReference: ReceiverView['evmReference'];
  channel: Matrix;
}

/** Unbiased LMMSE: each stream is divided by its own gain, so that symbols centre on the constellation. */
function equalise(channel: Matrix, received: Matrix, noiseVariance: number): Matrix {
  const gram = channel.adjoint().times(channel);
  const inverse = gram.plusDiagonal(noiseVariance).inverse();
  const gains = inverse.times(gram);
  const biased = inverse.times(channel.adjoint().times(received));
  return Matrix.from(biased.rows, biased.columns, (stream, slot) => {
    const gain = gains.re(stream, stream);
    return gain > 0 ? [biased.re(stream, slot) / gain, biased.im(stream, slot) / gain] : [0, 0];
  });
}

function withoutPhases(channel: Matrix, phases: number[]): Matrix {
  const turns = Matrix.from(channel.rows, channel.rows, (i, j) =>
    i === j ? [Math.cos(phases[i]), -Math.sin(phases[i])] : [0, 0],
  );
  return turns.times(channel);
}

export class ViewMaker {
  private readonly link: Link;
  private readonly modulator: BlockModulator;
  private readonly bases: { rx: Matrix; tx: Matrix };

  constructor(link: Link) {
    this.link = link;
    this.modulator = new BlockModulator(link);
    const { rx, tx } = beamBases(link);
    this.bases = { rx: rx.adjoint(), tx };
  }

  /** `batch` holds one transmission, and `truth` its codewords if they are known. */
  glimpse(block: number, batch: BlockBatch, { channel, softBits }: Inspection, truth?: Uint8Array): Glimpse {
    const { link } = this;
    const data = batch.samples.subarray(2 * link.pilotSlots * link.rxAntennas);
    const received = new Matrix(link.dataSlots, link.rxAntennas, data).transpose();
    const symbols = equalise(channel.times(link.precoder), received, batch.noiseVariances[0]);
    this.modulator.modulate(
      truth ?? Uint8Array.from(softBits[softBits.length - 1], (bit) => Number(bit >= 0.5)),
    );
    const errors = symbols
      .transpose()
      .plus(new Matrix(link.dataSlots, link.streams, this.modulator.data), -1);
    const squaredErrors = Array.from({ length: link.streams }, (_, k) =>
      errors.sliceColumns(k, k + 1).energy(),
    );
    return { block, symbols, squaredErrors, evmReference: truth ? 'truth' : 'decisions', channel };
  }

  /** Of one glimpse or more, oldest first. `phases` are the receive antennas' own, in radians. */
  view(glimpses: Glimpse[], phases?: number[]): ReceiverView {
    const { streams, dataSlots } = this.link;
    const { block, evmReference, channel } = glimpses[glimpses.length - 1];
    const symbols = Array.from({ length: streams }, (_, stream) => {
      const values = new Float32Array(2 * dataSlots * glimpses.length);
      glimpses.forEach((glimpse, index) => {
        const row = glimpse.symbols.values.subarray(2 * dataSlots * stream, 2 * dataSlots * (stream + 1));
        values.set(row, 2 * dataSlots * index);
      });
      return values;
    });
    const evm = symbols.map((_, stream) => {
      const sum = glimpses.reduce((total, { squaredErrors }) => total + squaredErrors[stream], 0);
      return Math.sqrt(sum / (dataSlots * glimpses.length));
    });
    const beams = this.bases.rx
      .times(phases ? withoutPhases(channel, phases) : channel)
      .times(this.bases.tx).values;
    const beamspaceDb = Float32Array.from({ length: beams.length / 2 }, (_, i) =>
      Math.max(FLOOR_DB, 10 * Math.log10(beams[2 * i] ** 2 + beams[2 * i + 1] ** 2)),
    );
    return { symbols, evm, evmReference, beamspaceDb, block };
  }
}
