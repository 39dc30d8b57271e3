/** Bounds on a link, well above real use. They are checked before anything is allocated. */
export const LIMITS = {
  rxAntennas: 256,
  /** Of all users together. */
  txAntennas: 32,
  pilotSlots: 1024,
  codeLength: 32768,
  checkDegree: 100,
  layers: 10_000,
  rounds: 1000,
  attempts: 1000,
} as const;

const MIB = 2 ** 20;

/** Bounds on files, likewise. Sizes are in bytes. */
export const FILE_LIMITS = {
  /** Links, weights, codes, profiles and SigMF metadata. */
  textSize: 32 * MIB,
  nesting: 64,
  /** Values in an array that is loaded whole, such as measured channels. */
  arrayValues: 2 ** 25,
  /** Members of an archive, and variables of a MAT file. */
  members: 10_000,
  /** Of one compressed file. */
  unpackedSize: 64 * 1024 * MIB,
} as const;
