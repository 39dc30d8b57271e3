import { z } from 'zod';
import { markup } from '../../figure/shape.ts';
import { AXIS_KEYS } from '../compare/axes.ts';
import { compareRuns, type Comparison, MOST_OVERLAID } from '../compare/comparison.ts';
import { EXPORT_FORMATS, exportAs } from '../export/formats.ts';
import { figureOf } from '../export/svg.ts';
import type { DeskContext } from './desk.ts';
import { filePath, request, runNumber } from './request.ts';
import { saveFile } from './save-file.ts';
import { labelsBySlot } from './setup.ts';

const runs = z.array(runNumber).max(MOST_OVERLAID, `At most ${MOST_OVERLAID} runs can be overlaid.`);
const blerRange = { error: 'The BLER must lie between 0 and 1, such as 1e-2.' };
const deadlineRange = { error: 'The deadline must lie between 0.1 and 1e9 µs.' };

/** What Compare shows, and how. */
export const shown = z.strictObject({
  runs,
  axis: z.enum(AXIS_KEYS).optional(),
  targetBler: z.number().gt(0, blerRange).lt(1, blerRange),
  deadlineMicros: z.number().min(0.1, deadlineRange).max(1e9, deadlineRange),
  pair: z.tuple([z.int().min(0), z.int().min(0)]).optional(),
});

export type Shown = z.infer<typeof shown>;
export const NOTHING_SHOWN: Shown = { runs: [], targetBler: 1e-2, deadlineMicros: 1000 };

const figure = z.strictObject({ runs, black: z.boolean(), bare: z.boolean() });

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function compareRequests(context: DeskContext) {
  const { topics } = context;

  function comparisonOf(numbers: number[]): Comparison {
    const { pair, runs: inView, ...options } = topics.get('shown');
    return compareRuns(
      numbers.map((run) => context.log().read(run)),
      {
        ...options,
        pair: numbers.join() === inView.join() ? pair : undefined,
        slots: labelsBySlot(topics.get('setup')),
      },
    );
  }

  return {
    show: request(shown.partial(), (changes) =>
      topics.publish('shown', {
        ...topics.get('shown'),
        ...(changes.runs && { pair: undefined }),
        ...changes,
      }),
    ),
    compare: request(z.strictObject({ runs }), (input) => comparisonOf(input.runs)),
    previewFigure: request(figure, (input) => markup(figureOf(comparisonOf(input.runs), input))),
    /** Saves it or, with no path, gives its bytes for the browser to save. */
    exportRuns: request(
      figure.extend({ format: z.enum(EXPORT_FORMATS), path: filePath.optional() }),
      async (input) => {
        const content = new Uint8Array(await exportAs(input.format, comparisonOf(input.runs), input));
        if (input.path === undefined) return content;
        saveFile(context, input.path, content);
        return undefined;
      },
    ),
  };
}
