import { type BrowserWindow, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { readSettings, writeSettings } from '../store/settings-file.ts';

const FILE = 'window.json';
const USUAL = { width: 1440, height: 890 };

const place = z.object({
  bounds: z.object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() }),
  maximised: z.boolean(),
});

/** Where the window last was, moved and shrunk onto a screen that is still there. */
export function lastPlace(): { bounds: Partial<Rectangle>; maximised: boolean } {
  const last = readSettings(FILE, place);
  const { workArea: area } = last ? screen.getDisplayMatching(last.bounds) : screen.getPrimaryDisplay();
  const wanted = last?.bounds ?? USUAL;
  const size = { width: Math.min(wanted.width, area.width), height: Math.min(wanted.height, area.height) };
  if (!last) return { bounds: size, maximised: false };
  const x = Math.max(area.x, Math.min(last.bounds.x, area.x + area.width - size.width));
  const y = Math.max(area.y, Math.min(last.bounds.y, area.y + area.height - size.height));
  return { bounds: { x, y, ...size }, maximised: last.maximised };
}

export function rememberPlace(window: BrowserWindow): void {
  window.on('close', () =>
    writeSettings(FILE, { bounds: window.getNormalBounds(), maximised: window.isMaximized() }),
  );
}
