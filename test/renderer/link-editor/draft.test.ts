import { expect, it } from 'vitest';
import { listPresets, loadLink } from '../../../src/formats/link-file.ts';
import { draftOf, settingsOf, withUsers } from '../../../src/renderer/link-editor/draft.ts';

const draft = draftOf(loadLink('iid-qpsk').settings);
const typed = (fields: Record<string, string>) =>
  settingsOf({ ...draft, fields: { ...draft.fields, ...fields } });

it('gives every preset back as it was', () => {
  for (const { name } of listPresets()) {
    const { settings } = loadLink(name);
    expect(settingsOf(draftOf(settings))).toEqual(settings);
  }
});

it('reads precoders and arrays as engineers write them, and passes on what is no number', () => {
  expect(
    typed({ 'users[0].precoder': '[1, -j; 0.5+1e-1i −2j; x 1-J]', 'arrays.rx': '4 x 2', pilotSlots: '4,5' }),
  ).toMatchObject({
    users: [
      {
        precoder: [
          [
            [1, 0],
            [0, -1],
          ],
          [
            [0.5, 0.1],
            [0, -2],
          ],
          ['x', [1, -1]],
        ],
      },
    ],
    arrays: { rx: [4, 2] },
    pilotSlots: '4,5',
  });
});

it('removes the user that is named', () => {
  const two = withUsers(draft, [0, 0]);
  two.fields['users[1].code'] = 'peg-144';
  expect(settingsOf(withUsers(two, [1]))).toMatchObject({ users: [{ code: 'peg-144', txAntennas: 4 }] });
});
