import { formatBytes, JobError, variable, type PlotHint, type Variable } from '@spindrift/core';
import { errorOf, type Failure } from '../evaluation/evaluation.js';
import type { Findings } from '../study/study.js';
import { indicesOf, type Axes } from './axes.js';
import { shownBy, sweptPlots } from './plots.js';
import { Stack } from './stack.js';

const MOST_WARNINGS = 20;

/** Gathers the points of a sweep, in any order, into one result. */
export class Collector {
  readonly #axes: Axes;
  readonly #memoryBytes: number;
  readonly #stacks = new Map<string, Stack>();
  /** For each message, the first point that gave it and how many did. */
  readonly #warnings = new Map<string, { first: number; count: number }>();
  #failure: { point: number; failure: Failure } | undefined;

  constructor(axes: Axes, memoryBytes: number) {
    this.#axes = axes;
    this.#memoryBytes = memoryBytes;
  }

  get isEmpty(): boolean {
    return this.#stacks.size === 0;
  }

  add(point: number, outcome: Pick<Findings, 'variables' | 'warnings'> | Failure): void {
    if ('reason' in outcome) {
      if (!this.#failure || point < this.#failure.point) this.#failure = { point, failure: outcome };
      return this.#warn(point, `no values, since ${errorOf(outcome).message}`);
    }
    if (this.isEmpty) this.#checkSize(outcome.variables);
    for (const [name, entry] of Object.entries(outcome.variables)) {
      let stack = this.#stacks.get(name);
      if (!stack) this.#stacks.set(name, (stack = this.#open(name, entry)));
      stack.set(point, entry);
    }
    for (const warning of outcome.warnings) this.#warn(point, warning);
  }

  /** What the hints show has all dimensions, even if it happens not to change. */
  finish(hints: readonly PlotHint[]): Pick<Findings, 'variables' | 'plots' | 'warnings'> {
    const { entries, dims, shape, count } = this.#axes;
    if (this.isEmpty && this.#failure) throw errorOf(this.#failure.failure);
    const shown = hints.flatMap(shownBy);
    const abscissas = hints.map((hint) => 'x' in hint && hint.x);
    const variables = Object.fromEntries(entries.map(({ name, coordinate }) => [name, coordinate]));
    for (const [name, stack] of this.#stacks) {
      const isCoordinate = stack.first.dims.includes(name) || abscissas.includes(name);
      const keepsAll = shown.includes(name) || !stack.isComplete;
      variables[name] = stack.finish((d) => !isCoordinate && (keepsAll || shape[d] === 1));
    }
    // xarray cannot open a variable of several dimensions that is named as one of them.
    const loose = Object.keys(variables).filter(
      (name) => variables[name].dims.length > 1 && variables[name].dims.includes(name),
    );
    for (const [name, entry] of loose.length > 0 ? Object.entries(variables) : [])
      variables[name] = variable({
        ...entry,
        dims: entry.dims.map((dim) => (loose.includes(dim) ? `${dim}Point` : dim)),
      });
    const warnings = [...this.#warnings]
      .sort(([a, { first }], [b, other]) => first - other.first || (a < b ? -1 : 1))
      .map(([message, { first, count: points }]) => {
        if (points === count) return message;
        const indices = indicesOf(shape, first);
        const where = entries.map((entry) => `${entry.name} = ${entry.at(indices[entry.dimension])}`).join(', ');
        return `at ${where}${points > 1 ? ` and ${points - 1} more ${points > 2 ? 'points' : 'point'}` : ''}: ${message}`;
      });
    const rest = warnings.splice(MOST_WARNINGS).length;
    if (rest > 0) warnings.push(`${rest} more warnings of the sweep are left out`);
    return { variables, plots: sweptPlots(hints, variables, dims), warnings };
  }

  #open(name: string, entry: Variable): Stack {
    const clash = this.#axes.entries.findIndex((swept) => swept.name === name || entry.dims.includes(swept.name));
    if (clash >= 0) throw nameTaken(clash, this.#axes.entries[clash].name);
    return new Stack(this.#axes, entry);
  }

  #warn(point: number, message: string): void {
    const { first, count } = this.#warnings.get(message) ?? { first: point, count: 0 };
    this.#warnings.set(message, { first: Math.min(first, point), count: count + 1 });
  }

  #checkSize(variables: Findings['variables']): void {
    const numbers = Object.entries(variables)
      .filter(([name, { dims }]) => !dims.includes(name))
      .reduce((sum, [, { values, error }]) => sum + values.length + (error?.length ?? 0), 0);
    const bytes = 8 * numbers * this.#axes.count;
    if (bytes <= this.#memoryBytes) return;
    const sizes = `its result needs about ${formatBytes(bytes)} of memory, and can have ${formatBytes(this.#memoryBytes)}`;
    throw new JobError(['sweep'], `the sweep is too large: ${sizes}; take fewer points`);
  }
}

export function nameTaken(entry: number, name: string): JobError {
  return new JobError(['sweep', entry, 'name'], `the task's result already has ${name}; choose another name`);
}
