// A fault in the addon would end the whole process, so it must refuse every wrong argument.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type AirKernels, LEVEL_FIELDS } from '../../src/phy/air/kernels.ts';
import { kernels, supportedInstructionSets } from '../../src/phy/kernels.ts';
import { Random } from '../../src/phy/random.ts';
import { kernelLink } from '../../src/phy/receivers/kernel-link.ts';
import type { KernelOptions, KernelReceiver } from '../../src/phy/receivers/kernel-receiver.ts';
import { PARAMETERS, layerTable } from '../../src/phy/receivers/weights.ts';
import { Simulator } from '../../src/sources/simulator.ts';
import { linkOfShape } from '../support/arbitrary-link.ts';
import { variedLayers } from '../support/varied-layers.ts';
import { alteration, altered, pathsWithin } from './alterations.ts';

/** A function, with arguments that it accepts. */
type Call = [name: string, call: (...args: never[]) => unknown, args: unknown[]];

const DEPTH = 3;
const link = linkOfShape({
  users: [
    { streams: 2, modulation: 'qpsk', spareAntennas: 1, punctured: 1, irregular: true },
    { streams: 1, modulation: '16qam', spareAntennas: 0, punctured: 0, irregular: false },
  ],
  rxAntennas: 5,
  sparePilots: 1,
  dataSlots: 7,
  model: 'kronecker',
  seed: 1,
});
const { samples, noiseVariances, knownChannels, codewords } = new Simulator(link).draw(1, 5, 0, 1);
const layers = layerTable(variedLayers(new Random(1), DEPTH), DEPTH);

const NETWORK = { sparse: false, unfolded: true };
const TURBO = { detector: 'mmse', rounds: 2, reestimate: true, selectSlots: true } as const;
const OPTIONS: KernelOptions[] = [
  NETWORK,
  { sparse: true, unfolded: true },
  { sparse: false, unfolded: false },
  TURBO,
  { ...TURBO, detector: 'map' },
  { ...TURBO, detector: 'gamp' },
  { attempts: 3, rounds: 2, learnPrior: true },
];

const floats = (length: number) => new Float32Array(length);
const decisions = () => [new Uint8Array(link.bits), new Uint8Array(2), new Int32Array(1), floats(1)] as const;
const rows = (count: number, channels: number) => floats(2 * count * channels).map((_, i) => Math.sin(i));
const AIR_ARGUMENTS: { [Name in keyof AirKernels]: Parameters<AirKernels[Name]> } = {
  resample: [rows(40, 3), 3, floats(5 * 6).fill(0.1), 6, 2.5, 2, 0.01, rows(1, 3), rows(1, 3), rows(21, 3)],
  mix: [rows(7, 3), 3, rows(3, 2), 2, rows(7, 2)],
  correlate: [rows(7, 3), 3, rows(7, 2), 2, rows(2, 3)],
  slide: [rows(15, 3), 3, rows(7, 2), 2, 2, rows(5, 3)],
  repetitions: [rows(9 * 16, 3), 3, rows(9, 8)],
  lagProducts: [rows(2 * 16 + 7, 3), 3, 5, 3, rows(3, 2)],
  levels: [rows(7, 3), 3, floats(3 * LEVEL_FIELDS)],
  admit: [rows(7, 3), true, rows(7, 3)],
};

const isRefusal = (error: unknown) => error instanceof TypeError && /^kernel: \w+ /.test(error.message);

describe.each(supportedInstructionSets())('%s', (set) => {
  const addon = kernels(set);

  function receiver(options: KernelOptions, described = kernelLink(link)): KernelReceiver {
    const built = new addon.Receiver(described, options);
    if ('sparse' in options) built.setLayers(layers);
    return built;
  }

  const calls: Call[] = [
    ...OPTIONS.map((options): Call => [
      `new Receiver(${Object.values(options)})`,
      (described, chosen) => {
        const built = new addon.Receiver(described, chosen);
        if ('sparse' in options) built.setLayers(layers);
        built.decode(samples, noiseVariances, undefined, ...decisions());
      },
      [kernelLink(link), options],
    ]),
    [
      'setLayers',
      (table) => {
        const network = receiver(NETWORK);
        network.setLayers(table);
        network.decode(samples, noiseVariances, undefined, ...decisions());
      },
      [layers],
    ],
    ...OPTIONS.flatMap((options): Call[] => {
      const built = receiver(options);
      const inputs = [samples, noiseVariances, 'detector' in options ? knownChannels : undefined];
      const name = Object.values(options);
      return [
        [`decode of ${name}`, built.decode.bind(built), [...inputs, ...decisions()]],
        [`inspect of ${name}`, built.inspect.bind(built), [...inputs, floats(knownChannels.length)]],
      ];
    }),
    ...OPTIONS.slice(0, 2).map((options): Call => {
      const built = receiver(options);
      const loss = { firstLayer: 1, sharpness: 10, knee: 1 };
      const outputs = [floats(1), floats((DEPTH - 1) * PARAMETERS.length)];
      const args = [samples, noiseVariances, codewords, loss, ...outputs];
      return [`gradient of ${Object.values(options)}`, built.gradient.bind(built), args];
    }),
    [
      'propagate',
      addon.propagate,
      [
        { rxAntennas: 3, txAntennas: 2, slots: 5, count: 2, noiseVariance: 1 },
        ...[floats(40), floats(24), new Int32Array(8), floats(60)],
      ],
    ],
    ['sumPaths', addon.sumPaths, [{ rxY: 3, rxZ: 2, txY: 1, txZ: 2 }, rows(5, 3), rows(6, 2)]],
    ...Object.entries(AIR_ARGUMENTS).map(([name, args]): Call => [
      `air.${name}`,
      addon.air[name as keyof AirKernels],
      args,
    ]),
  ];

  describe.each(calls)('%s', (_, call, args) => {
    const attempt = (changed: unknown) => {
      try {
        return void call(...(changed as never[]));
      } catch (error) {
        return error;
      }
    };

    it('takes its arguments, and refuses a value of the wrong kind in every place', () => {
      expect(attempt(args)).toBeUndefined();
      for (const path of pathsWithin(args)) {
        for (const wrong of [null, 'text', NaN, new Float64Array(2)]) {
          expect(attempt(altered(args, path, () => wrong)), `${path} = ${wrong}`).toSatisfy(isRefusal);
        }
      }
    });

    it('either runs or refuses, however its arguments are altered', () => {
      const paths = pathsWithin(args);
      const changes = fc.array(fc.tuple(fc.constantFrom(...paths), alteration), {
        minLength: 1,
        maxLength: 2,
      });
      fc.assert(
        fc.property(changes, (list) => {
          const error = attempt(
            list.reduce<unknown>((last, [path, change]) => altered(last, path, change), args),
          );
          return error === undefined || isRefusal(error);
        }),
        { seed: 1, numRuns: 8 * paths.length + 40 },
      );
    });
  });

  it('names the argument that is too short, or holds what it must not', () => {
    const turbo = receiver(TURBO);
    const decode = (values: Float32Array, noise: Float32Array, known?: Float32Array) => () =>
      turbo.decode(values, noise, known, ...decisions());
    expect(decode(samples.subarray(2), noiseVariances)).toThrow(/samples must have \d+ elements/);
    expect(decode(samples.with(3, NaN), noiseVariances)).toThrow(/samples must be finite/);
    expect(decode(samples, noiseVariances.with(0, 0))).toThrow(/noiseVariances must be positive/);
    expect(decode(samples, noiseVariances, knownChannels.with(0, Infinity))).toThrow(
      /knownChannels must be finite/,
    );
    expect(() => receiver(NETWORK).setLayers(layers.with(0, NaN))).toThrow(/layers must be finite/);
  });

  it('refuses calls that do not suit the receiver', () => {
    const bare = new addon.Receiver(kernelLink(link), NETWORK);
    expect(() => bare.decode(samples, noiseVariances, undefined, ...decisions())).toThrow(/setLayers first/);
    expect(() => receiver(TURBO).setLayers(layers)).toThrow(/only a JCDD receiver/);
    expect(() => receiver(NETWORK).decode(samples, noiseVariances, knownChannels, ...decisions())).toThrow(
      /no known channel/,
    );
    expect(() => bare.setLayers.call({}, layers)).toThrow(TypeError);
  });

  it('refuses an array that a getter takes away during the call', () => {
    const gradients = floats(DEPTH * PARAMETERS.length);
    const loss = {
      firstLayer: 0,
      sharpness: 10,
      get knee() {
        structuredClone(gradients.buffer, { transfer: [gradients.buffer] });
        return 0;
      },
    };
    expect(() =>
      receiver(NETWORK).gradient(samples, noiseVariances, codewords, loss, floats(1), gradients),
    ).toThrow(/gradients must have/);
  });
});
