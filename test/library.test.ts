import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { installedPath } from '../src/phy/installation.ts';
import { scratchFolder } from './support/scratch.ts';

it('runs the manual’s example, imported by the package’s name', () => {
  const example =
    /```js\n(.*?)```/s.exec(readFileSync(installedPath('docs', 'install.md'), 'utf8'))?.[1] ?? '';
  // The example's files go to a folder of the test's own.
  const input = `process.chdir(${JSON.stringify(scratchFolder())});\n${example.replace(/blocks: [\d_]+/, 'blocks: 100')}`;
  const printed = execFileSync(process.execPath, ['--input-type=module'], {
    cwd: installedPath(),
    input,
    encoding: 'utf8',
  });
  expect(printed).toMatch(/mmse-icdd wins more blocks/);
});
