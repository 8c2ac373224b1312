import { JobError } from '@spindrift/core';
import { range } from '@spindrift/numerics';
import type { Setting, Source } from '../couplings/sources.js';
import { couplingsOf } from '../couplings/symmetrise.js';
import type { SurfaceFunction, SurfaceKeys } from '../schema.js';
import { spinSpace } from '../spin/spin-space.js';
import { converge, WIDEST_WINDOW, type Converged } from '../triatomic/converge.js';
import { checkPlanar, reducedElements, relabelledAt } from '../triatomic/elements.js';
import { gridFor } from '../triatomic/grid.js';
import { groupOf } from '../triatomic/multiplets.js';
import { roughMinimum, type Surface } from '../triatomic/surface.js';
import { checkSymmetry, sampleShapes, wellOf } from '../triatomic/well.js';
import { KHZ_PER_HARTREE, KHZ_PER_WAVENUMBER } from '../units.js';
import type { Model } from './model.js';

const HIGHEST_J = 20;

/** The latest states stay, so that a fit of couplings solves for them once. */
let latest: { key: string; states: Converged } | undefined;

export function triatomicModel(
  keys: SurfaceKeys | SurfaceFunction,
  surface: Surface,
  { nuclei, masses }: Setting,
  sources: readonly Source[],
): Model {
  const group = groupOf(nuclei.map(({ type }) => type));
  const well = wellOf(surface, masses, roughMinimum(keys));
  checkSymmetry(well, group);
  const couplings = couplingsOf(sources, group);
  const shapes = sampleShapes(well, 64);
  const somewhere = relabelledAt(shapes[0], masses, group);
  checkPlanar(sources, somewhere[0]);
  couplings.check(somewhere, 'sites', 1e-4);
  // A function is known by its values.
  const key = JSON.stringify([typeof keys === 'function' ? shapes.map(well.potential) : keys, masses, group]);
  const quantum = Math.max(...well.quanta) * KHZ_PER_HARTREE;
  return {
    spins: spinSpace(nuclei, group),
    operators: couplings.operators,
    key,
    cost({ jMax, maxEnergy = 0.5 * quantum }) {
      if (jMax > HIGHEST_J)
        throw new JobError(['system', 'rotor'], `a triatomic is solved up to J = ${HIGHEST_J}, but jMax is ${jMax}`);
      if (maxEnergy > WIDEST_WINDOW * quantum)
        throw new JobError(
          ['system', 'rotor'],
          `maxEnergy may be ${Math.floor((WIDEST_WINDOW * quantum) / KHZ_PER_WAVENUMBER)} cm-1 on this surface; lower it`,
        );
      const { r, R, highestJ, kept } = gridFor(well, maxEnergy / KHZ_PER_HARTREE, jMax, 2, group.length > 1);
      const vibrations = range(3).reduce(
        (count, axis) => count * (1 + maxEnergy / (2 * Math.max(0.1 * quantum, well.quanta[axis] * KHZ_PER_HARTREE))),
        1,
      );
      const wavefunctions = vibrations * (jMax + 1) ** 3 * r.points * R.points * highestJ;
      const matrices =
        6 * kept[1] ** 2 + (jMax + 1) * kept[1] * (r.points * highestJ + kept[2]) + ((jMax + 1) * kept[2]) ** 2;
      return { bytes: 8 * (matrices + wavefunctions), operations: 6 * (jMax + 1) * kept[1] ** 3 };
    },
    async molecule(wanted, context) {
      const own = JSON.stringify([key, wanted, nuclei.map(({ spin }) => spin), context.linearAlgebra.name]);
      const states = latest?.key === own ? latest.states : await converge(well, group, wanted, context);
      latest = { key: own, states };
      states.warnings.forEach((warning) => context.warn(warning));
      const reduced = reducedElements(states, group, couplings, context.linearAlgebra);
      return {
        nuclei,
        group,
        levels: states.levels,
        operators: couplings.operators,
        zeroPoint: states.zeroPoint,
        reduced,
      };
    },
  };
}
