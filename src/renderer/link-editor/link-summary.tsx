import type { JSX } from 'preact';
import type { LinkFigures } from '../../bench/desk/link-editor.ts';
import { formatCount, formatFixed, formatShort } from '../format.ts';

const percent = (share: number): string => `${formatFixed(100 * share, 1)}%`;

/** What follows from the settings. */
export function LinkSummary({
  users,
  pilotSlots,
  dataSlots,
  ebN0OffsetDb,
  burstShare,
}: LinkFigures): JSX.Element {
  const slots = pilotSlots + dataSlots;
  const infoBits = users.reduce((sum, user) => sum + user.infoBits, 0);
  const rows = [
    ['Block length', `${formatCount(slots)} slots`],
    ['Pilot overhead', percent(pilotSlots / slots)],
    ['Streams', String(users.reduce((sum, user) => sum + user.streams, 0))],
    ...users.flatMap(({ sentBits, infoBits }, user) => [
      [
        users.length > 1 ? `Bits of user ${user + 1}` : 'Bits',
        `${formatCount(infoBits)} in ${formatCount(sentBits)}`,
      ],
      [users.length > 1 ? `Rate of user ${user + 1}` : 'Code rate', formatFixed(infoBits / sentBits, 3)],
    ]),
    ['Net bits a slot', formatShort(infoBits / slots)],
    ['Eb/N0', `SNR ${ebN0OffsetDb < 0 ? '−' : '+'} ${formatFixed(Math.abs(ebN0OffsetDb), 2)} dB`],
    ...(burstShare ? [['Preamble, guard', percent(1 - burstShare)]] : []),
  ];
  return (
    <>
      <div class="slot-bar" aria-hidden="true">
        <span style={{ flexGrow: pilotSlots }} />
        <span style={{ flexGrow: dataSlots }} />
      </div>
      <p class="footnote">{`${formatCount(pilotSlots)} pilot slots, then ${formatCount(dataSlots)} of data`}</p>
      <dl class="facts">
        {rows.map(([name, value]) => (
          <>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </>
        ))}
      </dl>
    </>
  );
}
