import { rename, writeFile } from 'node:fs/promises';
import { SingleBar } from 'cli-progress';
import type { Run, Snapshot } from '../bench/api.ts';
import type { ShardProgress } from '../bench/shards/sweep-folder.ts';
import { printable } from './table.ts';

const POLL_MS = 200;
const REPORT_MS = 1000;
/** Short work shows no bar, and a log file gets a line only now and then. */
const QUIET_MS = { terminal: 600, file: 5000 };
const FILE_INTERVAL_MS = 30_000;

function describe({ task, points, pointCount, blocksPerSecond }: Snapshot): string {
  const point = points.at(-1);
  if (!point || task) return task?.name ?? 'Preparing';
  if (point.radio && point.air?.lock !== 'locked' && point.results[0].blocks === 0)
    return 'Searching for bursts';
  const errors = point.results.map((result) => result.blockErrors).join('/');
  const place = pointCount > 1 ? ` (${points.length} of ${pointCount})` : '';
  const value = point.setting?.asked ?? point.snrDb;
  const snr = value === null ? '' : `${Number(value.toFixed(2))} ${point.setting?.unit ?? 'dB'}${place}: `;
  return `${snr}${point.results[0].blocks} blocks, ${errors} errors, ${Math.round(blocksPerSecond)} blocks/s`;
}

/** A progress bar on standard error, with room for messages above it. */
export class ProgressLine {
  private readonly bar = new SingleBar({
    format: '{bar} {percentage}% {text}',
    barsize: 20,
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: FILE_INTERVAL_MS,
  });
  private readonly showFrom = performance.now() + (process.stderr.isTTY ? QUIET_MS.terminal : QUIET_MS.file);

  show(fraction: number, text: string): void {
    if (performance.now() < this.showFrom) return;
    const payload = { text: printable(text) };
    if (this.bar.isActive) this.bar.update(fraction, payload);
    else this.bar.start(1, fraction, payload);
  }

  say(message: string): void {
    this.close();
    console.error(printable(message));
  }

  close(): void {
    this.bar.stop();
  }
}

/** Shows a run's progress and warnings on standard error, until the returned function is called. */
export function showProgress(run: Run): () => void {
  const line = new ProgressLine();
  let warned = 0;
  const warn = ({ warnings }: Snapshot): void => {
    for (const warning of warnings.slice(warned)) line.say(`Warning: ${warning}`);
    warned = warnings.length;
  };
  const timer = setInterval(() => {
    const snapshot = run.snapshot();
    warn(snapshot);
    // A file is not told that nothing has happened yet.
    if (!process.stderr.isTTY && !snapshot.task && snapshot.points.length === 0) return;
    line.show(snapshot.progress ?? snapshot.task?.fraction ?? 0, describe(snapshot));
  }, POLL_MS);
  return () => {
    clearInterval(timer);
    line.close();
    warn(run.snapshot());
  };
}

/** Keeps a file up to date with a run's progress, for a watcher on another machine. */
export function reportProgress(run: Run, path: string): Run {
  const timer = setInterval(() => {
    const { points, pointCount, progress = 0 } = run.snapshot();
    if (points.length === 0) return;
    const report: ShardProgress = {
      fraction: (points.length - 1 + progress) / pointCount,
      blocks: points.reduce((sum, { results }) => sum + results[0].blocks, 0),
    };
    // The run matters more than the report, so a failure is let pass.
    writeFile(`${path}.new`, JSON.stringify(report))
      .then(() => rename(`${path}.new`, path))
      .catch(() => undefined);
  }, REPORT_MS);
  void run.result.catch(() => undefined).then(() => clearInterval(timer));
  return run;
}
