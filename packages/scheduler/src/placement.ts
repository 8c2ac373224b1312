import type { OwnBackend } from './backends/backend.js';

/** A rough speed of one core, to turn an estimate into a time. */
export const OPERATIONS_PER_SECOND = 4e9;
/** Jobs shorter than these are over before threads have started, or before messages to running ones pay off. */
const SECONDS_WORTH_SENDING = 0.01;
/** For whole jobs, each thread must also build the schemas and warm up all of the solver's code. */
const SECONDS_WORTH_STARTING = { units: 0.4, jobs: 1.2 };
export type Grain = keyof typeof SECONDS_WORTH_STARTING;
/** A step that must end before the next can begin is not worth its messages if it is shorter than this. */
const SECONDS_WORTH_WAITING = 0.001;

/** Where the next batch of a job runs, given the seconds that its units have taken so far and that this step will take. */
export type Placement = (secondsSpent: number, stepSeconds?: number) => OwnBackend;

/** Results are the same on both, so a job that outlasts its estimate simply moves to the threads. */
export function automaticPlacement(
  inline: OwnBackend,
  workers: OwnBackend,
  operations: number,
  grain: Grain,
): Placement {
  const worthwhile = workers.isWarm ? SECONDS_WORTH_SENDING : SECONDS_WORTH_STARTING[grain];
  const expected = operations / OPERATIONS_PER_SECOND;
  return (secondsSpent, stepSeconds = Infinity) =>
    Math.max(expected, secondsSpent) > worthwhile && stepSeconds > SECONDS_WORTH_WAITING ? workers : inline;
}
