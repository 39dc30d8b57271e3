import { listZip } from './archives/zip.ts';
import type { Bytes } from './bytes.ts';
import { openNpy, parseDescr, readNpyHeader } from './npy.ts';
import { quote } from './text.ts';
import type { Variable } from './variables.ts';

export async function listNpz(file: Bytes): Promise<Variable[]> {
  return (await listZip(file)).map((member): Variable => {
    if (!member.path.endsWith('.npy')) return { name: member.path, holds: 'not an npy file' };
    const name = member.path.slice(0, -'.npy'.length);
    const { descr, shape } = readNpyHeader(member.peek());
    const element = parseDescr(descr);
    if (!element) return { name, holds: `of NumPy type ${quote(descr)}` };
    return { name, shape, complex: element.complex, content: member.content, open: openNpy };
  });
}
