import { request, type OutgoingHttpHeaders } from 'node:http';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { servePage, type PageServer } from '../../../src/cli/server/server.ts';

const transport = vi.fn(async (name: string, input: unknown) => ({ value: { name, input } }));
let server: PageServer;
let port: number;
let token: string;

function send(path: string, headers: OutgoingHttpHeaders = {}, body?: string) {
  return new Promise<{ status?: number; text: string; policy: unknown }>((resolve, reject) => {
    const method = body === undefined ? 'GET' : 'POST';
    request({ host: '127.0.0.1', port, path, method, headers, agent: false }, async (response) => {
      const text = (await response.toArray()).join('');
      resolve({ status: response.statusCode, text, policy: response.headers['content-security-policy'] });
    })
      .on('error', reject)
      .end(body);
  });
}

beforeAll(async () => {
  server = await servePage(transport, 0);
  const url = new URL(server.url);
  port = Number(url.port);
  token = url.searchParams.get('token') ?? '';
});
beforeEach(() => void transport.mockClear());
afterAll(() => server.close());

describe('the page server', () => {
  it('passes a request with the token to the desk', async () => {
    const { status, text, policy } = await send(
      `/${token}/desk/run`,
      { origin: `http://127.0.0.1:${port}` },
      '{"a":1}',
    );
    expect(status).toBe(200);
    expect(JSON.parse(text)).toEqual({ value: { name: 'run', input: { a: 1 } } });
    expect(policy).toContain("default-src 'none'");
  });

  it('answers through a tunnel from another port', async () => {
    const headers = { host: 'localhost:9000', origin: 'http://localhost:9000' };
    expect((await send(`/${token}/desk/run`, headers, '{}')).status).toBe(200);
  });

  it.each(['/', '/?token=', `/?token=${'0'.repeat(32)}`, '/assets/index.js', '/desk/run', '//desk/run'])(
    'refuses %s, which lacks the token',
    async (path) => {
      expect(await send(path, {}, '{}')).toMatchObject({
        status: 403,
        text: expect.stringContaining('token'),
      });
      expect(transport).not.toHaveBeenCalled();
    },
  );

  it.each([
    { origin: 'http://other.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { host: 'other.example' },
    { host: 'localhost.other.example', origin: 'http://localhost.other.example' },
  ])('refuses the headers %o even with the token', async (headers) => {
    expect((await send(`/?token=${token}`, headers)).status).toBe(403);
    expect((await send(`/${token}/desk/run`, headers, '{}')).status).toBe(403);
    expect(transport).not.toHaveBeenCalled();
  });

  it('serves no file from outside the page', async () => {
    expect((await send(`/${token}/assets/../../../eslint.config.js`)).status).toBe(404);
  });

  it('refuses a request that is not JSON, too long, or not a POST', async () => {
    expect((await send(`/${token}/desk/run`, {}, '{')).status).toBe(400);
    expect((await send(`/${token}/desk/run`, { 'content-length': 2 ** 21 }, '{}')).status).toBe(413);
    expect((await send(`/${token}/desk/run`)).status).toBe(405);
    expect(transport).not.toHaveBeenCalled();
  });

  it('names a port that is taken', async () => {
    await expect(servePage(transport, port)).rejects.toThrow(`Port ${port} is in use`);
  });
});
