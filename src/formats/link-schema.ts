import { z } from 'zod';
import { LIMITS } from '../phy/limits.ts';
import type { LinkSettings } from '../phy/link-settings.ts';
import type { LinkContent } from '../phy/link.ts';
import { integer, list, number, oneOf } from './fields.ts';

const name = z.string().trim().min(1);
const correlation = number(z.number().gt(-1).lt(1));
const arraySize = z.tuple([integer(1, LIMITS.rxAntennas), integer(1, LIMITS.rxAntennas)]);
const weight = number(z.number().min(-1000).max(1000));

const formatOne = number().pipe(
  z.literal(1, {
    error: ({ input }) => `is ${String(input)}, but only 1 can be read: it may need a newer release.`,
  }),
);

const user = z.strictObject({
  txAntennas: integer(1, LIMITS.txAntennas),
  modulation: oneOf(['qpsk', '16qam']),
  code: name,
  infoBits: integer(1, LIMITS.codeLength).optional(),
  punctured: integer(0, LIMITS.codeLength).optional(),
  precoder: z.array(z.array(z.tuple([weight, weight]))).optional(),
});

const channelModels = z.discriminatedUnion('model', [
  z.object({ model: z.literal('iid') }),
  z.object({ model: z.literal('kronecker'), rxCorrelation: correlation, txCorrelation: correlation }),
  z.object({ model: z.literal('clustered') }),
  z.object({ model: z.literal('awgn') }),
  z.object({
    model: z.literal('measured'),
    file: name,
    variable: name.optional(),
    normalize: oneOf(['each', 'set']).default('each'),
  }),
]);
const modelNames = channelModels.options.map(({ shape }) => shape.model.value);
const modelOfKey = new Map(
  channelModels.options.flatMap(({ shape: { model, ...own } }) =>
    Object.keys(own).map((key) => [key, model.value] as const),
  ),
);

// Keys are first checked against those of all models, to tell a misspelt key from one of another model.
const channel = z
  .strictObject({
    ...Object.fromEntries([...modelOfKey.keys()].map((key) => [key, z.unknown().optional()])),
    model: oneOf(modelNames),
  })
  .superRefine((value, context) => {
    for (const [key, owner] of modelOfKey) {
      if (!(key in value) || owner === value.model) continue;
      context.addIssue({
        code: 'custom',
        path: [key],
        message: `belongs to model "${owner}", not "${value.model}".`,
      });
    }
  })
  .transform((value): unknown => value)
  .pipe(channelModels);

const air = z.strictObject({
  samplesPerSymbol: integer(2, 64).default(4),
  rolloff: number(z.number().gt(0).max(1)).default(0.25),
  blocksPerBurst: integer(1, 1024).default(8),
  guardSymbols: integer(0, 65536).default(32),
  cycleBursts: integer(1, 4096).default(16),
  // The generator has 23 bits, and stays at zero for ever.
  payloadSeed: integer(1, 2 ** 23 - 1).default(2850325),
});

const link = z.strictObject({
  format: formatOne,
  description: z.string().optional(),
  rxAntennas: integer(1, LIMITS.rxAntennas),
  users: list(z.array(user).min(1).max(LIMITS.txAntennas)),
  pilotSlots: integer(1, LIMITS.pilotSlots),
  channel,
  arrays: z.strictObject({ rx: arraySize.optional(), tx: arraySize.optional() }).optional(),
  air: air.optional(),
});

// The format comes first: a newer file's new keys are not misspelt.
export const linkSchema: z.ZodType<LinkSettings> = z
  .looseObject({ format: formatOne.optional() })
  .transform((value): unknown => value)
  .pipe(link);

/** The link as it is if it has air settings, and otherwise with the usual ones. */
export function withAir(link: LinkContent): LinkContent {
  return { ...link, settings: { ...link.settings, air: link.settings.air ?? air.parse({}) } };
}
