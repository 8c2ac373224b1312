import type { TaskContext } from '@spindrift/core';

/** A task's context, with the grids and bases that a fit holds fixed. */
export interface Context extends Pick<TaskContext, 'map' | 'reduce' | 'warn' | 'linearAlgebra'> {
  recall<Choice>(key: string): Choice | undefined;
  remember(key: string, choice: unknown): void;
}

export function withChoices({
  map,
  reduce,
  warn,
  linearAlgebra,
  freeze,
  frozen,
}: Omit<Context, 'recall' | 'remember'> & Pick<TaskContext, 'freeze' | 'frozen'>): Context {
  const made: Record<string, unknown> = {};
  return {
    map,
    reduce,
    warn,
    linearAlgebra,
    recall: <Choice>(key: string) => (frozen as Record<string, Choice> | undefined)?.[key],
    remember(key, choice) {
      made[key] = choice;
      freeze(made);
    },
  };
}
