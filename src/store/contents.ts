import { createHash } from 'node:crypto';
import type { Database } from 'better-sqlite3';
import type { ParityMatrix } from '../phy/codes/parity-matrix.ts';
import type { LinkSettings } from '../phy/link-settings.ts';
import type { LinkContent } from '../phy/link.ts';
import { damagedLog } from './log-errors.ts';

/** A link whose codes and channels are given by their hashes. */
interface StoredLink {
  settings: LinkSettings;
  codes: string[];
  measuredChannels?: string;
}

const hashOf = (body: Uint8Array): string => createHash('sha256').update(body).digest('hex');

/** Links, codes, weights and channels, each kept once under the SHA-256 of its bytes. */
export class Contents {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  putJson(value: unknown): string {
    return this.put(Buffer.from(JSON.stringify(value)));
  }

  getJson(hash: string): unknown {
    return JSON.parse(this.get(hash).toString());
  }

  putLink({ settings, codes, measuredChannels: channels }: LinkContent): string {
    return this.putJson({
      settings,
      codes: codes.map((code) => this.putJson(code)),
      measuredChannels:
        channels && this.put(Buffer.from(channels.buffer, channels.byteOffset, channels.byteLength)),
    } satisfies StoredLink);
  }

  getLink(hash: string, name: string): LinkContent {
    const { settings, codes, measuredChannels } = this.getJson(hash) as StoredLink;
    const link: LinkContent = {
      name,
      settings,
      codes: codes.map((code) => this.getJson(code) as ParityMatrix),
    };
    if (measuredChannels) {
      link.measuredChannels = new Float32Array(new Uint8Array(this.get(measuredChannels)).buffer);
    }
    return link;
  }

  private put(body: Buffer): string {
    const hash = hashOf(body);
    this.db.prepare('INSERT OR IGNORE INTO contents VALUES (?, ?)').run(hash, body);
    return hash;
  }

  private get(hash: string): Buffer {
    const body = this.db
      .prepare<[string], Buffer>('SELECT body FROM contents WHERE hash = ?')
      .pluck()
      .get(hash);
    if (!body || hashOf(body) !== hash)
      throw damagedLog(this.db.name, `content ${hash} is missing or altered`);
    return body;
  }
}
