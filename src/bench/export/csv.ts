import { stringify } from 'csv-stringify/sync';
import { SNR_AXES } from '../compare/axes.ts';
import type { Comparison } from '../compare/comparison.ts';

/** A spreadsheet takes a cell that starts so for a formula, unless an apostrophe comes first. */
const FORMULA = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/;
const asText = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

/** A row per point and receiver, each complete in itself. */
export function csvOf({ runs, curves, deadlineMicros }: Comparison): string {
  const rows = runs.flatMap((facts) =>
    curves
      .filter(({ run }) => run === facts.run)
      .flatMap(({ label, weightsNote, points }) =>
        points.map((point) => ({
          run: facts.run,
          receiver: label,
          snr_db: point.snrDb,
          es_n0_db: point.esN0Db,
          eb_n0_db: point.ebN0Db,
          swept: point.setting?.quantity,
          setting_asked: point.setting?.asked,
          setting_read_back: point.setting?.readBack,
          blocks: point.blocks,
          block_errors: point.blockErrors,
          undetected_errors: point.undetectedErrors,
          bit_errors: point.bitErrors,
          blocks_missed: point.blocksMissed,
          blocks_lost: point.blocksLost,
          bler: point.bler,
          bler_low_95: point.blerInterval[0],
          bler_high_95: point.blerInterval[1],
          mean_iterations: point.meanIterations,
          mean_us: point.meanMicros,
          median_us: point.medianMicros,
          p99_us: point.p99Micros,
          worst_us: point.worstMicros,
          deadline_us: deadlineMicros,
          correct_in_time: point.inTime,
          scoring: facts.scoring,
          status: facts.status,
          link: facts.link,
          weights: weightsNote,
          note: facts.note,
          caveats: facts.caveats.join(' '),
          snr_definition: SNR_AXES[0].definition,
          command: facts.command,
        })),
      ),
  );
  // The byte order mark makes Excel read UTF-8. Quotes keep a semicolon within its cell in every locale.
  return stringify(rows, { header: true, bom: true, quoted_match: /[;\t\r\n]/, cast: { string: asText } });
}
