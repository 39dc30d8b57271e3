import xz from 'xz-decompress';
import { type Bytes, pieces } from '../bytes.ts';
import { damaged } from '../packed.ts';

export async function* unpackXz(file: Bytes): AsyncGenerator<Uint8Array> {
  const compressed = pieces(file);
  const source = new ReadableStream<Uint8Array>({
    pull(controller) {
      const next = compressed.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
  });
  const reader = new xz.XzReadableStream(source).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw damaged(file.name, 'its xz stream does not unpack');
  } finally {
    // Frees the decoder when the reading stops early. A stream that has failed refuses, and is free already.
    await reader.cancel().catch(() => {});
  }
}
