import type { Job, Result, Solver } from '@spindrift/core';
import { createEngine, type Engine, type EngineOptions } from '../index.node.js';

/** One job of the plugin under test. */
export interface Subject {
  readonly solver: Solver;
  readonly others: readonly Solver[];
  readonly job: Job;
  readonly directory?: string;
}

export type Settings = Omit<EngineOptions, 'plugins'>;

export async function withEngine<T>(
  { solver, others }: Subject,
  settings: Settings,
  work: (engine: Engine) => Promise<T>,
): Promise<T> {
  const engine = createEngine({ plugins: [solver, ...others], ...settings });
  try {
    return await work(engine);
  } finally {
    await engine.dispose();
  }
}

export function resultOf(subject: Subject, settings: Settings): Promise<Result> {
  return withEngine(subject, settings, ({ run }) => run(subject.job, { directory: subject.directory }));
}

const references = new WeakMap<Subject, Promise<Result>>();

/** The result on the calling thread, computed once for all checks. */
export function referenceOf(subject: Subject): Promise<Result> {
  const reference = references.get(subject) ?? resultOf(subject, { backend: 'inline' });
  references.set(subject, reference);
  return reference;
}

export function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) throw new Error(fault);
}
