import type uPlot from 'uplot';
import { DASHES } from '../../figure/pen.ts';
import { receiverLetter } from '../controls/receiver-tag.tsx';
import { themeColour } from '../theme.ts';
import { axis } from './chart.tsx';

/** The height that a tick's label needs. */
const LABEL_PIXELS = 14;

/** Whole decades from 1 down to below the least value, and at least two. */
export const blerScale: uPlot.Scale = {
  distr: 3,
  range: (_plot, least) => [least > 0 && least < 0.01 ? 10 ** Math.floor(Math.log10(least)) : 0.01, 1],
};

export function blerAxis(): uPlot.Axis {
  const decade = (value: number): boolean =>
    Math.abs(Math.log10(value) - Math.round(Math.log10(value))) < 1e-6;
  const decades: uPlot.Axis.Filter = (_plot, splits) => splits.map((value) => (decade(value) ? value : null));
  const decadePixels = (plot: uPlot): number => plot.valToPos(0.1, 'y') - plot.valToPos(1, 'y');
  return axis('BLER', {
    size: 40,
    filter: (plot, splits) => {
      const every = Math.ceil(LABEL_PIXELS / decadePixels(plot));
      return splits.map((value) =>
        decade(value) && Math.round(Math.log10(value)) % every === 0 ? value : null,
      );
    },
    grid: {
      stroke: themeColour('line'),
      width: 1,
      // The lines within a decade are drawn only where they have room.
      filter: (plot, splits, ...rest) => (decadePixels(plot) > 70 ? splits : decades(plot, splits, ...rest)),
    },
    values: (_plot, splits: (number | null)[]) =>
      splits.map((value) => (value === 1 ? '1' : (value?.toExponential(0) ?? ''))),
  });
}

export function receiverSeries(slot: number): uPlot.Series {
  const colour = themeColour(`receiver-${slot}`);
  return {
    label: receiverLetter(slot),
    stroke: colour,
    width: 1.75,
    dash: DASHES[slot].map((length) => length * devicePixelRatio),
    points: { fill: colour, size: 4, space: 30 },
  };
}

/** Writes each receiver's letter in the right margin, level with the end of its line and clear of the others. */
export function drawEndLabels(plot: uPlot, ends: { slot: number; value: number }[]): void {
  const { ctx, bbox } = plot;
  const lineHeight = 11 * devicePixelRatio;
  // Where one column has no room, the letters zigzag down two.
  const zigzag = (ends.length - 1) * lineHeight > bbox.height;
  const pitch = zigzag ? lineHeight / 2 : lineHeight;
  const labels = ends
    .map(({ slot, value }) => ({ slot, y: plot.valToPos(value, 'y', true) }))
    .sort((a, b) => a.y - b.y);
  labels.forEach((label, i) => {
    const lowest = bbox.top + bbox.height - (labels.length - 1 - i) * pitch;
    label.y = Math.min(lowest, i > 0 ? Math.max(label.y, labels[i - 1].y + pitch) : label.y);
  });
  ctx.save();
  ctx.font = `700 ${lineHeight}px "Inter Variable", sans-serif`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'middle';
  for (const [i, { slot, y }] of labels.entries()) {
    const margin = lineHeight * (zigzag ? 0.8 + (i % 2) : 1);
    ctx.fillStyle = themeColour(`receiver-${slot}`);
    ctx.fillText(receiverLetter(slot), bbox.left + bbox.width + margin, y);
  }
  ctx.restore();
}
