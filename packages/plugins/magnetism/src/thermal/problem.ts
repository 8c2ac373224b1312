/** A sample in a field, as the tasks of equilibrium properties pose it. */
import { componentsOf, JobError, type Estimate, type JobPath, type Vector } from '@spindrift/core';
import { gridPoints } from '@spindrift/numerics';
import { estimateOf, planOf, type Plan } from '../methods/plan.js';
import type { MoleculeKeys, Options, SystemKeys, ThermalKeys } from '../schema.js';
import { poseMolecule, unit, type Molecule } from '../system/molecule.js';

/** One component of a mixture. */
export interface Part extends Pick<MoleculeKeys, 'tip' | 'zJ' | 'impurity' | 'molarMass' | 'debye'> {
  readonly weight: number;
  readonly molecule: Molecule;
  readonly plan: Plan;
  pathOf(this: void, key: string): JobPath;
}

export interface ThermalProblem {
  readonly parts: readonly Part[];
  readonly fields: Float64Array;
  readonly temperatures: Float64Array;
  /** Of unit length; a powder if left out. */
  readonly direction?: Vector;
  readonly staticField?: Vector;
  readonly options: Options;
}

export function poseThermal(
  { system, experiment, options }: { system: SystemKeys; experiment: ThermalKeys; options: Options },
  isTransverse = false,
): ThermalProblem {
  const direction = experiment.direction === 'powder' ? undefined : unit(experiment.direction);
  if (direction && options.grid)
    throw new JobError(['options', 'grid'], 'is for a powder, but experiment.direction is a vector');
  const staticField = experiment.staticField?.some((value) => value !== 0) ? experiment.staticField : undefined;
  const parts = componentsOf(system).map(({ weight, keys, pathOf }): Part => {
    const molecule = poseMolecule(keys, pathOf);
    const plan = planOf(molecule, { direction, staticField, options, isTransverse });
    return { ...keys, weight, molecule, plan, pathOf };
  });
  return { parts, fields: experiment.field, temperatures: experiment.temperature, direction, staticField, options };
}

export function estimateThermal(
  { parts, fields, temperatures, options }: ThermalProblem,
  wants?: Parameters<typeof estimateOf>[2],
): Estimate {
  const estimates = parts.map(({ plan }) => {
    const directions = plan.direction
      ? 1
      : options.grid
        ? gridPoints(options.grid)
        : plan.symmetry === 'meridian'
          ? 20
          : 150;
    return estimateOf(
      plan,
      { points: directions * fields.length, temperatures: temperatures.length, samples: options.samples },
      wants,
    );
  });
  const largest = estimates.reduce((a, b) => (b.bytes > a.bytes ? b : a));
  const rows = parts.reduce((sum, { molecule }) => sum + 4 + molecule.centres.length, 0);
  const results = 16 * rows * fields.length * temperatures.length;
  return {
    ...largest,
    ...(results > largest.bytes && { advice: 'use fewer fields or temperatures' }),
    bytes: largest.bytes + results,
    operations: estimates.reduce((sum, { operations }) => sum + operations, 0),
  };
}
