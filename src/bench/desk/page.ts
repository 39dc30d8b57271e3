import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { installedPath } from '../../phy/installation.ts';

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

/** Sent with everything, by the window's protocol and by the server alike. */
export const SECURITY_HEADERS = {
  'Content-Security-Policy': [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "font-src 'self'",
    "img-src 'self' data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

export interface PageFile {
  type: string;
  body: Buffer<ArrayBuffer>;
}

/** The built page's file at a URL path: `/`, or one plain name under `/assets/`. Nothing else is reachable. */
export async function readPageFile(urlPath: string): Promise<PageFile | undefined> {
  const name = urlPath === '/' ? 'index.html' : /^\/(assets\/\w[\w.-]*)$/.exec(urlPath)?.[1];
  const type = name && CONTENT_TYPES[extname(name)];
  if (!name || !type) return undefined;
  try {
    return { type, body: await readFile(installedPath('dist', 'page', name)) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
