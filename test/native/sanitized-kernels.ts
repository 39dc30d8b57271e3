// Loaded before each test file of the sanitizers' run. The sanitized addon takes the place of the one for
// its instruction set, and becomes the only set that tests are offered.
import { createRequire } from 'node:module';
import { installedPath } from '../../src/phy/installation.ts';
import { type Kernels, kernels, supportedInstructionSets } from '../../src/phy/kernels.ts';

const load = createRequire(import.meta.url);
const set = supportedInstructionSets().at(-1) ?? 'baseline';
const sanitized: Kernels = load(installedPath('native', 'build', 'sanitized', 'kernels.node'));

Object.assign(kernels(set), sanitized);
kernels('baseline').instructionSets = [set];
