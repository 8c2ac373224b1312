import { constants } from 'node:os';

/** `npm start` passes one Ctrl-C on a second time, which must not count as the user's second. */
const ECHO_MILLISECONDS = 500;

/**
 * Makes the first of these signals abort, for a command that has something to finish. Without a listener, the system ends
 * the process at once, even while the main thread computes.
 */
export function abortOn(...names: ('SIGINT' | 'SIGTERM')[]): AbortSignal {
  const controller = new AbortController();
  for (const name of names) {
    const listener = (): void => {
      process.exitCode = 128 + constants.signals[name];
      controller.abort();
      setTimeout(() => process.off(name, listener), ECHO_MILLISECONDS).unref();
    };
    process.on(name, listener);
  }
  return controller.signal;
}
