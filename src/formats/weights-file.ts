import { z } from 'zod';
import { LIMITS } from '../phy/limits.ts';
import type { LinkProfile } from '../phy/receivers/link-profile.ts';
import type { Network, Provenance, Weights } from '../phy/receivers/weights.ts';
import { writeFileAtomically } from './atomic-file.ts';
import { integer, list, number, oneOf } from './fields.ts';
import { parseWith, readJsonFile } from './json.ts';

/** Far beyond any useful value, and far within float32. */
const LARGEST = 1e9;
const parameter = number(z.number().min(-LARGEST).max(LARGEST));
const perLayer = list(z.array(parameter).min(1).max(LIMITS.layers));
const shares = z.record(z.string(), number());

const profileSchema: z.ZodType<LinkProfile> = z.strictObject({
  rxAntennas: integer(1),
  pilotSlots: integer(1),
  dataSlots: integer(1),
  users: list(
    z.array(
      z.strictObject({
        txAntennas: integer(1),
        streams: integer(1),
        modulation: oneOf(['qpsk', '16qam']),
        streamPower: number(),
        bitDegrees: shares,
        checkDegrees: shares,
        unsentShare: number(),
      }),
    ),
  ),
  channel: oneOf(['iid', 'kronecker', 'clustered', 'awgn', 'measured']),
  correlation: z.array(number()).optional(),
  channelSet: z.string().optional(),
});

const provenanceSchema: z.ZodType<Provenance> = z.strictObject({
  method: oneOf(['tuned', 'trained']),
  link: z.string(),
  profile: profileSchema,
  snrDb: number(),
  lowSnrDb: number().optional(),
  seed: integer(0),
  layers: integer(0),
  channels: z.string().optional(),
  command: z.string(),
  version: z.string(),
});

const weightsSchema: z.ZodType<Weights> = z.strictObject({
  format: number().pipe(z.literal(1)),
  // An algorithm and the network that unfolds it share their weights.
  receiver: oneOf(['jcddnet-g', 'jcddnet-s', 'jcdd-g', 'jcdd-s']).transform((name): Network =>
    name.endsWith('g') ? 'jcddnet-g' : 'jcddnet-s',
  ),
  description: z.string().optional(),
  trainedFor: provenanceSchema.optional(),
  penalties: z
    .strictObject({
      mu: parameter,
      alpha: parameter,
      epsilon: parameter.optional(),
      tau: parameter.optional(),
    })
    .optional(),
  layers: z.strictObject({
    mu: perLayer,
    alpha: perLayer,
    alphaAmplitude: perLayer.optional(),
    lambdaStep: perLayer.optional(),
    ridge: perLayer.optional(),
    relax: perLayer.optional(),
    momentum: perLayer.optional(),
    epsilon: perLayer.optional(),
    tau: perLayer.optional(),
  }),
});

export function readWeightsFile(path: string): Weights {
  return parseWith(weightsSchema, readJsonFile(path, 'weights file'), `Weights file ${path}`);
}

/** The file is whole, or as it was. Each list of numbers takes one line. */
export function writeWeightsFile(path: string, weights: Weights): void {
  const text = JSON.stringify(weights, null, 2).replace(/\[\n[-+\d\s.,e]+\]/g, (numbers) =>
    numbers.replace(/\s/g, ''),
  );
  writeFileAtomically(path, `${text}\n`);
}
