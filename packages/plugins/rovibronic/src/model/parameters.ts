/** The values of models by name: `X.B`, `X.hyperfine.0.a`, `perturbation.0`, `moment.0`. Entries count through all models. */
import { below, JobError, quoted, suggest } from '@spindrift/core';
import { COUPLING, ENERGY, valueOf } from '../units.js';
import { strengthOf } from './build.js';
import { constantNames, hyperfineNames } from './constants.js';
import type { Model, State } from './model.js';

export interface Parameter {
  readonly model: number;
  readonly value: number;
  /** Empty for a plain number. */
  readonly unit: string;
  read(this: void, written: string | number): number;
  write(this: void, model: Model, value: number): Model;
}

const withState = (model: Model, index: number, change: (state: State) => Partial<State>): Model => ({
  ...model,
  states: model.states.with(index, { ...model.states[index], ...change(model.states[index]) }),
});
const energy = { unit: 'cm-1', read: (written: string | number): number => valueOf(written, ENERGY) };
const plain = { unit: '', read: (written: string | number): number => valueOf(written, 'number') };

/** A state whose name an earlier model has too is named `<molecule>.<state>`. */
export function parametersOf(models: readonly Model[], molecules: readonly string[]): Map<string, Parameter> {
  const all = new Map<string, Parameter>();
  let [perturbations, moments] = [0, 0];
  for (const [model, own] of models.entries()) {
    for (const [s, state] of own.states.entries()) {
      const stem = all.has(`${state.name}.Origin`) ? `${molecules[model]}.${state.name}` : state.name;
      for (const key of constantNames(own))
        all.set(`${stem}.${key}`, {
          ...{ model, value: state.constants[key] ?? 0, ...(key === 'zeta' ? plain : energy) },
          write: (into, value) =>
            withState(into, s, ({ constants }) => ({ constants: { ...constants, [key]: value } })),
        });
      for (const key of ['gL', 'gS', 'gr', 'width'] as const)
        all.set(`${stem}.${key}`, {
          ...{ model, value: state[key], ...(key === 'width' ? energy : plain) },
          write: (into, value) => withState(into, s, () => ({ [key]: value })),
        });
      for (const [n, couplings] of state.hyperfine.entries())
        for (const key of hyperfineNames(own))
          all.set(`${stem}.hyperfine.${n}.${key}`, {
            ...{ model, value: couplings[key] ?? 0, unit: 'cm-1', read: (written) => valueOf(written, COUPLING) },
            write: (into, value) =>
              withState(into, s, ({ hyperfine }) => ({
                hyperfine: hyperfine.with(n, { ...hyperfine[n], [key]: value }),
              })),
          });
    }
    for (const [i, entry] of own.perturbations.entries())
      all.set(`perturbation.${perturbations++}`, {
        ...{ model, value: entry.value, ...energy },
        write: (into, value) => ({ ...into, perturbations: into.perturbations.with(i, { ...entry, value }) }),
      });
    for (const [i, entry] of own.moments.entries())
      all.set(`moment.${moments++}`, {
        ...{ model, value: entry.strength, unit: entry.isMagnetic ? 'uB' : entry.rank === 1 ? 'D' : '' },
        read(written) {
          // Files give strengths without a unit, and so may this.
          if (typeof written === 'number') return written;
          const { strength, isMagnetic } = strengthOf(written, entry.rank);
          if (isMagnetic !== entry.isMagnetic)
            throw new JobError([], 'cannot turn an electric moment into a magnetic one, or back');
          return strength;
        },
        write: (into, strength) => ({ ...into, moments: into.moments.with(i, { ...entry, strength }) }),
      });
  }
  return all;
}

/** The parameters that a table names, each with its value there. Refusals have their paths below the table. */
export function namedIn(
  parameters: ReadonlyMap<string, Parameter>,
  table: Readonly<Record<string, string | number>>,
): [Parameter, number][] {
  return Object.entries(table).map(([name, written]) => {
    const parameter = parameters.get(name);
    if (parameter) return [parameter, below([name], () => parameter.read(written))];
    const hint = suggest(name, [...parameters.keys()]);
    throw new JobError(
      [name],
      `${quoted(name)} is no parameter; ${hint.startsWith('did') ? hint : 'expected <state>.<constant>, perturbation.<i> or moment.<i>'}`,
    );
  });
}
