import { createHash } from 'node:crypto';
import type { LinkContent } from '../../phy/link.ts';
import { layersFor } from '../../phy/receivers/jcdd.ts';
import type { ReceiverPlan } from '../../phy/receivers/receiver.ts';
import { RECEIVERS } from '../../phy/receivers/table.ts';
import type { Layers } from '../../phy/receivers/weights.ts';
import type { SimulatorSettings, StoredRun } from '../../store/records.ts';

/** By the name that a message gives it, each thing that the shards of one experiment have in common. */
export type Identity = Record<string, string>;

const digest = (content: string | NodeJS.ArrayBufferView): string =>
  `content ${createHash('sha256').update(content).digest('hex').slice(0, 16)}`;

/** Machines may keep the same code or channels under different paths. */
const LABELS = ['description', 'code', 'file', 'variable'];

function linkIdentity({ settings, codes, measuredChannels }: LinkContent): Identity {
  return {
    link: digest(
      JSON.stringify(settings, (key, value: unknown) => (LABELS.includes(key) ? undefined : value)),
    ),
    code: digest(JSON.stringify(codes)),
    'measured channels': measuredChannels ? digest(measuredChannels) : 'none',
  };
}

function parametersOf({ name, weights }: ReceiverPlan): Layers | undefined {
  return weights && layersFor(RECEIVERS[name].weights?.form ?? 'unfolded', weights);
}

export function identityOf({ experiment, productVersion }: StoredRun, source: SimulatorSettings): Identity {
  const { link, receivers, stop } = experiment;
  const aside = { label: undefined, weights: undefined, weightsNote: undefined, warnings: undefined };
  return {
    ...linkIdentity(link),
    receivers: receivers.map(({ name }) => name).join(' '),
    "receivers' keys": digest(JSON.stringify(receivers.map((plan) => ({ ...plan, ...aside })))),
    weights: digest(JSON.stringify(receivers.map(parametersOf))),
    SNRs: source.snrDb.join(),
    seed: String(source.seed),
    '--blocks': String(stop.blocks ?? 'none'),
    '--errors': String(stop.errors ?? 0),
    'number of shards': String(source.shard?.count),
    version: productVersion,
  };
}

/** Such as "seed (1 and 2)"; undefined if they are of one experiment. */
export function differenceOf(a: Identity, b: Identity): string | undefined {
  const key = Object.keys(a).find((name) => a[name] !== b[name]);
  return key && `${key} (${a[key]} and ${b[key]})`;
}
