/** A fault of the disk or the network, not of a job. It ends the whole run, where another would only cost a point of a sweep. */
export class RunFailure extends Error {
  override readonly name = 'RunFailure';
}

/** By name, because an error loses its class between threads. */
export function isRunFailure(error: unknown): error is Error {
  return error instanceof Error && error.name === 'RunFailure';
}
