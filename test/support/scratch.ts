import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Log } from '../../src/store/log.ts';

/** An empty folder that lasts as long as the test. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'jcdd tëst-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function scratchLog(path = join(scratchFolder(), 'log.sqlite')): Log {
  const log = Log.open(path);
  onTestFinished(() => log.close());
  return log;
}
