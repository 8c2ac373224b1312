import {
  below,
  constants,
  JobError,
  layoutOf,
  shells,
  vectorOf,
  type Lattice,
  type PrepareContext,
  type UnitSystem,
  type Vector,
} from '@spindrift/core';
import type { SystemKeys } from '../schema.js';
import { readSpirit } from '../spirit/system.js';
import type { Itinerant, Model } from './model.js';
import { addTerms, BOHR_MAGNETON, MEV, ModelBuilder } from './terms.js';

export interface System {
  /** Without the applied field. */
  readonly model: Model;
  /** That of a Spirit file, in tesla. */
  readonly field?: Vector;
}

/** What turns a job's quantities into those of the model. */
export function scalesOf(units: UnitSystem) {
  const isNatural = units === 'natural';
  return {
    isNatural,
    energyUnit: isNatural ? '1' : 'meV',
    energy: (value: number): number => value / (isNatural ? 1 : MEV),
    field: (value: Vector): Vector => vectorOf((axis) => value[axis] * (isNatural ? 1 : BOHR_MAGNETON)),
    temperature: (value: number): number => value * (isNatural ? 1 : constants.boltzmann / constants.hbar / MEV),
    /** γ·t/μB, with the free electron's γ. */
    time: (value: number): number => value * (isNatural ? 1 : constants.electronG * MEV),
  };
}

export type Scales = ReturnType<typeof scalesOf>;

function itinerantOf(keys: Itinerant, lattice: Lattice, { energy }: Scales): Itinerant {
  const count = keys.hopping.length;
  const found = count > 0 ? shells(lattice, count).length : 0;
  if (found < count)
    throw new JobError(['hopping', found], `there is no shell ${found + 1}; this lattice has only ${found}`);
  const [level, repulsion, width] = [keys.level, keys.repulsion, keys.width].map(energy);
  return { level, repulsion, width, hopping: keys.hopping.map(energy) };
}

async function classicalSystem(keys: SystemKeys, units: UnitSystem, context: PrepareContext): Promise<System> {
  const { file, terms = [] } = keys;
  if (file !== undefined) {
    const other = (['lattice', 'terms'] as const).find((key) => keys[key] !== undefined);
    if (other) throw new JobError(['system', other], 'comes from "file"; give one of them');
    if (units === 'natural') throw new JobError(['system', 'file'], 'is in meV and tesla; leave out "units"');
    return below(['system', 'file'], () => readSpirit(file, context));
  }
  const layout = keys.lattice && layoutOf({ lattice: keys.lattice }, units);
  if (!layout?.lattice)
    throw new JobError(['system', 'lattice'], 'is missing; give {shape: square, size: [20, 20]}, say, or "file"');
  const { lattice } = layout;
  const magneton = units === 'natural' ? 1 : constants.bohrMagneton;
  const given = [keys.lattice?.moment ?? magneton].flat().map((moment) => moment / magneton);
  const { length } = lattice.basis;
  if (given.length !== 1 && given.length !== length)
    throw new JobError(
      ['system', 'lattice', 'moment'],
      `has ${given.length} values; give one, or one for each of the ${length} basis sites`,
    );
  const builder = new ModelBuilder(
    lattice,
    lattice.basis.map((_, b) => given[b % given.length]),
  );
  await addTerms(builder, terms, layout, context);
  return { model: builder.build() };
}

export async function systemOf(keys: SystemKeys, units: UnitSystem, context: PrepareContext): Promise<System> {
  const { model, field } = await classicalSystem(keys, units, context);
  const given = keys.itinerant;
  const itinerant = given && below(['system', 'itinerant'], () => itinerantOf(given, model.lattice, scalesOf(units)));
  return { model: { ...model, itinerant }, field };
}
