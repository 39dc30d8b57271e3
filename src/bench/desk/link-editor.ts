import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { z } from 'zod';
import { linkFromSettings, listPresets, loadLink } from '../../formats/link-file.ts';
import { PREAMBLE } from '../../phy/air/cycle.ts';
import { channelModel } from '../../phy/channels/table.ts';
import { BUILT_IN_CODES, builtInCode } from '../../phy/codes/built-in.ts';
import { InputError } from '../../phy/input-error.ts';
import type { AirSettings, LinkSettings } from '../../phy/link-settings.ts';
import { buildLink, type Link } from '../../phy/link.ts';
import { userDataFolder } from '../../store/user-folder.ts';
import { axisOffsets } from '../compare/axes.ts';
import type { DeskContext } from './desk.ts';
import { filePath, request } from './request.ts';
import { saveFile } from './save-file.ts';

/** What follows from a link's settings. */
export interface LinkFigures {
  users: { streams: number; sentBits: number; infoBits: number; dimension: number }[];
  pilotSlots: number;
  dataSlots: number;
  /** Eb/N0 less SNR. */
  ebN0OffsetDb: number;
  /** With its defaults filled in. */
  air?: AirSettings;
  /** The share of a burst that its blocks take. */
  burstShare?: number;
}

/** `field` is the key at fault as in a link file, such as `users[0].infoBits`, where the message names one. */
export type LinkCheck = { figures: LinkFigures } | { fault: string; field?: string };

const NAME = 'edited';

/** Rewrites the paths of the files that a link names. */
function withPaths(settings: LinkSettings, move: (path: string) => string): LinkSettings {
  const { users, channel } = settings;
  return {
    ...settings,
    users: users.map((user) => (builtInCode(user.code) ? user : { ...user, code: move(user.code) })),
    channel: channel.model === 'measured' ? { ...channel, file: move(channel.file) } : channel,
  };
}

/** Throws an InputError whose message does not name the link. */
function linkOf(draft: unknown): Link {
  try {
    const link = buildLink(linkFromSettings(draft, NAME, process.cwd()));
    channelModel(link);
    return link;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.message.replace(new RegExp(`^Link ${NAME}[:,] `), ''));
  }
}

function check(draft: unknown): LinkCheck {
  try {
    const link = linkOf(draft);
    const { users, pilotSlots, dataSlots, slots } = link;
    const { air } = link.content.settings;
    const inBlocks = air && air.blocksPerBurst * slots;
    return {
      figures: {
        ...{ pilotSlots, dataSlots, air, ebN0OffsetDb: axisOffsets(link).ebn0 },
        users: users.map(({ streams, sentPositions, infoPositions, code }) => ({
          streams,
          sentBits: sentPositions.length,
          infoBits: infoPositions.length,
          dimension: code.k,
        })),
        burstShare: air && inBlocks && inBlocks / (PREAMBLE + inBlocks + air.guardSymbols),
      },
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const fault = error.message;
    const [, user, key] = /^(users\[\d+\]): (infoBits|precoder)/.exec(fault) ?? [];
    const named = /^(?:users\[\d+\]|channel|arrays|air)\.\w+|\b(?:rxAntennas|pilotSlots)\b/.exec(fault)?.[0];
    return { fault, field: key ? `${user}.${key}` : named };
  }
}

/** A file in `folder`. Files within that folder are named relative to it, so that it can be moved whole. */
function fileText({ content }: Link, folder: string): string {
  const settings = withPaths(content.settings, (path) => {
    const within = relative(folder, resolve(path));
    return within.startsWith('..') || isAbsolute(within) ? resolve(path) : within.replaceAll(sep, '/');
  });
  return `${JSON.stringify(settings, null, 2)}\n`;
}

/** An edited link gets a file even when the user names none, so that a run's command can repeat it. */
function keepUnnamed(context: DeskContext, link: Link): string {
  const folder = join(userDataFolder(), 'links');
  const text = fileText(link, folder);
  const hash = createHash('sha256').update(text).digest('hex').slice(0, 6);
  const path = join(folder, `${link.rxAntennas}x${link.txAntennas}-${link.users[0].modulation}-${hash}.json`);
  mkdirSync(folder, { recursive: true });
  saveFile(context, path, text);
  return path;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the contract derives from it
export function linkEditorRequests(context: DeskContext) {
  return {
    /** A preset or a link file, with the paths in it made absolute. */
    readLink: request(z.strictObject({ name: filePath }), ({ name }) => {
      const link = loadLink(name);
      const isPreset = listPresets().some((preset) => preset.name === link.name);
      const settings = isPreset
        ? { ...link.settings, description: undefined } // It would not describe the edited link.
        : withPaths(link.settings, (path) => resolve(dirname(name), path.replaceAll('\\', '/')));
      return { settings, codes: BUILT_IN_CODES };
    }),
    checkLink: request(z.strictObject({ draft: z.unknown() }), ({ draft }) => check(draft)),
    /** Gives the path of the file. */
    saveLink: request(
      z.strictObject({ draft: z.unknown(), path: filePath.optional() }),
      ({ draft, path }) => {
        const link = linkOf(draft);
        if (path === undefined) return keepUnnamed(context, link);
        saveFile(context, path, fileText(link, dirname(path)));
        return path;
      },
    ),
  };
}
