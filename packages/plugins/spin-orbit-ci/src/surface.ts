/** The surfaces of one molecule as a function of its geometry, for dynamics codes. */
import { JobError, vectorOf } from '@spindrift/core';
import { checkDistances, moleculeOf } from '@spindrift/molecules';
import { embeddedLinearAlgebra, type LinearAlgebra } from '@spindrift/numerics';
import { readExternal } from './files/external.js';
import type { Variables } from './mixing.js';
import { CLOSEST, modelOf, statesOf, type ActiveSpace, type StateCounts } from './model.js';
import type { HamiltonianName } from './nddo/published.js';
import { pointOf } from './point.js';
import { DEFAULTS, positionsOf } from './problem.js';
import { memoryOf, solveSpinFree, type Memory } from './spin-free.js';
import { pairsOf, targetsOf, type StateName, type TargetName } from './targets.js';
import { HARTREE, WAVENUMBERS } from './units.js';

/** The keys of a job, with plain numbers. */
export interface SurfaceDefinition {
  readonly elements: readonly string[];
  readonly hamiltonian: HamiltonianName;
  readonly charge?: number;
  /** The text of a file in MOPAC's EXTERNAL format. */
  readonly parameters?: string;
  /** `width` is in eV. */
  readonly active: Pick<ActiveSpace, 'electrons' | 'orbitals'> & Partial<ActiveSpace>;
  /** In cm⁻¹. */
  readonly spinOrbit?: 'atomic' | Readonly<Record<string, number>>;
  readonly states: StateCounts;
  readonly scfTolerance?: number;
  readonly linearAlgebra?: LinearAlgebra;
}

/** The variables of the task `gradient`, flat and in its units. */
export interface SurfacePoint extends Variables {
  readonly targetHeat: Float64Array;
  readonly gradient: Float64Array;
  readonly derivativeCoupling: Float64Array;
  readonly warnings: readonly string[];
}

export interface Surface {
  /** The labels of the spin-free states. */
  readonly states: readonly string[];
  /** `position` is [atom, axis] in ångström. Each call starts from the last, and continues its phases. */
  at(
    position: ArrayLike<number>,
    wanted?: {
      readonly target?: readonly TargetName[];
      readonly derivativeCouplings?: readonly (readonly [StateName, StateName])[];
    },
  ): SurfacePoint;
}

export function createSurface(definition: SurfaceDefinition): Surface {
  const { elements, parameters, spinOrbit = {}, linearAlgebra = embeddedLinearAlgebra } = definition;
  const moleculeAt = (flat: ArrayLike<number>) =>
    moleculeOf(elements.map((element, atom) => ({ element, position: vectorOf((k) => flat[3 * atom + k]) })));
  const standing: string[] = [];
  const model = modelOf(
    {
      ...definition,
      symbols: moleculeAt([]).map(({ element }) => element),
      charge: definition.charge ?? 0,
      overrides: parameters === undefined ? undefined : readExternal(parameters, 'parameters'),
      active: { occupation: DEFAULTS.occupation, width: DEFAULTS.width * HARTREE, ...definition.active },
      spinOrbit:
        spinOrbit === 'atomic'
          ? spinOrbit
          : Object.fromEntries(Object.entries(spinOrbit).map(([key, xi]) => [key, xi / WAVENUMBERS])),
      scfTolerance: definition.scfTolerance ?? DEFAULTS.scfTolerance,
      scfIterations: DEFAULTS.iterations,
    },
    (message) => standing.push(message),
  );
  let memory: Memory | undefined;
  return {
    states: statesOf(model).map(({ label }) => label),
    at(position, { target, derivativeCouplings } = {}) {
      if (position.length !== 3 * elements.length || !Array.from(position).every(Number.isFinite))
        throw new JobError(['position'], `needs ${3 * elements.length} finite numbers`);
      const [molecule, targets, pairs] = [
        moleculeAt(position),
        targetsOf(model, target),
        pairsOf(model, derivativeCouplings),
      ];
      checkDistances(molecule, CLOSEST);
      const solution = solveSpinFree(model, positionsOf(molecule), { linearAlgebra }, memory);
      const { variables, ...point } = pointOf(solution, model, { targets, withGradients: true, pairs }, linearAlgebra);
      memory = memoryOf(solution);
      return { ...variables, ...point, warnings: [...standing, ...point.warnings] };
    },
  };
}
