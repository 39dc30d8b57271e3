import { Header } from 'tar/header';
import { Pax } from 'tar/pax';
import { type Bytes, head, sliceBytes } from '../bytes.ts';
import type { Opening } from '../opening.ts';
import { damaged } from '../packed.ts';
import { type Member, memberPath, requireMemberLimit } from './member.ts';

const BLOCK = 512;
const MAX_EXTENDED_HEADER = 2 ** 20;
/** Writers pad an archive to a whole record, of 10 KiB as a rule. */
const MAX_PADDING = 2 ** 24;
const FILE_TYPES = ['File', 'OldFile', 'ContiguousFile'];

export const isTar = (bytes: Bytes): boolean => head(bytes, 262).toString('latin1', 257) === 'ustar';

/** Members are read in place. */
export function listTar(file: Bytes): Member[] {
  const walk = walkTar(file);
  let step = walk.next();
  while (!step.done && step.value <= file.size) step = walk.next();
  if (!step.done) throw damaged(file.name, `it has ${file.size} bytes, but its contents need ${step.value}`);
  return step.value;
}

/** Unpacks a compressed tar. Its headers are read as they arrive, so that too large a member is refused at once. */
export async function unpackTar(
  stream: AsyncIterable<Uint8Array>,
  name: string,
  opening: Opening,
): Promise<Member[]> {
  const scratch = opening.scratch(name);
  const walk = walkTar(scratch);
  let step = walk.next();
  let padding = 0;
  for await (const piece of stream) {
    if (step.done) {
      // The checksum comes last, so the padding has to be read too.
      if ((padding += piece.length) > MAX_PADDING)
        throw damaged(name, 'it goes on after the end of its archive');
      continue;
    }
    scratch.write(piece, scratch.size);
    while (!step.done && step.value <= scratch.size) {
      step = walk.next();
      if (!step.done) scratch.requireRoom(step.value);
    }
    await opening.report(`Unpacking ${name}`, step.done ? 1 : scratch.size / step.value);
  }
  if (!step.done) throw damaged(name, 'it ends within its archive');
  return step.value;
}

/** Yields the size that `bytes` must have reached before the walk can go on. */
function* walkTar(bytes: Bytes): Generator<number, Member[]> {
  const members: Member[] = [];
  let extended: { path?: string; size?: number } = {};
  for (let position = 0, headers = 0; ; headers++) {
    yield position + BLOCK;
    const header = decodeHeader(bytes, position);
    if (header.nullBlock) return members;
    // A member takes up to three headers.
    requireMemberLimit(Math.max(members.length, headers / 3), bytes.name);
    const describesNext = header.type === 'ExtendedHeader' || header.type === 'NextFileHasLongPath';
    const size = (describesNext ? undefined : extended.size) ?? header.size ?? 0;
    if (!Number.isSafeInteger(size) || size < 0 || (describesNext && size > MAX_EXTENDED_HEADER)) {
      throw damaged(bytes.name, `the tar header at byte ${position} gives an impossible size`);
    }
    const start = position + BLOCK;
    yield start + size;
    if (describesNext) {
      const text = bytes.read(start, size).toString();
      extended = header.type === 'ExtendedHeader' ? Pax.parse(text) : { path: text.split('\0')[0] };
    } else {
      const path = memberPath(String(extended.path ?? header.path), bytes.name);
      if (path && FILE_TYPES.includes(header.type)) {
        members.push({ path, content: sliceBytes(bytes, start, size, `${path} in ${bytes.name}`) });
      }
      extended = {};
    }
    position = start + Math.ceil(size / BLOCK) * BLOCK;
  }
}

function decodeHeader(bytes: Bytes, position: number): Header {
  try {
    const header = new Header(bytes.read(position, BLOCK));
    if (!header.cksumValid && !header.nullBlock)
      throw new Error(`there is no tar header at byte ${position}`);
    return header;
  } catch (error) {
    throw damaged(bytes.name, error);
  }
}
