import type { Loan } from '../formats/lent-recording.ts';
import type { AirStatus } from '../phy/air/status.ts';
import type { LinkContent } from '../phy/link.ts';
import type { BlockSource, Reading } from '../sources/block-source.ts';
import type { CapturedSettings } from '../sources/table.ts';
import type { Experiment, SimulatorSettings } from '../store/records.ts';
import { LiveFeed } from './live-feed.ts';
import { Thread } from './thread.ts';
import type { Work } from './work.ts';

export type Delivery = Omit<Reading, 'batch'> & { work: Work };

/** The main thread's view of a source: it hands out work, point by point. */
export interface Feed {
  /** Per point, the SNR that was set, or null where it is measured. */
  readonly snrDb: (number | null)[];
  /** Transmissions in a point at most; Infinity for no end. */
  readonly length: number;
  readonly warnings: readonly string[];
  /** Set where the source is a radio. */
  readonly live?: LiveFeed;
  /** Starts a point, with `done` transmissions already counted. */
  seek(point: number, done: number): void;
  /** What the framer sees now, where the source is on the air. */
  readonly air?: AirStatus;
  /** Of an air capture, whose length is known only in samples. */
  readonly capture?: BlockSource['capture'];
  /** Up to `most` more transmissions, or undefined at the end. Calls may overlap, and are served in order. */
  next(most: number): Promise<Delivery | undefined>;
  close(): void;
}

export interface CaptureSetup {
  link: LinkContent;
  settings: CapturedSettings;
  loan?: Loan;
}

export type CaptureReply = Pick<BlockSource, 'transmissions' | 'warnings' | 'capture'> & {
  reading?: Reading;
};

export function openFeed(
  { link, source, stop }: Omit<Experiment, 'receivers'>,
  signal: AbortSignal,
  lend?: () => Loan,
): Feed | Promise<Feed> {
  const limit = Math.ceil((stop.blocks ?? Infinity) / link.settings.users.length);
  if (source.kind === 'live') return LiveFeed.open(link, source, limit, signal);
  return source.kind === 'simulator'
    ? simulatorFeed(source, limit)
    : captureFeed({ link, settings: source, loan: lend?.() }, limit, signal);
}

function simulatorFeed(
  { snrDb, seed, shard = { index: 0, count: 1 } }: SimulatorSettings,
  limit: number,
): Feed {
  const length = Math.max(0, Math.ceil((limit - shard.index) / shard.count));
  let point = 0;
  let position = 0;
  return {
    snrDb,
    length,
    warnings: [],
    seek(index, done) {
      point = index;
      position = done;
    },
    next(most) {
      const count = Math.min(most, length - position);
      if (count <= 0) return Promise.resolve(undefined);
      const first = shard.index + position * shard.count;
      position += count;
      const work = { seed, snrDb: snrDb[point], first, stride: shard.count, count };
      return Promise.resolve({ work, lost: 0, warnings: [] });
    },
    close() {},
  };
}

async function captureFeed(setup: CaptureSetup, limit: number, signal: AbortSignal): Promise<Feed> {
  const thread = new Thread<number, CaptureReply>('capture', setup, setup.loan && [setup.loan.port]);
  const close = (): void => thread.close();
  signal.addEventListener('abort', close);
  let latest = await thread.ask(0).catch((error: unknown) => {
    close();
    throw error;
  });
  return {
    snrDb: [null],
    length: Math.min(limit, latest.transmissions ?? Infinity),
    warnings: latest.warnings,
    get air() {
      return latest.capture?.status;
    },
    get capture() {
      return latest.capture;
    },
    seek() {},
    async next(most) {
      latest = await thread.ask(most);
      if (!latest.reading) return undefined;
      const { batch, ...rest } = latest.reading;
      return { ...rest, work: batch };
    },
    close,
  };
}
