/** Small enough to train in a second or two. */
export const SMALL_LINK = {
  format: 1,
  rxAntennas: 5,
  users: [{ txAntennas: 2, modulation: 'qpsk', code: 'peg-144' }],
  pilotSlots: 2,
  channel: { model: 'iid' },
};
