import { timingSafeEqual } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';

// Any port will do: an SSH tunnel may arrive from another one.
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

/** Why a request is refused, or undefined if it may pass. */
export function refusal(
  { host, origin }: IncomingHttpHeaders,
  givenToken: string | undefined,
  token: string,
): string | undefined {
  if (!host || !LOOPBACK_HOST.test(host)) {
    return 'The bench answers only to 127.0.0.1 and localhost. From another machine, use an SSH tunnel.';
  }
  if (origin !== undefined && origin !== `http://${host}`) return 'The bench answers only its own page.';
  const given = Buffer.from(givenToken ?? '');
  const expected = Buffer.from(token);
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) {
    return 'The token is missing or wrong. Open the whole address that `jcdd serve` printed.';
  }
  return undefined;
}
