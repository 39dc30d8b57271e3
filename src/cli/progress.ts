import { SingleBar } from 'cli-progress';
import type { Run, Snapshot } from '../bench/api.ts';
import { printWarning, printable } from './table.ts';

const POLL_MS = 200;
/** Short work shows no bar, and a log file gets a line only now and then. */
const QUIET_MS = { terminal: 600, file: 5000 };
const FILE_INTERVAL_MS = 30_000;

function describe({ task, points, pointCount, blocksPerSecond }: Snapshot): string {
  const point = points.at(-1);
  if (!point) return task?.name ?? 'Preparing';
  const errors = point.results.map((result) => result.blockErrors).join('/');
  const place = pointCount > 1 ? ` (${points.length} of ${pointCount})` : '';
  const snr = point.snrDb === null ? '' : `${Number(point.snrDb.toFixed(2))} dB${place}: `;
  return `${snr}${point.results[0].blocks} blocks, ${errors} errors, ${Math.round(blocksPerSecond)} blocks/s`;
}

/** Shows a run's progress and warnings on standard error, until the returned function is called. */
export function showProgress(run: Run): () => void {
  const bar = new SingleBar({
    format: '{bar} {percentage}% {text}',
    barsize: 20,
    clearOnComplete: true,
    noTTYOutput: true,
    notTTYSchedule: FILE_INTERVAL_MS,
  });
  const barFrom = performance.now() + (process.stderr.isTTY ? QUIET_MS.terminal : QUIET_MS.file);
  let warned = 0;

  const update = (last: boolean): void => {
    const snapshot = run.snapshot();
    if (last || snapshot.warnings.length > warned) bar.stop();
    snapshot.warnings.slice(warned).forEach(printWarning);
    warned = snapshot.warnings.length;
    if (last || performance.now() < barFrom) return;
    const fraction = snapshot.progress ?? snapshot.task?.fraction ?? 0;
    const payload = { text: printable(describe(snapshot)) };
    if (bar.isActive) bar.update(fraction, payload);
    else bar.start(1, fraction, payload);
  };
  const timer = setInterval(() => update(false), POLL_MS);
  return () => {
    clearInterval(timer);
    update(true);
  };
}
