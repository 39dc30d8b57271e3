import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { serialLibrary } from './open-port.ts';

export interface PortListing {
  ports: { path: string; description: string }[];
  /** Why the list may be short. */
  note?: string;
}

/** The library's own type for this does not resolve from an ES module. */
type PortInfo = { path: string } & Partial<
  Record<'manufacturer' | 'vendorId' | 'productId' | 'serialNumber', string>
>;

const PORT_NAME = /^(tty(USB|ACM|AMA|XRUSB|S)\d+|rfcomm\d+|cu\..+)$/;

/** What can be told from the names in /dev alone. Those under serial/by-id survive replugging. */
export function scanDeviceFolder(folder: string): PortListing['ports'] {
  const within = (path: string): string[] => (existsSync(path) ? readdirSync(path).sort() : []);
  const byId = join(folder, 'serial', 'by-id');
  const paths = [
    ...within(byId).map((name) => join(byId, name)),
    ...within(folder).flatMap((name) => (PORT_NAME.test(name) ? [join(folder, name)] : [])),
  ];
  return paths.map((path) => ({ path, description: '' }));
}

/** Opens no port. */
export async function listPorts(): Promise<PortListing> {
  const library = serialLibrary();
  try {
    const ports = ((await library.list()) as PortInfo[]).map(
      ({ path, manufacturer, vendorId, productId, serialNumber }) => {
        const facts = [manufacturer, vendorId && `USB ${vendorId}:${productId}`, serialNumber];
        return { path, description: facts.filter(Boolean).join(', ') };
      },
    );
    return { ports };
  } catch (error) {
    const note = `The system did not describe its ports (${(error as Error).message}), so /dev was searched by name.`;
    return { ports: scanDeviceFolder('/dev'), note };
  }
}
