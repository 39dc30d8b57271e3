import { z } from 'zod';
import { LIMITS } from '../phy/limits.ts';
import type { LinkSettings } from '../phy/link-settings.ts';
import { canonicalName, integer, isObject, list, number, oneOf } from './fields.ts';

const CHANNEL_MODELS = ['iid', 'kronecker', 'clustered', 'awgn', 'measured'];

const name = z.string().trim().min(1);
const correlation = number(z.number().gt(-1).lt(1));
const arraySize = z.tuple([integer(1, LIMITS.rxAntennas), integer(1, LIMITS.rxAntennas)]);
const weight = number(z.number().min(-1000).max(1000));

const user = z.strictObject({
  txAntennas: integer(1, LIMITS.txAntennas),
  modulation: oneOf(['qpsk', '16qam']),
  code: name,
  infoBits: integer(1, LIMITS.codeLength).optional(),
  punctured: integer(0, LIMITS.codeLength).optional(),
  precoder: z.array(z.array(z.tuple([weight, weight]))).optional(),
});

const channel = z.preprocess(
  (value) => (isObject(value) ? { ...value, model: canonicalName(value.model, CHANNEL_MODELS) } : value),
  z.discriminatedUnion('model', [
    z.strictObject({ model: z.literal('iid') }),
    z.strictObject({ model: z.literal('kronecker'), rxCorrelation: correlation, txCorrelation: correlation }),
    z.strictObject({ model: z.literal('clustered') }),
    z.strictObject({ model: z.literal('awgn') }),
    z.strictObject({
      model: z.literal('measured'),
      file: name,
      variable: name.optional(),
      normalize: oneOf(['each', 'set']).default('each'),
    }),
  ]),
);

const air = z.strictObject({
  samplesPerSymbol: integer(2, 64).default(4),
  rolloff: number(z.number().gt(0).max(1)).default(0.25),
  blocksPerBurst: integer(1, 1024).default(8),
  guardSymbols: integer(0, 65536).default(32),
  cycleBursts: integer(1, 4096).default(16),
  // The generator has 23 bits, and stays at zero for ever.
  payloadSeed: integer(1, 2 ** 23 - 1).default(2850325),
});

export const linkSchema: z.ZodType<LinkSettings> = z.strictObject({
  format: number().pipe(z.literal(1, 'is not 1, the only format that this release reads.')),
  description: z.string().optional(),
  rxAntennas: integer(1, LIMITS.rxAntennas),
  users: list(z.array(user).min(1).max(LIMITS.txAntennas)),
  pilotSlots: integer(1, LIMITS.pilotSlots),
  channel,
  arrays: z.strictObject({ rx: arraySize.optional(), tx: arraySize.optional() }).optional(),
  air: air.optional(),
});
