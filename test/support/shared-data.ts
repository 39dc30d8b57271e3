import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../../src/phy/installation.ts';

// Other people's files are read in place, from a folder beside the checkout. Their licences keep them out of it.
const folder = process.env.JCDD_TEST_DATA ?? installedPath('..', 'shared', 'data');

export const hasSharedData = existsSync(folder);
export const sharedData = (...parts: string[]) => join(folder, ...parts);
