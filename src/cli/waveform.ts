import type { Command } from 'commander';
import { loadLink } from '../formats/link-file.ts';
import { withAir } from '../formats/link-schema.ts';
import { SigmfWriter, sigmfPaths } from '../formats/sigmf-writer.ts';
import { WAVEFORM_PEAK, transmitWaveform } from '../phy/air/waveform.ts';
import { buildLink } from '../phy/link.ts';
import { positiveNumber } from './options.ts';
import { checkOutput } from './output-file.ts';
import { printJson, printable } from './table.ts';

interface WaveformOptions {
  link: string;
  out: string;
  sampleRate?: number;
  force?: boolean;
  json?: boolean;
}

function waveform({ link: name, out, sampleRate, force, json }: WaveformOptions): void {
  const paths = sigmfPaths(out);
  const link = withAir(loadLink(name));
  for (const path of [paths.meta, paths.data]) checkOutput(path, force, [name]);
  const { samples, count, channels, scale } = transmitWaveform(buildLink(link));
  const description = `One cycle of the transmit signal of link ${link.name}, to be played in a loop`;
  const writer = new SigmfWriter(out, { channels, sampleRate, description, link });
  writer.write(samples);
  writer.close();
  const { air } = link.settings;
  if (json)
    return printJson({
      file: paths.meta,
      channels,
      samples: count,
      sampleRate: sampleRate ?? null,
      scale,
      air,
    });
  console.log(
    printable(
      `Wrote ${paths.meta}: ${count} samples on ${channels} channel${channels === 1 ? '' : 's'}, ` +
        `${air?.samplesPerSymbol} a symbol, with a peak of ${WAVEFORM_PEAK}. Play it in a loop.`,
    ),
  );
}

export function registerWaveform(program: Command): void {
  program
    .command('waveform')
    .description('write one seamless cycle of the transmit signal, a channel per antenna')
    .requiredOption('--link <link>', "a link file or a preset's name")
    .requiredOption('--out <file>', 'the SigMF recording to write, as FILE.sigmf-meta')
    .option('--sample-rate <hz>', 'a sample rate to note in the metadata', positiveNumber)
    .option('--force', 'replace an output file that exists')
    .option('--json', 'print one JSON document')
    .action(waveform);
}
