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
} as const;
