import type { Job } from './job/job.js';
import type { Result } from './result.js';

/** What a drop-in command does: it runs one job of its solver, and saves files that the task attaches. */
export interface DropInPlan {
  readonly job: Omit<Job, 'solver'>;
  /** Written in this order, each whole or not at all, if the run attaches it. `backup` first gets what `path` holds. */
  readonly outputs: readonly { readonly ending: string; readonly path: string; readonly backup?: string }[];
  /** For standard output. */
  summary(result: Result): string;
}

/** Stands in for another program, whose arguments are the names of files. There is at least one. */
export type DropInCommand = (names: readonly string[]) => DropInPlan;
