import { type Command, InvalidArgumentError, Option } from 'commander';
import { flags } from '../bench/shell-words.ts';
import { train } from '../bench/training/train.ts';
import type { TrainingRequest, TrainingResult, TrainingStatus } from '../bench/training/training-api.ts';
import { parseReceiverLabel } from '../formats/receiver-label.ts';
import { writeWeightsFile } from '../formats/weights-file.ts';
import { InputError } from '../phy/input-error.ts';
import { RECEIVERS } from '../phy/receivers/table.ts';
import { DEFAULT_RECIPE, RECIPES, type RecipeName } from '../phy/training/recipes.ts';
import { storeWeights } from '../store/weights-library.ts';
import {
  type ReadingOptions,
  finiteNumber,
  recordingOf,
  wholeNumber,
  withReadingOptions,
} from './options.ts';
import { checkOutput } from './output-file.ts';
import { EXIT, onStopSignal } from './process.ts';
import { ProgressLine } from './progress.ts';
import { formatTable, printJson, printable } from './table.ts';

interface TrainOptions extends ReadingOptions {
  link: string;
  receiver?: string;
  out?: string;
  store?: boolean;
  snr?: number;
  layers?: number;
  recipe: RecipeName;
  samples?: number;
  epochs?: number;
  seed: number;
  channelsFrom?: string[];
  threads?: number;
  force?: boolean;
  json?: boolean;
}

function networkAndDepth({ receiver, layers }: TrainOptions): Pick<TrainingRequest, 'network' | 'layers'> {
  if (receiver === undefined) return { layers };
  const { name, maxIterations, weightsPath } = parseReceiverLabel(receiver);
  const { weights } = RECEIVERS[name];
  if (weights?.form !== 'unfolded') {
    throw new InputError(`Receiver ${name} has nothing to train: choose jcddnet-g or jcddnet-s.`);
  }
  if (weightsPath) throw new InputError('Training starts from tuned penalties, and takes no weights=.');
  return { network: weights.network, layers: layers ?? maxIterations };
}

function requestOf(options: TrainOptions): TrainingRequest {
  const { link, snr: snrDb, recipe, samples, epochs, seed, channelsFrom: files } = options;
  const { from, truth, noiseVariance, swapIq, datatype, variable } = options;
  const [stray] = flags({ from, truth, noiseVariance, swapIq, datatype, variable });
  if (!files && stray)
    throw new InputError(`${stray} describes the file of --channels-from, and none is given.`);
  const channelsFrom = files && recordingOf(files, options);
  return { link, ...networkAndDepth(options), snrDb, recipe, samples, epochs, seed, channelsFrom };
}

function describe({ task, checks, secondsLeft }: TrainingStatus): string {
  const check = checks.at(-1);
  const parts = [
    task,
    check?.loss && `loss ${check.loss.toPrecision(3)}`,
    check &&
      `validation BLER ${(check.blockErrors / check.blocks).toExponential(2)} at ${check.layers} layers`,
    secondsLeft && `${Math.ceil(secondsLeft)} s left`,
  ];
  return parts.filter(Boolean).join(', ');
}

function formatTraining({ weights, validation, seconds }: TrainingResult, files: string[]): string {
  const { link, snrDb, channels } = weights.trainedFor;
  const table = formatTable(
    [
      { title: 'Weights', cell: (row: 'trained' | 'untrained') => row, text: true },
      { title: 'Blocks', cell: () => validation.blocks },
      { title: 'Errors', cell: (row) => validation[row].blockErrors },
      { title: 'BLER', cell: (row) => validation[row].bler.toExponential(2) },
      {
        title: '95% interval',
        cell: (row) => validation[row].blerInterval.map((end) => end.toExponential(2)).join(' to '),
      },
      { title: 'Mean layers', cell: (row) => validation[row].meanLayers.toFixed(1) },
    ],
    ['trained', 'untrained'],
  );
  return [
    printable(`${weights.receiver} on ${link} at ${snrDb} dB, in ${Math.round(seconds)} s`),
    ...(channels ? [printable(`Channels from ${channels}`)] : []),
    '',
    table,
    '',
    ...files.map((file) => printable(`Wrote ${file}`)),
  ].join('\n');
}

async function trainCommand(options: TrainOptions): Promise<void> {
  const { out, store, threads } = options;
  if (out === undefined && !store) {
    throw new InputError(
      'train needs --out FILE.json, or --store to make the weights the default for this link.',
    );
  }
  const request = requestOf(options);
  if (out !== undefined) checkOutput(out, options.force, [options.link, ...(options.channelsFrom ?? [])]);

  const stopper = new AbortController();
  onStopSignal(() => stopper.abort());
  const line = new ProgressLine();
  let [warned, saved] = [0, 0];
  const onStatus = (status: TrainingStatus): void => {
    for (const warning of status.warnings.slice(warned)) line.say(`Warning: ${warning}`);
    [warned, saved] = [status.warnings.length, status.stagesSaved];
    line.show(status.fraction, describe(status));
  };
  let result: TrainingResult;
  try {
    result = await train(request, { threads, signal: stopper.signal, onStatus });
  } catch (error) {
    if (!stopper.signal.aborted) throw error;
    line.say(
      saved > 0
        ? `Stopped. The same command carries on after stage ${saved}.`
        : 'Stopped in the first stage.',
    );
    process.exitCode = EXIT.interrupted;
    return;
  } finally {
    line.close();
  }

  const files: string[] = [];
  if (out !== undefined) {
    writeWeightsFile(out, result.weights);
    files.push(out);
  }
  if (store) files.push(storeWeights(result.weights));
  const { weights, ...rest } = result;
  const { receiver, trainedFor, penalties } = weights;
  if (options.json) printJson({ receiver, files, snrDb: trainedFor.snrDb, trainedFor, penalties, ...rest });
  else console.log(formatTraining(result, files));
}

function oneSnr(text: string): number {
  if (/[,:]/.test(text)) throw new InvalidArgumentError('Training takes one SNR.');
  return finiteNumber(text);
}

export function registerTrain(program: Command): void {
  const usual = RECIPES[DEFAULT_RECIPE];
  const command = program
    .command('train')
    .description('train JCDDNet for a link; a stopped training carries on when it is run again')
    .requiredOption('--link <link>', "a link file or a preset's name")
    .option('--receiver <name>', "jcddnet-g or jcddnet-s (default: the one for the link's channel)")
    .option('--out <file>', 'the weights file to write')
    .option('--store', 'keep the weights for every run on a link that they fit')
    .option('--snr <db>', 'default: where the untrained receiver has BLER 1e-2', oneSnr)
    .option('--layers <n>', 'layers to train (default: 100)', wholeNumber(1))
    .addOption(
      new Option('--recipe <name>', 'how to train').choices(Object.keys(RECIPES)).default(DEFAULT_RECIPE),
    )
    .option(
      '--samples <n>',
      `blocks a stage trains on (default: ${usual.samples}; paper: ${RECIPES.paper.samples})`,
      wholeNumber(1),
    )
    .option(
      '--epochs <n>',
      `passes over them (default: ${usual.epochs}; paper: ${RECIPES.paper.epochs})`,
      wholeNumber(1),
    )
    .option('--seed <n>', 'the same seed gives the same weights', wholeNumber(0), 1)
    .option('--channels-from <file...>', "train on channels estimated from this recording's decoded blocks");
  withReadingOptions(command)
    .option('--threads <n>', 'default: one per core', wholeNumber(1))
    .option('--force', 'replace an output file that exists')
    .option('--json', 'print one JSON document')
    .action(trainCommand);
}
