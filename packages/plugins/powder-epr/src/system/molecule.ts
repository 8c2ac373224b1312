/** From the keys of one component to its blocks. */
import {
  isotropicPart,
  JobError,
  scaledCoupling,
  tensorOf,
  type Component,
  type Coupling,
  type PrepareContext,
} from '@spindrift/core';
import { stateCount, type Block } from '../model.js';
import type { MoleculeKeys, SampleKeys } from '../schema.js';
import { SIGMA_PER_FWHM } from '../units.js';
import { occupationsOf, occupied, referenceSystem } from './isotopologues.js';
import { populationsOf } from './populations.js';
import { poseStrains } from './strains.js';

export interface Molecule {
  /** At the centre of every distribution. */
  readonly blocks: readonly Block[];
  readonly explicitStrains: number;
  /** The blocks over the explicit strains, by the trapezoidal rule with so many steps on either side. */
  distributed(this: void, steps: number): Block[];
}

const MOST_STATES = 4096;
/** Blocks have populations of their own, which is wrong once kT nears the nuclear energies. In K. */
const COLDEST_GROUPING = 0.5;
/** In FWHM, the step of a strain's central difference; in σ, the reach of an explicit strain. */
const [STEP, REACH] = [0.01, 4.2];

function isotropic(coupling: Coupling): Coupling[] {
  if (coupling.form !== 'zeeman' && coupling.form !== 'bilinear') return [];
  return [{ ...coupling, tensor: tensorOf((i, j) => (i === j ? isotropicPart(coupling.tensor) : 0)) }];
}

export function poseMolecule(
  { keys, pathOf }: Component<MoleculeKeys>,
  { sample, temperature }: SampleKeys,
  cutoff: number,
  context: PrepareContext,
): Molecule {
  const system = referenceSystem(keys, pathOf);
  const electrons = system.sites.flatMap(({ type, spin }, site) => (type === 'electron' && spin > 0 ? [site] : []));
  if (electrons.length === 0) throw new JobError(pathOf('spins'), 'has no electron, which EPR needs');
  if (keys.populations && temperature !== undefined)
    throw new JobError(pathOf('populations'), 'stands in place of experiment.temperature; give only one of them');
  if (keys.motion) context.warn('system.motion is ignored: this spectrum is the rigid limit');
  const occupations = occupationsOf(keys, system, pathOf, cutoff, (temperature ?? Infinity) >= COLDEST_GROUPING);
  const states = Math.max(...occupations.map(({ occupants }) => stateCount(occupants.map(({ spin }) => spin))));
  if (states > MOST_STATES)
    throw new JobError(
      pathOf('spins'),
      `has ${states} states, and exact diagonalisation takes ${MOST_STATES}; no hybrid method is available, so put weakly coupled nuclei into an unresolved strain`,
    );
  const { firstOrder, explicit, ...widths } = poseStrains(keys, system, pathOf, sample === 'crystal');

  const couplingsOf = (moved: MoleculeKeys): readonly Coupling[] => {
    const { couplings } = referenceSystem(moved, pathOf).hamiltonian;
    return sample === 'solution' ? couplings.flatMap(isotropic) : couplings;
  };
  const blocksOf = (moved: MoleculeKeys, share: number): Block[] => {
    const couplings = couplingsOf(moved);
    const derivatives = firstOrder.map((shift) =>
      [STEP, -STEP].flatMap((step) => couplingsOf(shift(moved, step)).map((each) => scaledCoupling(each, 0.5 / step))),
    );
    return occupations.map((occupation) => {
      const block: Block = {
        spins: occupation.occupants.map(({ spin }) => spin),
        electrons,
        couplings: occupied(couplings, occupation),
        weight: share * occupation.weight,
        ...((keys.strains?.length ?? 0) > explicit.length && {
          strains: { ...widths, parameters: derivatives.map((each) => occupied(each, occupation)) },
        }),
      };
      return { ...block, populations: populationsOf(moved, block, pathOf('populations')) };
    });
  };
  const blocks = blocksOf(keys, 1);
  return {
    blocks,
    explicitStrains: explicit.length,
    distributed(steps) {
      if (explicit.length === 0) return blocks;
      const nodes = Array.from({ length: 2 * steps + 1 }, (_, i) => REACH * (i / steps - 1));
      const total = nodes.reduce((sum, x) => sum + Math.exp((-x * x) / 2), 0);
      return explicit
        .reduce(
          (all, shift) =>
            all.flatMap(({ moved, share }) =>
              nodes.map((x) => ({
                moved: shift(moved, x * SIGMA_PER_FWHM),
                share: (share * Math.exp((-x * x) / 2)) / total,
              })),
            ),
          [{ moved: keys, share: 1 }],
        )
        .flatMap(({ moved, share }) => blocksOf(moved, share));
    },
  };
}
