import type { ErrorRate, PointResult, ReceiverResult, RunResult } from '../bench/results.ts';
import { dependenceCaveat } from '../figure/dependence.ts';
import type { SourceSettings } from '../store/records.ts';
import type { PointSetting } from '../store/sweep-records.ts';
import { SNR_DEFINITION } from '../store/runs.ts';
import { type Column, formatTable, printJson, printable } from './table.ts';

interface Row {
  point: PointResult;
  snrDb: number | null;
  name: string;
  rate: ErrorRate;
  /** Absent on a user's row. */
  cost?: ReceiverResult;
}

const NONE = '-';
const rate = (value: number | null): string => (value ? value.toExponential(2) : String(value ?? NONE));
const decimal = (value: number | null | undefined): string =>
  value === undefined ? '' : (value?.toFixed(1) ?? NONE);

const COLUMNS: Column<Row>[] = [
  { title: 'SNR dB', cell: ({ snrDb }) => (snrDb === null ? NONE : Number(snrDb.toFixed(3))) },
  { title: 'Receiver', cell: (row) => row.name, text: true },
  { title: 'Blocks', cell: (row) => row.rate.blocks },
  { title: 'Errors', cell: (row) => row.rate.blockErrors },
  { title: 'Undetected', cell: (row) => row.rate.undetectedErrors ?? NONE },
  { title: 'BLER', cell: (row) => rate(row.rate.bler) },
  { title: '95% interval', cell: (row) => row.rate.blerInterval.map(rate).join(' to ') },
  { title: 'Iterations', cell: (row) => decimal(row.cost?.meanIterations) },
  { title: 'Mean µs', cell: (row) => decimal(row.cost?.meanMicros) },
  { title: 'p99 µs', cell: (row) => decimal(row.cost?.p99Micros) },
];

/** Of a sweep: the setting as read back, or in brackets as asked where the instrument cannot tell. */
function settingColumn({ quantity, unit }: PointSetting): Column<Row> {
  return {
    title: `${quantity[0].toUpperCase()}${quantity.slice(1).replace('-', ' ')} ${unit}`,
    cell: ({ point: { setting } }) => setting?.readBack ?? `(${setting?.asked})`,
  };
}

function rowsOf(point: PointResult): Row[] {
  const { snrDb, results } = point;
  return results.flatMap((result) => [
    { point, snrDb, name: result.receiver, rate: result, cost: result },
    ...(result.users.length > 1 ? result.users : []).map((rate, user) => ({
      point,
      snrDb,
      name: `  user ${user}`,
      rate,
    })),
  ]);
}

export function formatResult(
  { run, status, scoring, points, receivers }: RunResult,
  source: SourceSettings['kind'] = 'simulator',
): string {
  const total = (key: 'blocksMissed' | 'blocksLost'): number =>
    points.reduce((sum, point) => sum + point[key], 0);
  const notes = receivers.flatMap(({ receiver, weightsNote }) =>
    weightsNote ? [printable(`Weights of ${receiver}: ${weightsNote}`)] : [],
  );
  notes.push(`${SNR_DEFINITION}.`);
  const dependence = dependenceCaveat(source === 'simulator', points.at(0)?.results[0].users.length ?? 1);
  if (dependence) notes.push(dependence);
  if (scoring === 'parity') notes.push('No truth was given: errors are parity failures.');
  if (total('blocksMissed') + total('blocksLost') > 0) {
    notes.push(
      `Blocks missed: ${total('blocksMissed')}. Blocks lost, and not counted: ${total('blocksLost')}.`,
    );
  }
  const setting = points.at(0)?.setting;
  const columns = setting ? [settingColumn(setting), ...COLUMNS] : COLUMNS;
  return [formatTable(columns, points.flatMap(rowsOf)), '', ...notes, `Run ${run}: ${status}.`].join('\n');
}

export function printResult(result: RunResult, json = false, source?: SourceSettings['kind']): void {
  if (json) printJson(result);
  else console.log(formatResult(result, source));
}
