/** What goes to standard error. */

/** Messages quote jobs, files and arguments: a terminal would obey their control characters, and a log keep a password. */
export const harmless = (text: string): string =>
  text.replace(/[^\P{Cc}\n]/gu, ' ').replace(/(rediss?:\/+).*@/gi, '$1…@');

export function warn(message: string): void {
  console.error(`warning: ${harmless(message)}`);
}

/** Bad input ends with status 2, and anything else with 1. */
export function fail(error: unknown): void {
  // By name, because loading the class would slow every command down.
  const isRefusal = error instanceof Error && error.name === 'JobError';
  const message = harmless(error instanceof Error ? error.message : String(error));
  console.error(process.env.SPINDRIFT_DEBUG ? error : isRefusal ? message : `error: ${message}`);
  process.exitCode = isRefusal ? 2 : 1;
}

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is not a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

export function fileProblem(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return FILE_PROBLEMS[code] ?? message;
}
