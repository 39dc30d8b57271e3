import { markup } from '../../figure/shape.ts';
import { InputError } from '../../phy/input-error.ts';
import type { Comparison } from '../compare/comparison.ts';
import { csvOf } from './csv.ts';
import { CONVENTIONS } from './notes.ts';
import { rasterise } from './png.ts';
import { reportOf } from './report.ts';
import { descriptionOf, figureOf, type FigureOptions } from './svg.ts';

type Writer = (comparison: Comparison, options: FigureOptions) => string | Promise<Buffer>;

const svgOf = (comparison: Comparison, options: FigureOptions): string =>
  `${markup(figureOf(comparison, options))}\n`;

function jsonOf({ runs, axis, axes, curves, targetBler, deadlineMicros, duel }: Comparison): string {
  const definitions = {
    ...Object.fromEntries(axes.map(({ key, definition }) => [key, definition])),
    ...CONVENTIONS,
  };
  const document = { format: 1, axis: axis.key, definitions, targetBler, deadlineMicros, runs, curves, duel };
  return `${JSON.stringify(document, null, 2)}\n`;
}

/** By file extension. */
const WRITERS = {
  svg: svgOf,
  png: (comparison, options) => rasterise(svgOf(comparison, options), descriptionOf(comparison)),
  csv: csvOf,
  json: jsonOf,
  html: reportOf,
} satisfies Record<string, Writer>;

export type ExportFormat = keyof typeof WRITERS;
export const EXPORT_FORMATS = Object.keys(WRITERS) as ExportFormat[];

export async function exportAs(
  format: ExportFormat,
  comparison: Comparison,
  options: FigureOptions = {},
): Promise<Buffer> {
  if (comparison.curves.every(({ points }) => points.length === 0)) {
    const runs = comparison.runs.map(({ run }) => run).join(', ');
    throw new InputError(
      `There is nothing to export: no blocks at a known ${comparison.axis.name} in run ${runs}.`,
    );
  }
  return Buffer.from(await WRITERS[format](comparison, options));
}
