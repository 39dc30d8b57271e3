import { resolve } from 'node:path';
import { loadLink } from '../formats/link-file.ts';
import { withAir } from '../formats/link-schema.ts';
import { InputError } from '../phy/input-error.ts';
import { productVersion } from '../phy/installation.ts';
import { instructionSet } from '../phy/kernels.ts';
import { type Link, buildLink } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import type { Log } from '../store/log.ts';
import type { Experiment, PointCounts, SourceSettings } from '../store/records.ts';
import type { RunWriter } from '../store/run-writer.ts';
import type { RunRequest, RunSettings } from './api.ts';
import { type Feed, openFeed } from './feed.ts';
import { checkLive } from './live-check.ts';
import { defaultReceivers, prepareReceivers } from './receiver-setup.ts';
import { checkRequest } from './request-check.ts';
import { scoringOf } from './summary.ts';

/** A run that has passed every check and is in the log. */
export interface PreparedRun {
  link: Link;
  experiment: Experiment;
  feed: Feed;
  writer: RunWriter;
  /** What has been counted already. */
  points: PointCounts[];
  warnings: string[];
}

export const SHARD_TARGET_WARNING =
  'Each shard stops on its own errors, so the shards may not add up to the unsharded run: --errors 0 makes them.';

export interface Preparation {
  threads?: number;
  lend?: RunSettings['lend'];
  signal: AbortSignal;
  onProgress: (task: string, fraction: number) => void;
}

export async function prepareNewRun(
  log: Log,
  request: RunRequest,
  options: Preparation,
): Promise<PreparedRun> {
  checkRequest(request);
  const { source: given, stop } = request;
  const content = typeof request.link === 'string' ? loadLink(request.link) : request.link;
  const link = buildLink(given.kind === 'live' ? withAir(content) : content);
  const source = given.kind === 'live' ? checkLive(given, stop) : withAbsolutePaths(given);
  const setting = { link: link.content, source, stop };
  // The source comes first: its faults are found at once, while receivers may take seconds to tune.
  const feed = await openFeed(setting, options.signal, options.lend);
  try {
    if (setting.source.kind === 'recording') setting.source.air = feed.capture?.settings;
    const experiment = { ...setting, receivers: await plansOf(link, request, options) };
    options.signal.throwIfAborted();
    const warnings = [...feed.warnings, ...warningsOf(experiment)];
    return { link, experiment, feed, writer: log.begin(experiment, instructionSet()), points: [], warnings };
  } catch (error) {
    feed.close();
    throw error;
  }
}

/** A simulation, checked and with its receivers' weights settled, for other machines to carry out. */
export async function planExperiment(request: RunRequest, options: Preparation): Promise<Experiment> {
  checkRequest(request);
  const { source, stop } = request;
  const link = buildLink(typeof request.link === 'string' ? loadLink(request.link) : request.link);
  return { link: link.content, source, stop, receivers: await plansOf(link, request, options) };
}

async function plansOf(link: Link, request: RunRequest, options: Preparation): Promise<ReceiverPlan[]> {
  const labels =
    request.receivers.length > 0 ? request.receivers : defaultReceivers(link, request.source.kind === 'live');
  const simulated = request.source.kind === 'simulator';
  return request.plans ?? prepareReceivers(link, labels, { ...options, simulated });
}

export async function prepareResumedRun(
  log: Log,
  run: number,
  { signal }: Preparation,
): Promise<PreparedRun> {
  const stored = log.read(run);
  const { experiment } = stored;
  if (experiment.source.kind !== 'simulator') {
    throw new InputError(`Run ${run} is not a simulation, so it cannot be resumed: replay it again.`);
  }
  const link = buildLink(experiment.link);
  const feed = await openFeed(experiment, signal);
  const then = `version ${stored.productVersion} on ${stored.instructionSet}`;
  const now = `version ${productVersion} on ${instructionSet()}`;
  const writer = log.reopen(run, instructionSet());
  // Only now can nobody else add to the counts.
  const { points, warnings } = log.read(run);
  if (then !== now && points.length > 0) {
    warnings.push(`Begun with ${then} and resumed with ${now}: counts may differ from an unbroken run's.`);
  }
  return { link, experiment, feed, writer, points, warnings };
}

function withAbsolutePaths(source: SourceSettings): SourceSettings {
  if (source.kind !== 'recording') return source;
  const { files, truth } = source;
  return { ...source, files: files.map((file) => resolve(file)), truth: truth && resolve(truth) };
}

function warningsOf({ receivers, source, stop }: Experiment): string[] {
  const warnings = receivers.flatMap((plan) => plan.warnings);
  if (scoringOf(source) === 'parity') {
    warnings.push('With no truth, a parity failure counts as an error, and undetected errors go unseen.');
  }
  if (source.kind === 'simulator' && source.shard && stop.errors !== undefined) {
    warnings.push(SHARD_TARGET_WARNING);
  }
  return warnings;
}
