import { parseReceiverLabel } from '../formats/receiver-label.ts';
import { channelModel } from '../phy/channels/table.ts';
import { InputError } from '../phy/input-error.ts';
import type { Link } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import { RECEIVERS } from '../phy/receivers/table.ts';
import type { Network } from '../phy/receivers/weights.ts';
import { type WeightsChoice, givenWeights, weightsForLink } from './weights-choice.ts';

export interface SetupOptions {
  simulated: boolean;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (task: string, fraction: number) => void;
}

export const networkFor = (link: Link): Network => (channelModel(link).sparse ? 'jcddnet-s' : 'jcddnet-g');

/**
 * The paper's network for the link, beside a turbo receiver and our own, which both work on every link. In real time
 * ours is held to about the worst case of the turbo receiver, so that a fade does not make the run fall behind.
 */
export function defaultReceivers(link: Link, realTime: boolean): string[] {
  return [networkFor(link), 'mmse-icdd', realTime ? 'jcdd-mp,attempts=5' : 'jcdd-mp'];
}

/** Turns labels into plans. A network with no weights for the link has its penalties tuned, which takes seconds. */
export async function prepareReceivers(
  link: Link,
  labels: string[],
  options: SetupOptions,
): Promise<ReceiverPlan[]> {
  // Every fault is found before any tuning begins.
  const plans = labels.map((label) => checkedPlan(link, label, options.simulated));
  const chosen = new Map<Network, WeightsChoice>();
  for (const plan of plans) {
    const wanted = RECEIVERS[plan.name].weights;
    if (!wanted || plan.weights) continue;
    const choice = chosen.get(wanted.network) ?? (await weightsForLink(link, wanted.network, options));
    // Its warnings are given once.
    chosen.set(wanted.network, { ...choice, warnings: [] });
    Object.assign(plan, withWeights(choice, wanted.form === 'constant'));
  }
  return plans;
}

function checkedPlan(link: Link, label: string, simulated: boolean): ReceiverPlan {
  const { weightsPath, ...choice } = parseReceiverLabel(label);
  const kind = RECEIVERS[choice.name];
  const plan = { label, ...choice, warnings: [] };
  try {
    if (choice.knownChannel && !simulated) throw new InputError('channel=known works only in simulation.');
    kind.check?.(link, choice.maxIterations);
    if (!kind.weights || !weightsPath) return plan;
    const given = givenWeights(link, kind.weights.network, weightsPath);
    return { ...plan, ...withWeights(given, kind.weights.form === 'constant') };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Receiver ${choice.name}: ${error.message}`) : error;
  }
}

function withWeights({ weights, origin, warnings }: WeightsChoice, constant: boolean): Partial<ReceiverPlan> {
  const method = weights.trainedFor?.method;
  const state = constant ? 'constant penalties' : method === 'tuned' ? 'tuned but untrained' : method;
  return { weights, warnings, weightsNote: state ? `${state} (${origin})` : origin };
}
