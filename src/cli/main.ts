import { Command, CommanderError } from 'commander';
import { InputError } from '../phy/input-error.ts';
import { productVersion } from '../phy/installation.ts';
import { registerCluster } from './cluster.ts';
import { registerExport } from './export.ts';
import { registerInstruments } from './instruments.ts';
import { EXIT, exitWithLauncher } from './process.ts';
import { registerInspect } from './inspect.ts';
import { registerMerge } from './merge.ts';
import { tolerateCommonOptions } from './options.ts';
import { registerLive } from './live.ts';
import { registerRadios } from './radios.ts';
import { registerReplay } from './replay.ts';
import { registerRuns } from './runs.ts';
import { registerServe } from './serve.ts';
import { registerSimulate } from './simulate.ts';
import { registerTrain } from './train.ts';
import { registerWaveform } from './waveform.ts';

const COMMANDS = [
  registerSimulate,
  registerReplay,
  registerLive,
  registerWaveform,
  registerTrain,
  registerInspect,
  registerRuns,
  registerMerge,
  registerCluster,
  registerExport,
  registerRadios,
  registerInstruments,
  registerServe,
];

function exitStatusOf(error: unknown): number {
  // Commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof Error && error.name === 'AbortError') return EXIT.interrupted;
  if (process.env.JCDD_DEBUG) console.error(error);
  console.error(`jcdd: ${error instanceof Error ? error.message : String(error)}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

const program = new Command('jcdd')
  .description('A lab bench for testing MIMO receivers on short LDPC packets')
  .version(productVersion)
  .exitOverride()
  .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'jcdd:')) });
for (const register of COMMANDS) register(program);
program.commands.forEach(tolerateCommonOptions);

exitWithLauncher();
// A reader that leaves early, as `head` does, is no failure.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    process.exitCode = stream === process.stdout ? exitStatusOf(error) : process.exitCode;
  });
}
program.parseAsync().catch((error: unknown) => {
  process.exitCode = exitStatusOf(error);
});
