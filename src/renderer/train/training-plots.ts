import type { TrainingCheck, TrainingStatus } from '../../bench/training/training-api.ts';
import type { Pen } from '../../figure/pen.ts';
import type { Dot, Plot, Trace } from '../../figure/plot.ts';
import { type Axis, decadesAround, rangeAround } from '../../figure/scale.ts';
import type { Parameter } from '../../phy/receivers/weights.ts';

const PEN: Pen = { colour: 'var(--accent)', marker: 0, dash: 0 };

const TITLES: Partial<Record<Parameter, string>> = {
  lambdaStep: 'λ / first λ',
  alphaAmplitude: 'alphaAmpl.',
};

const stagesAxis = ({ stages }: TrainingStatus): Axis => ({
  title: 'Stages trained',
  range: [0, stages],
  whole: true,
});

/** A line for each stage, since each has its own depth and its own blocks. */
function byStage(
  { checks }: TrainingStatus,
  dotOf: (check: TrainingCheck) => Omit<Dot, 'x'> | undefined,
): Trace[] {
  return [...new Set(checks.map(({ stage }) => stage))].map((stage) => ({
    pen: PEN,
    mostMarkers: 2,
    dots: checks
      .filter((check) => check.stage === stage)
      .flatMap((check) => {
        const dot = dotOf(check);
        return dot ? [{ x: check.position, ...dot }] : [];
      }),
  }));
}

const heights = (traces: Trace[]): number[] => traces.flatMap(({ dots }) => dots.map(({ y }) => y));

export function validationPlot(status: TrainingStatus): Plot {
  const traces = byStage(status, ({ blocks, blockErrors, layers }) => ({
    // With no error, the upper end of the 95% interval.
    y: blockErrors > 0 ? blockErrors / blocks : 1 - 0.025 ** (1 / blocks),
    bound: blockErrors === 0,
    hint: `${blockErrors} errors in ${blocks} blocks, at ${layers} layers`,
  }));
  return {
    x: stagesAxis(status),
    y: { title: 'BLER', log: true, range: decadesAround(heights(traces)) },
    traces,
  };
}

export function lossPlot(status: TrainingStatus): Plot {
  const traces = byStage(status, ({ loss }) => (loss === null ? undefined : { y: loss }));
  const range: Axis['range'] = [0, 1.1 * Math.max(1, ...heights(traces))];
  return { x: stagesAxis(status), y: { title: 'Loss per block', range }, traces };
}

export function parameterPlot(name: Parameter, values: number[]): Plot {
  // The steps of λ say little until they are multiplied up.
  let product = 1;
  const shown = name === 'lambdaStep' ? values.map((step) => (product *= step)) : values;
  const log = !['relax', 'momentum'].includes(name) && Math.max(...shown) > 20 * Math.min(...shown);
  const decade = (value: number, round: (power: number) => number): number => 10 ** round(Math.log10(value));
  const range: Axis['range'] = log
    ? [decade(Math.min(...shown), Math.floor), decade(Math.max(...shown), Math.ceil)]
    : shown[0] > 0 && shown.every((value) => value === shown[0])
      ? [0, 2 * shown[0]]
      : rangeAround(shown);
  return {
    x: { title: 'Layer', range: [0, values.length], whole: true },
    y: { title: TITLES[name] ?? name, log, range },
    traces: [{ pen: PEN, mostMarkers: 0, dots: shown.map((y, layer) => ({ x: layer + 1, y })) }],
  };
}
