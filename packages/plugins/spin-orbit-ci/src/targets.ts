/** The states that a job names. */
import { below, JobError, quoted, suggest } from '@spindrift/core';
import { componentCount, statesOf, type Model } from './model.js';

/** A label such as `T1`, or a multiplet counted from 0 within its spin. */
export type StateName = string | { readonly multiplicity: number; readonly index: number };
/** A number is a spin-mixed state. */
export type TargetName = StateName | number;

export interface Target {
  readonly isMixed: boolean;
  /** Among the spin-mixed states, or the spin-free ones. */
  readonly place: number;
  readonly label: string;
}

function targetOf(model: Model, name: TargetName): Target {
  if (typeof name === 'number') {
    const count = componentCount(model);
    if (Number.isInteger(name) && name >= 0 && name < count)
      return { isMixed: true, place: name, label: `mixed ${name}` };
    throw new JobError([], `${name} is outside the model space, whose spin-mixed states are 0 to ${count - 1}`);
  }
  const states = statesOf(model);
  const place = states.findIndex(({ label, multiplicity, index }) =>
    typeof name === 'string'
      ? label.toLowerCase() === name.toLowerCase()
      : multiplicity === name.multiplicity && index === name.index,
  );
  if (place >= 0) return { isMixed: false, place, label: states[place].label };
  const labels = states.slice(0, 30).map(({ label }) => label);
  throw new JobError([], `${quoted(name)} is outside the model space of experiment.states; ${suggest('?', labels)}`);
}

export function targetsOf(model: Model, names: TargetName | readonly TargetName[] = []): Target[] {
  return [names].flat().map((name, k) => below(['experiment', 'target', k], () => targetOf(model, name)));
}

/** For derivative couplings. */
export function pairsOf(model: Model, names: readonly (readonly StateName[])[] = []): Target[][] {
  return names.map((pair, k) =>
    below(['experiment', 'derivativeCouplings', k], () => {
      const [first, second] = pair.map((name) => targetOf(model, name));
      if (first.place === second.place) throw new JobError([], 'needs two different states');
      return [first, second];
    }),
  );
}
