import type { Database } from 'better-sqlite3';
import { productVersion } from '../phy/installation.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { Weights } from '../phy/receivers/weights.ts';
import { Contents } from './contents.ts';
import { readPoints } from './counts.ts';
import type { Experiment, RunSummary, SourceSettings, StopRule, StoredRun } from './records.ts';

export const SNR_DEFINITION =
  'Noise variance per complex sample = (streams of all users) * 10^(-SNR/10), with symbols of unit power';

export function insertRun(db: Database, experiment: Experiment, instructionSet: string): number {
  const contents = new Contents(db);
  const { lastInsertRowid } = db
    .prepare(
      `INSERT INTO runs (status, started_at, updated_at, link_name, link, source, stop, product_version,
         instruction_set, snr_definition)
       VALUES ('running', :now, :now, :name, :link, :source, :stop, :productVersion, :instructionSet, :snr)`,
    )
    .run({
      now: new Date().toISOString(),
      name: experiment.link.name,
      link: contents.putLink(experiment.link),
      source: JSON.stringify(experiment.source),
      stop: JSON.stringify(experiment.stop),
      productVersion,
      instructionSet,
      snr: SNR_DEFINITION,
    });
  const insert = db.prepare(
    'INSERT INTO receivers (run, receiver, label, plan, weights) VALUES (?, ?, ?, ?, ?)',
  );
  experiment.receivers.forEach(({ label, weights, ...plan }, index) => {
    insert.run(
      lastInsertRowid,
      index,
      label,
      JSON.stringify(plan),
      weights ? contents.putJson(weights) : null,
    );
  });
  return Number(lastInsertRowid);
}

type SummaryRow = Omit<RunSummary, 'source' | 'receivers' | 'blockErrors'> &
  Record<'source' | 'receivers' | 'blockErrors', string>;

const SUMMARIES = `
  SELECT id AS run, status, started_at AS startedAt, updated_at AS updatedAt, link_name AS link, source,
    json_group_array(label ORDER BY receiver) AS receivers, max(total_blocks) AS blocks,
    json_group_array(total_block_errors ORDER BY receiver) AS blockErrors, message, note
  FROM runs JOIN receivers ON run = id AND deleted_at IS NULL`;

function summaryOf(row: SummaryRow): RunSummary {
  return {
    ...row,
    source: JSON.parse(row.source) as SourceSettings,
    receivers: JSON.parse(row.receivers) as string[],
    blockErrors: JSON.parse(row.blockErrors) as number[],
  };
}

export function listRuns(db: Database, limit = -1): RunSummary[] {
  return db
    .prepare<[number], SummaryRow>(`${SUMMARIES} GROUP BY id ORDER BY id DESC LIMIT ?`)
    .all(limit)
    .map(summaryOf);
}

type DetailRow = Record<'link' | 'stop' | 'warnings' | 'productVersion' | 'instructionSet', string>;

export function readRun(db: Database, run: number): StoredRun | undefined {
  const row = db.prepare<[number], SummaryRow>(`${SUMMARIES} WHERE id = ? GROUP BY id`).get(run);
  const details = db
    .prepare<[number], DetailRow>(
      `SELECT link, stop, warnings, product_version AS productVersion, instruction_set AS instructionSet
       FROM runs WHERE id = ?`,
    )
    .get(run);
  if (!row || !details) return undefined;
  const summary = summaryOf(row);
  const contents = new Contents(db);
  const receivers = db
    .prepare<[number], { label: string; plan: string; weights: string | null }>(
      'SELECT label, plan, weights FROM receivers WHERE run = ? ORDER BY receiver',
    )
    .all(run)
    .map(({ label, plan, weights }) => ({
      ...(JSON.parse(plan) as ReceiverPlan),
      label,
      ...(weights && { weights: contents.getJson(weights) as Weights }),
    }));
  return {
    ...summary,
    experiment: {
      link: contents.getLink(details.link, summary.link),
      receivers,
      source: summary.source,
      stop: JSON.parse(details.stop) as StopRule,
    },
    points: readPoints(db, run),
    warnings: JSON.parse(details.warnings) as string[],
    productVersion: details.productVersion,
    instructionSet: details.instructionSet,
  };
}
