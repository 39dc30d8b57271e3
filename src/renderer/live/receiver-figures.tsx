import type { JSX } from 'preact';
import type { ErrorRate } from '../../bench/results.ts';
import { topic, useTopic } from '../desk/topics.ts';
import { formatCount, formatFixed, formatMicros, formatRate, NONE } from '../format.ts';

/** With no error yet, all that is known is the interval's upper end. */
function blerText(rate: ErrorRate | undefined): string {
  if (!rate || rate.bler === null) return NONE;
  return rate.blockErrors === 0 ? `< ${formatRate(rate.blerInterval[1])}` : formatRate(rate.bler);
}

const intervalText = (rate: ErrorRate | undefined): string =>
  rate?.blocks ? rate.blerInterval.map(formatRate).join(' – ') : NONE;

const countsText = (rate: ErrorRate | undefined): string =>
  rate ? `${formatCount(rate.blockErrors)} / ${formatCount(rate.blocks)}` : NONE;

function evmText(perStream: number[], solo: number | undefined): string {
  const shown = perStream.filter((_, stream) => solo === undefined || stream === solo);
  const rms = Math.hypot(...shown) / Math.sqrt(shown.length);
  return Number.isFinite(rms) ? `${formatFixed(100 * rms, 1)}%` : NONE;
}

function Figure(props: { name: string; value: string; hint: string; class?: string }): JSX.Element {
  return (
    <div class={props.class} title={props.hint}>
      <dt>{props.name}</dt>
      <dd>{props.value}</dd>
    </div>
  );
}

export function ReceiverFigures({
  index,
  users,
  solo,
}: {
  index: number;
  users: number;
  solo?: number;
}): JSX.Element {
  const { points, scoring } = useTopic('live');
  const result = points.at(-1)?.results.at(index);
  // Read, not followed: the digits keep to the pace of the other figures.
  const view = topic('pictures').value.at(index);
  const iterations = result?.meanIterations ?? null;
  const byParity = scoring === 'parity';

  return (
    <div class="figures">
      <dl class="errors">
        <Figure
          class="bler"
          name={byParity ? 'BLER, by parity' : 'BLER'}
          value={blerText(result)}
          hint={
            byParity
              ? 'With no truth, a parity failure counts as an error'
              : 'The share of blocks with a wrong information bit'
          }
        />
        <Figure class="bare" name="95%" value={intervalText(result)} hint="Clopper-Pearson interval at 95%" />
        <Figure class="bare counts" name="Errors" value={countsText(result)} hint="Block errors / blocks" />
        {users > 1 &&
          Array.from({ length: users }, (_, user) => {
            const rate = result?.users.at(user);
            return (
              <div
                key={user}
                class="user"
                title={`${countsText(rate)} in error; 95% interval ${intervalText(rate)}`}
              >
                <dt>{`User ${user + 1}`}</dt>
                <dd>{blerText(rate)}</dd>
                <dd class="spare muted">{countsText(rate)}</dd>
              </div>
            );
          })}
      </dl>
      <dl class="costs">
        <Figure
          name={solo === undefined ? 'EVM' : `EVM ${solo + 1}`}
          value={evmText(view?.evm ?? [], solo)}
          hint={`Rms, of the symbols shown, against ${view?.evmReference === 'decisions' ? 'the receiver’s own decisions' : 'those sent'}`}
        />
        <Figure
          class="minor"
          name="Iterations"
          value={iterations === null ? NONE : formatFixed(iterations, 1)}
          hint="Mean layers, or rounds of detection and decoding"
        />
        <Figure
          class="latency"
          name="Latency"
          value={formatMicros(result?.meanMicros)}
          hint="The receiver’s own mean time for a block, on one thread"
        />
        <Figure
          class="minor"
          name="99th pct"
          value={formatMicros(result?.p99Micros)}
          hint="The latency that 99% of blocks stay within"
        />
        <Figure
          class="spare"
          name="Undetected"
          value={typeof result?.undetectedErrors === 'number' ? formatCount(result.undetectedErrors) : NONE}
          hint="Blocks in error that pass parity"
        />
      </dl>
    </div>
  );
}
