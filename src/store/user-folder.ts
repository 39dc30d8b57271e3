import { homedir } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';

/** Where this user's log and stored weights live. JCDD_HOME overrides it. The folder may not exist yet. */
export function userDataFolder(): string {
  const { JCDD_HOME, XDG_DATA_HOME, LOCALAPPDATA } = process.env;
  if (JCDD_HOME) return resolve(JCDD_HOME);
  if (process.platform === 'win32') {
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'jcdd-bench');
  }
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'jcdd-bench');
  const base =
    XDG_DATA_HOME && isAbsolute(XDG_DATA_HOME) ? XDG_DATA_HOME : join(homedir(), '.local', 'share');
  return join(base, 'jcdd-bench');
}

/** The log that the window and the command line share. */
export function defaultLogPath(): string {
  return join(userDataFolder(), 'log.sqlite');
}
