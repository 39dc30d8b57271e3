import yauzl from 'yauzl';
import { InputError } from '../../phy/input-error.ts';
import { type Bytes, concatBytes, head, memoryBytes, sliceBytes } from '../bytes.ts';
import { damaged, deflated, peekInflated } from '../packed.ts';
import { type Member, memberPath, requireMemberLimit } from './member.ts';

const STORED = 0;
const DEFLATED = 8;
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff]);

export interface ZipMember extends Member {
  /** At least the start of the content, without unpacking the rest. */
  peek(): Bytes;
}

export const isZip = (bytes: Bytes): boolean => head(bytes, 4).toString('latin1') === 'PK\x03\x04';

/** `file` is a file on disk, named by its path. */
export async function listZip(file: Bytes): Promise<ZipMember[]> {
  let zip: yauzl.ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(file.name, { autoClose: false, decodeStrings: false });
    requireMemberLimit(zip.entryCount, file.name);
    const members: ZipMember[] = [];
    for await (const entry of zip.eachEntry()) {
      const typed = entry.fileNameRaw.toString();
      const path = memberPath(typed, file.name);
      if (!path || typed.endsWith('/')) continue;
      const { fileDataStart } = await zip.readLocalFileHeaderPromise(entry, { minimal: true });
      const stored = sliceBytes(file, fileDataStart, entry.compressedSize, `${path} in ${file.name}`);
      members.push({ path, ...contentOf(entry, stored) });
    }
    return members;
  } catch (error) {
    throw damaged(file.name, error);
  } finally {
    zip?.close();
  }
}

function contentOf(entry: yauzl.Entry, stored: Bytes): Omit<ZipMember, 'path'> {
  if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new InputError(
      `${stored.name} is encrypted, or packed by a method other than deflate: unzip it first.`,
    );
  }
  if (entry.compressionMethod === STORED) return { content: stored, peek: () => stored };
  // Framed as gzip, the data has its CRC checked by zlib.
  const trailer = Buffer.alloc(8);
  trailer.writeUInt32LE(entry.crc32, 0);
  trailer.writeUInt32LE(entry.uncompressedSize % 2 ** 32, 4);
  const framed = concatBytes([memoryBytes(GZIP_HEADER, ''), stored, memoryBytes(trailer, '')], stored.name);
  return { content: deflated(framed, entry.uncompressedSize), peek: () => peekInflated(framed) };
}
