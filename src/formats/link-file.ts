import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { BUILT_IN_CODES, builtInCode } from '../phy/codes/built-in.ts';
import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import { InputError } from '../phy/input-error.ts';
import { installedPath } from '../phy/installation.ts';
import type { LinkContent } from '../phy/link.ts';
import { withFile } from './bytes.ts';
import { loadChannels } from './channel-file.ts';
import { loadCodeFile } from './code-file.ts';
import { parseWith, readJsonFile } from './json.ts';
import { linkSchema } from './link-schema.ts';
import { linkFromMetadata } from './sigmf-link.ts';
import { readMetadata } from './sigmf/metadata.ts';
import { suggest } from './spelling.ts';

const presetPath = (name: string): string => installedPath('presets', 'links', `${name}.json`);
const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();
const looksLikePath = (name: string): boolean => /[/\\]|\.[a-z]+$/i.test(name);

function presetNames(): string[] {
  const files = readdirSync(installedPath('presets', 'links')).filter((file) => file.endsWith('.json'));
  return files.map((file) => basename(file, '.json')).sort();
}

export function listPresets(): { name: string; description: string }[] {
  return presetNames().map((name) => {
    const { description = '' } = parseWith(linkSchema, readJsonFile(presetPath(name), 'preset'), name);
    return { name, description };
  });
}

/** The link that a recording made by the bench carries in its metadata. */
function carriedLink(path: string): LinkContent {
  const { written } = withFile(path, 'SigMF metadata file', (file) => readMetadata(file, () => {}));
  const link = linkFromMetadata(written, path);
  if (!link) throw new InputError(`${path} carries no link: give --link, a link file or a preset's name.`);
  return { ...link, name: path };
}

/**
 * Reads a preset, a link file and all that it names, or the link in a SigMF metadata file.
 * buildLink() then checks that the parts fit.
 */
export function loadLink(nameOrPath: string): LinkContent {
  if (/\.sigmf-meta$/i.test(nameOrPath)) return carriedLink(nameOrPath);
  const presets = presetNames();
  const preset = presets.find((name) => name === nameOrPath.trim().toLowerCase());
  if (!preset && !looksLikePath(nameOrPath) && !isFile(nameOrPath)) {
    throw new InputError(
      `Link "${nameOrPath}" is neither a preset nor a file. ${suggest(nameOrPath, presets)}`,
    );
  }
  const path = preset ? presetPath(preset) : nameOrPath;
  return linkFromSettings(readJsonFile(path, 'link file'), preset ?? nameOrPath, dirname(path));
}

/** A link from the parsed JSON of a link file. Relative paths in it start at `folder`. */
export function linkFromSettings(json: unknown, name: string, folder: string): LinkContent {
  const settings = parseWith(linkSchema, json, `Link ${name}`);
  const codes = settings.users.map(({ code }, index) =>
    within(`Link ${name}, users[${index}].code`, () => loadCode(code, folder)),
  );
  const { channel, rxAntennas, users } = settings;
  if (channel.model !== 'measured') return { name, settings, codes };
  const txAntennas = users.reduce((sum, user) => sum + user.txAntennas, 0);
  const measuredChannels = within(`Link ${name}, channel.file`, () =>
    loadChannels(locate(channel.file, folder), rxAntennas, txAntennas, channel.variable),
  );
  return { name, settings, codes, measuredChannels };
}

/** A built-in code by its name, or a code file. */
export function loadCode(nameOrPath: string, folder: string): ParityMatrix {
  const builtIn = builtInCode(nameOrPath);
  if (builtIn) return builtIn;
  const path = locate(nameOrPath, folder);
  if (looksLikePath(nameOrPath) || isFile(path)) return loadCodeFile(path);
  throw new InputError(
    `"${nameOrPath}" is neither a built-in code nor a file. ${suggest(nameOrPath, BUILT_IN_CODES)}`,
  );
}

/** A link written on Windows may separate folders with backslashes. */
function locate(path: string, folder: string): string {
  const asTyped = resolve(folder, path);
  return existsSync(asTyped) ? asTyped : resolve(folder, path.replaceAll('\\', '/'));
}

function within<T>(place: string, load: () => T): T {
  try {
    return load();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
