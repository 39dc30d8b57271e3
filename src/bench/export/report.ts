import { countsOf, deadlinePlot, intervalOf, placeOf, placesOf } from '../../figure/bler-plot.ts';
import {
  formatBler,
  formatCount,
  formatFixed,
  formatMicros,
  formatP,
  formatShare,
  NONE,
} from '../../figure/numbers.ts';
import { type Content, markup, type Shape, shape } from '../../figure/shape.ts';
import type { Comparison, Curve } from '../compare/comparison.ts';
import type { RunFacts } from '../compare/run-facts.ts';
import { CONVENTIONS, definitionsOf, gainText, headingOf, INTERVAL_NOTE } from './notes.ts';
import { figureOf, type FigureOptions, printPalette } from './svg.ts';

const STYLE = `
  body { max-width: 960px; margin: 32px auto; padding: 0 16px; font: 15px/1.5 system-ui, sans-serif; color: #161b24; background: #fff }
  h2 { margin-top: 2em; border-bottom: 1px solid #ccc }
  figure { display: inline-block; max-width: 440px; margin: 0 24px 16px 0; vertical-align: top }
  figcaption, .small { font-size: 13px; color: #444 }
  table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; break-inside: avoid }
  th, td { padding: 3px 9px; border-bottom: 1px solid #ddd; text-align: right; white-space: nowrap }
  pre { padding: 10px; background: #f4f5f7; white-space: pre-wrap; overflow-wrap: anywhere }
  blockquote { white-space: pre-wrap }`;

const element = (tag: string, ...content: Content[]): Shape => shape(tag, {}, ...content);

function table(titles: string[], rows: string[][]): Shape {
  return element(
    'table',
    element(
      'tr',
      titles.map((title) => element('th', title)),
    ),
    rows.map((cells) =>
      element(
        'tr',
        cells.map((cell) => element('td', cell)),
      ),
    ),
  );
}

function figures(comparison: Comparison, options: FigureOptions): Content {
  const bare = { ...options, bare: true };
  const last = comparison.curves.map(({ points }) => points.at(comparison.axis.sense < 0 ? 0 : -1));
  return [
    element(
      'figure',
      figureOf(comparison, bare),
      element('figcaption', [...definitionsOf(comparison), INTERVAL_NOTE].join(' ')),
    ),
    element(
      'figure',
      figureOf(comparison, bare, deadlinePlot(comparison, last, printPalette(options))),
      element(
        'figcaption',
        `At ${placesOf(comparison, last)}. Times are each receiver's own, on one thread of the machine that made the run.`,
      ),
    ),
  ];
}

function duelSection(comparison: Comparison): Content {
  const { duel, curves, axis, targetBler } = comparison;
  if (!duel) return undefined;
  const [a, b] = duel.pair.map((index) => curves[index].name);
  const gain = gainText(comparison);
  return [
    element('h2', `${a} against ${b}`),
    element('p', `Gain at BLER ${targetBler.toExponential()}: ${gain ? `${gain}. ` : ''}${duel.gainVerdict}`),
    element('p', `On the same blocks, by McNemar's exact test: ${duel.scoreVerdict}`),
    duel.score &&
      table(
        [axis.name, `Only ${a} right`, `Only ${b} right`, 'p'],
        duel.score.points.map(({ x, wins, losses, p }) => [
          placeOf(comparison, x),
          formatCount(wins),
          formatCount(losses),
          formatP(p),
        ]),
      ),
  ];
}

function curveSection(comparison: Comparison, { name, weightsNote, points }: Curve): Content {
  const deadline = formatMicros(comparison.deadlineMicros);
  return [
    element('h3', name),
    weightsNote && shape('p', { class: 'small' }, `Weights: ${weightsNote}`),
    table(
      [
        comparison.axis.name,
        'Errors / blocks',
        'Undetected',
        'BLER',
        '95% interval',
        'Iterations',
        'Median',
        '99th pct',
        'Worst',
        `Right in ${deadline}`,
      ],
      points.map((point) => [
        placeOf(comparison, point.x),
        countsOf(point),
        point.undetectedErrors === null ? NONE : formatCount(point.undetectedErrors),
        formatBler(point),
        intervalOf(point),
        point.meanIterations === null ? NONE : formatFixed(point.meanIterations, 1),
        ...[point.medianMicros, point.p99Micros, point.worstMicros].map(formatMicros),
        formatShare(point.inTime, point.blocks),
      ]),
    ),
  ];
}

function runSection(comparison: Comparison, facts: RunFacts): Content {
  const curves = comparison.curves.filter(({ run }) => run === facts.run);
  const total = (key: 'blocksMissed' | 'blocksLost'): number =>
    curves[0].points.reduce((sum, point) => sum + point[key], 0);
  const absent = total('blocksMissed') + total('blocksLost') > 0;
  return [
    element('h2', `Run ${facts.run}`),
    element('p', `${headingOf(facts)} Started ${facts.startedAt.slice(0, 16).replace('T', ' ')} UTC.`),
    facts.note && element('blockquote', facts.note),
    [facts.message ?? [], facts.caveats].flat().map((caveat) => shape('p', { class: 'small' }, caveat)),
    absent &&
      element(
        'p',
        `Blocks missed, and counted as errors: ${total('blocksMissed')}. Blocks lost, and not counted: ${total('blocksLost')}.`,
      ),
    curves.map((curve) => curveSection(comparison, curve)),
    element('h3', 'To repeat it'),
    element('pre', facts.command),
    element(
      'details',
      element('summary', 'The link file'),
      element('pre', JSON.stringify(facts.linkSettings, null, 2)),
    ),
  ];
}

/** One file, which loads nothing and runs no script. */
export function reportOf(comparison: Comparison, options: FigureOptions): string {
  const { runs } = comparison;
  const title = `JCDD Bench: ${runs.length > 1 ? 'runs' : 'run'} ${runs.map(({ run }) => run).join(', ')}`;
  const body = element(
    'body',
    element('h1', title),
    figures(comparison, options),
    shape('p', { class: 'small' }, Object.values(CONVENTIONS).join(' ')),
    duelSection(comparison),
    runs.map((facts) => runSection(comparison, facts)),
  );
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}
</style>
</head>
${markup(body)}
</html>
`;
}
