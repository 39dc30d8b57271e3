import { protocol } from 'electron';
import { readPageFile, SECURITY_HEADERS } from '../bench/desk/page.ts';

const SCHEME = 'jcdd';
const HOST = 'bench';
export const PAGE_URL = `${SCHEME}://${HOST}/`;

/** To be called before the app is ready. */
export function declarePageProtocol(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

export function handlePageProtocol(): void {
  protocol.handle(SCHEME, async (request) => {
    const { host, pathname } = new URL(request.url);
    const file = host === HOST ? await readPageFile(pathname) : undefined;
    if (!file) return new Response('Not found', { status: 404 });
    return new Response(file.body, { headers: { ...SECURITY_HEADERS, 'Content-Type': file.type } });
  });
}
