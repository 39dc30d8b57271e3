import { Code } from './codes/code.ts';
import type { ParityMatrix } from './codes/parity-matrix.ts';
import { InputError } from './input-error.ts';
import { LIMITS } from './limits.ts';
import type { ArraySize, LinkSettings, ModulationName, UserSettings } from './link-settings.ts';
import { Matrix } from './matrix.ts';
import { BITS_PER_SYMBOL } from './modulation.ts';

/** A link with all that it refers to, as plain data: what the log stores and threads receive. */
export interface LinkContent {
  /** The preset's name or the file's path, as the user gave it. */
  name: string;
  settings: LinkSettings;
  /** One per user. */
  codes: ParityMatrix[];
  /** For the `measured` model: complex [count][rxAntennas][txAntennas], at the file's own scale. */
  measuredChannels?: Float32Array;
}

export interface User {
  txAntennas: number;
  streams: number;
  modulation: ModulationName;
  code: Code;
  /** The codeword positions of the information bits in use. */
  infoPositions: Int32Array;
  /** The codeword positions that are sent, in order. */
  sentPositions: Int32Array;
  /** [txAntennas × streams]; the identity where the link gives none. */
  precoder: Matrix;
  /** Where this user starts among the streams and codeword bits of all users. */
  firstStream: number;
  firstBit: number;
}

/** A link that adds up, with everything derived from it. Totals are over all users. */
export interface Link {
  content: LinkContent;
  users: User[];
  rxAntennas: number;
  txAntennas: number;
  streams: number;
  /** Codeword bits, users side by side, unsent ones included. */
  bits: number;
  pilotSlots: number;
  dataSlots: number;
  /** Pilot and data slots. A block is complex [slots][rxAntennas]. */
  slots: number;
  /** [txAntennas × pilotSlots] */
  pilots: Matrix;
  /** [txAntennas × streams], block diagonal. */
  precoder: Matrix;
  precoded: boolean;
  rxArray: ArraySize;
  /** The separate transmit arrays, in antenna order: one per user, unless one spans all users. */
  txArrays: ArraySize[];
}

/** Checks that the link's parts fit together; throws an InputError that says what to change. */
export function buildLink(content: LinkContent): Link {
  const { rxAntennas, pilotSlots } = content.settings;
  const txAntennas = content.settings.users.reduce((sum, user) => sum + user.txAntennas, 0);
  if (txAntennas > LIMITS.txAntennas) {
    throw new InputError(
      `The users have ${txAntennas} transmit antennas; the limit is ${LIMITS.txAntennas}.`,
    );
  }
  if (pilotSlots < txAntennas) {
    throw new InputError(
      `${pilotSlots} pilot slots cannot tell ${txAntennas} transmit antennas apart: ` +
        `set pilotSlots to ${txAntennas} or more.`,
    );
  }

  const users: User[] = [];
  let streams = 0;
  let bits = 0;
  content.settings.users.forEach((settings, index) => {
    const user = buildUser(settings, content.codes[index], `users[${index}]`);
    users.push({ ...user, firstStream: streams, firstBit: bits });
    streams += user.streams;
    bits += user.code.n;
  });
  const dataSlots = commonDataSlots(users);

  return {
    content,
    users,
    rxAntennas,
    txAntennas,
    streams,
    bits,
    pilotSlots,
    dataSlots,
    slots: pilotSlots + dataSlots,
    pilots: Matrix.from(txAntennas, pilotSlots, (antenna, slot) => {
      const angle = (-2 * Math.PI * antenna * slot) / pilotSlots;
      return [Math.cos(angle), Math.sin(angle)];
    }),
    precoder: Matrix.blockDiagonal(users.map((user) => user.precoder)),
    precoded: content.settings.users.some((user) => user.precoder),
    rxArray: receiveArray(content.settings),
    txArrays: transmitArrays(content.settings, txAntennas),
  };
}

/** Noise variance per complex sample at an SNR in dB. */
export function noiseVarianceAt(link: Link, snrDb: number): number {
  return link.streams * 10 ** (-snrDb / 10);
}

function buildUser(
  settings: UserSettings,
  matrix: ParityMatrix,
  place: string,
): Omit<User, 'firstStream' | 'firstBit'> {
  const code = new Code(matrix);
  if (code.k === 0) throw new InputError(`${place}: code ${settings.code} has no information bits.`);
  const { infoBits = code.k, punctured = 0 } = settings;
  if (infoBits > code.k) {
    throw new InputError(
      `${place}: infoBits is ${infoBits}, but code ${settings.code} has dimension ${code.k}: ` +
        `set it to ${code.k} or less.`,
    );
  }
  const unsent = new Set(matrix.unsent);
  const sentPositions = Int32Array.from({ length: code.n }, (_, i) => i).filter(
    (i) => i >= punctured && !unsent.has(i),
  );
  if (sentPositions.length < infoBits) {
    throw new InputError(
      `${place}: only ${sentPositions.length} of ${code.n} bits are sent, fewer than the ` +
        `${infoBits} information bits: lower punctured or infoBits.`,
    );
  }
  const precoder = buildPrecoder(settings, place);
  return {
    txAntennas: settings.txAntennas,
    streams: precoder.columns,
    modulation: settings.modulation,
    code,
    infoPositions: code.infoPositions.slice(0, infoBits),
    sentPositions,
    precoder,
  };
}

function buildPrecoder({ precoder: rows, txAntennas }: UserSettings, place: string): Matrix {
  if (!rows) return Matrix.identity(txAntennas);
  const streams = rows.at(0)?.length ?? 0;
  if (rows.length !== txAntennas || streams === 0 || rows.some((row) => row.length !== streams)) {
    throw new InputError(
      `${place}: precoder needs ${txAntennas} rows, one per antenna, each with one [re, im] per stream.`,
    );
  }
  if (streams > txAntennas) {
    throw new InputError(`${place}: precoder has ${streams} streams, more than the ${txAntennas} antennas.`);
  }
  const precoder = Matrix.from(txAntennas, streams, (i, j) => rows[i][j]);
  for (let stream = 0; stream < streams; stream++) {
    if (precoder.sliceColumns(stream, stream + 1).energy() === 0) {
      throw new InputError(`${place}: precoder sends nothing for stream ${stream}: its column is all zero.`);
    }
  }
  return precoder;
}

function commonDataSlots(users: User[]): number {
  const slots = users.map(({ sentPositions, streams, modulation }, index) => {
    const perSlot = streams * BITS_PER_SYMBOL[modulation];
    const spare = sentPositions.length % perSlot;
    if (spare !== 0) {
      throw new InputError(
        `users[${index}]: ${sentPositions.length} sent bits do not fill whole slots of ${perSlot} bits ` +
          `(${streams} × ${modulation}): puncture ${spare} more, or change the code, modulation or antennas.`,
      );
    }
    return sentPositions.length / perSlot;
  });
  if (slots.some((count) => count !== slots[0])) {
    throw new InputError(
      `The users fill different numbers of data slots (${slots.join(', ')}): ` +
        'choose codes, modulations and antennas that fill the same number.',
    );
  }
  return slots[0];
}

function receiveArray({ arrays, rxAntennas }: LinkSettings): ArraySize {
  const [y, z] = arrays?.rx ?? [rxAntennas, 1];
  if (y * z !== rxAntennas) {
    throw new InputError(`arrays.rx is ${y}×${z}, but rxAntennas is ${rxAntennas}: make them agree.`);
  }
  return [y, z];
}

function transmitArrays({ arrays, users }: LinkSettings, txAntennas: number): ArraySize[] {
  const size = arrays?.tx;
  if (!size) return users.map((user) => [user.txAntennas, 1]);
  const [y, z] = size;
  if (users.every((user) => user.txAntennas === y * z)) return users.map(() => size);
  if (y * z === txAntennas) return [size];
  const counts = users.map((user) => user.txAntennas).join(', ');
  throw new InputError(`arrays.tx is ${y}×${z}, but txAntennas is ${counts}: make them agree.`);
}
