import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { json } from 'node:stream/consumers';
import type { Transport } from '../../bench/desk/contract.ts';
import { readPageFile, SECURITY_HEADERS } from '../../bench/desk/page.ts';
import { InputError } from '../../phy/input-error.ts';
import { refusal } from './access.ts';
import { toWire } from './wire.ts';

const LARGEST_REQUEST_BYTES = 1 << 20;

export interface PageServer {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

type Answer = [status: number, body: string | Buffer, type?: string];

async function answerRequest(message: IncomingMessage, name: string, transport: Transport): Promise<Answer> {
  if (message.method !== 'POST') return [405, 'Requests are sent with POST.'];
  if (!(Number(message.headers['content-length']) <= LARGEST_REQUEST_BYTES)) {
    return [413, 'A request states its length, which is at most 1 MiB.'];
  }
  const input = await json(message).catch(() => undefined);
  if (input === undefined) return [400, 'The request is not JSON.'];
  return [200, toWire(await transport(name, input)), 'application/json'];
}

/**
 * The page is at `/?token=TOKEN`; its files and requests are under `/TOKEN/`. No cookie is set, as a
 * browser would show it to every other server on this host.
 */
async function route(message: IncomingMessage, token: string, transport: Transport): Promise<Answer> {
  const [path, query] = (message.url ?? '').split('?');
  const [, first, folder, ...rest] = path.split('/');
  const givenToken = path === '/' ? (new URLSearchParams(query).get('token') ?? undefined) : first;
  const refused = refusal(message.headers, givenToken, token);
  if (refused) return [403, refused];

  if (folder === 'desk') return answerRequest(message, rest.join('/'), transport);
  if (path === '/') {
    const page = await readPageFile('/');
    if (!page) return [500, 'The page has not been built: run `npm run build`.'];
    return [200, page.body.toString().replaceAll('"./assets/', `"./${token}/assets/`), page.type];
  }
  const file = folder === 'assets' ? await readPageFile(`/assets/${rest.join('/')}`) : undefined;
  return file ? [200, file.body, file.type] : [404, 'Not found.'];
}

function send(response: ServerResponse, [status, body, type = 'text/plain; charset=utf-8']: Answer): void {
  response.writeHead(status, { ...SECURITY_HEADERS, 'Content-Type': type }).end(body);
}

/** Serves the page on loopback. Port 0 takes any free one. */
export async function servePage(transport: Transport, port: number): Promise<PageServer> {
  const token = randomBytes(16).toString('hex');
  const server = createServer((message, response) => {
    route(message, token, transport).then(
      (answer) => send(response, answer),
      (error: unknown) => send(response, [500, String(error)]),
    );
  });
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    const cause = code === 'EADDRINUSE' ? 'is in use' : 'is not open to this user';
    throw new InputError(`Port ${port} ${cause}: choose another with --port, or leave it out.`);
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
