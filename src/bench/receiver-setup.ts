import { basename } from 'node:path';
import { parseReceiverLabel } from '../formats/receiver-label.ts';
import { readWeightsFile } from '../formats/weights-file.ts';
import { channelModel } from '../phy/channels/table.ts';
import { InputError } from '../phy/input-error.ts';
import type { Link } from '../phy/link.ts';
import type { ReceiverPlan } from '../phy/receivers/receiver.ts';
import { RECEIVERS } from '../phy/receivers/table.ts';

export interface SetupOptions {
  simulated: boolean;
  threads?: number;
  signal?: AbortSignal;
  onProgress?: (task: string, fraction: number) => void;
}

/** The link's JCDD network, beside a turbo receiver that works on every link. */
export function defaultReceivers(link: Link): string[] {
  return [channelModel(link).sparse ? 'jcddnet-s' : 'jcddnet-g', 'mmse-icdd'];
}

export async function prepareReceivers(
  link: Link,
  labels: string[],
  options: SetupOptions,
): Promise<ReceiverPlan[]> {
  await Promise.resolve();
  return labels.map((label) => {
    const { weightsPath, ...choice } = parseReceiverLabel(label);
    const kind = RECEIVERS[choice.name];
    if (choice.knownChannel && !options.simulated)
      throw new InputError(`Receiver ${label}: channel=known works only in simulation.`);
    kind.check?.(link, choice.maxIterations);
    const plan = { label, ...choice, warnings: [] };
    if (!kind.weights) return plan;
    if (weightsPath)
      return { ...plan, weights: readWeightsFile(weightsPath), weightsNote: basename(weightsPath) };
    const [mu, alpha] = link.users[0].modulation === 'qpsk' ? [0.6, 11] : [0.2, 2.8];
    const layers = { mu: [mu], alpha: [alpha] };
    return {
      ...plan,
      weights: { format: 1, receiver: kind.weights.network, layers },
      weightsNote: 'untrained',
    };
  });
}
