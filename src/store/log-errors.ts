import { InputError } from '../phy/input-error.ts';

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export const isBusy = (error: unknown): boolean => codeOf(error).startsWith('SQLITE_BUSY');

export const isUnwritable = (error: unknown): boolean =>
  /^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOENT|ENOTDIR|EEXIST)/.test(codeOf(error));

export function damagedLog(path: string, detail: string): InputError {
  return new InputError(
    `The log ${path} is damaged or is not a log (${detail}), and was left as it is. ` +
      'Restore it from a backup, or use another log.',
  );
}

/** Puts a failure of SQLite or the file system into the user's terms. */
export function explainLogError(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (!code) return error;
  const { message } = error as Error;
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damagedLog(path, message);
  if (isUnwritable(error)) {
    return new InputError(
      `Cannot write to the log ${path}: it or its folder is read-only or out of reach (${message}). ` +
        'Use a log in a folder that you can write to.',
    );
  }
  if (isBusy(error)) {
    return new Error(`The log ${path} is locked by another program. Close that program and try again.`);
  }
  if (/^(SQLITE_(FULL|IOERR)|ENOSPC|EDQUOT)/.test(code)) {
    return new Error(
      `Cannot write to the log ${path}: the disk is full or failing (${message}). ` +
        'What was saved before is intact.',
    );
  }
  return error;
}
