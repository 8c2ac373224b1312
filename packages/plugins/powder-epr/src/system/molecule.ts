/** From the keys of one component to its blocks. */
import {
  isotropicPart,
  JobError,
  scaledCoupling,
  tensorOf,
  type Component,
  type Coupling,
  type JobPath,
  type PrepareContext,
  type Tensor,
} from '@spindrift/core';
import { splitsLevel } from '../lines/subspace.js';
import type { Block, Treatment } from '../model.js';
import { isSeparable, reachOf, satelliteOf } from '../nuclei/satellites.js';
import type { MoleculeKeys, Options, SampleKeys } from '../schema.js';
import { SIGMA_PER_FWHM } from '../units.js';
import { occupationsOf, occupied, referenceSystem, sizeOf, spinSetsOf } from './isotopologues.js';
import { populationsOf } from './populations.js';
import { poseStrains, type PosedStrains, type Shift } from './strains.js';

export interface Method {
  /** The entries of `spins` that are satellites. With none, the hybrid is exact. */
  readonly apart: readonly number[];
  readonly treatment: Treatment;
}

export type Size = ReturnType<typeof sizeOf>;

export interface Molecule {
  readonly path: JobPath;
  /** The entries that may be satellites, with how far each moves a line, the farthest first. */
  readonly separable: readonly { readonly entry: number; readonly reach: number }[];
  /** What keeps it from perturbation theory, if anything. */
  readonly obstacle?: 'electrons' | 'nuclei';
  /** Whether it is a solution of a single spin ½, seen in the usual mode. */
  readonly isRadicalInSolution: boolean;
  readonly hasStrains: boolean;
  readonly explicitStrains: number;
  /** Their axes may be axes of symmetry. */
  readonly tensors: readonly Tensor[];
  size(method: Method): Size;
  /** Over the explicit strains, by the trapezoidal rule with so many steps on either side. */
  blocks(method: Method, steps: number): Block[];
}

/** Blocks have populations of their own, which is wrong once kT nears the nuclear energies. In K. */
const COLDEST_GROUPING = 0.5;
/** In FWHM, the step of a strain's central difference; in σ, the reach of an explicit strain. */
const [STEP, REACH] = [0.01, 4.2];

function isotropic(coupling: Coupling): Coupling[] {
  if (coupling.form === 'operator' && coupling.rank === 0) return [coupling];
  if (coupling.form !== 'zeeman' && coupling.form !== 'bilinear') return [];
  return [{ ...coupling, tensor: tensorOf((i, j) => (i === j ? isotropicPart(coupling.tensor) : 0)) }];
}

/** fwhm·∂H/∂p of the independent strains, from the couplings that move. */
function derivativesOf(
  keys: MoleculeKeys,
  { firstOrder, mixing }: PosedStrains,
  couplingsOf: (moved: MoleculeKeys) => readonly Coupling[],
): Coupling[][] {
  const differences = firstOrder.map((shift) => {
    const [above, below] = [STEP, -STEP].map((step) => couplingsOf(shift(keys, step)));
    const moves = above.map(
      (each, i) => above.length !== below.length || JSON.stringify(each) !== JSON.stringify(below[i]),
    );
    return [above, below].flatMap((side, k) =>
      side.filter((_, i) => moves[i] ?? true).map((each) => scaledCoupling(each, (0.5 - k) / STEP)),
    );
  });
  return mixing.map((row) =>
    differences.flatMap((each, i) => (row[i] === 0 ? [] : each.map((term) => scaledCoupling(term, row[i])))),
  );
}

function distributed(
  keys: MoleculeKeys,
  explicit: readonly Shift[],
  steps: number,
): { moved: MoleculeKeys; share: number }[] {
  const nodes = Array.from({ length: 2 * steps + 1 }, (_, i) => (REACH * (i - steps)) / (steps || 1));
  const total = nodes.reduce((sum, x) => sum + Math.exp((-x * x) / 2), 0);
  return explicit.reduce(
    (all, shift) =>
      all.flatMap(({ moved, share }) =>
        nodes.map((x) => ({
          moved: shift(moved, x * SIGMA_PER_FWHM),
          share: (share * Math.exp((-x * x) / 2)) / total,
        })),
      ),
    [{ moved: keys, share: 1 }],
  );
}

export function poseMolecule(
  { keys, pathOf }: Component<MoleculeKeys>,
  { sample, temperature, mode }: SampleKeys,
  { isotopeCutoff, subspace: kept }: Pick<Options, 'isotopeCutoff' | 'subspace'>,
  context: PrepareContext,
): Molecule {
  const system = referenceSystem(keys, pathOf);
  const electrons = system.sites.flatMap(({ type, spin }, site) => (type === 'electron' && spin > 0 ? [site] : []));
  if (electrons.length === 0) throw new JobError(pathOf('spins'), 'has no electron, which EPR needs');
  if (keys.populations && temperature !== undefined)
    throw new JobError(pathOf('populations'), 'stands in place of experiment.temperature; give only one of them');
  if (keys.motion) context.warn('system.motion is ignored: this spectrum is the rigid limit');
  const sets = spinSetsOf(keys, system, pathOf, isotopeCutoff, (temperature ?? Infinity) >= COLDEST_GROUPING && !kept);
  const strains = poseStrains(keys, system, pathOf, sample === 'crystal');
  const { absolute, relative, mosaic, explicit } = strains;
  const hasStrains = (keys.strains?.length ?? 0) > explicit.length;
  const couplingsOf = (moved: MoleculeKeys): readonly Coupling[] => {
    const { couplings } = (moved === keys ? system : referenceSystem(moved, pathOf)).hamiltonian;
    return sample === 'solution' ? couplings.flatMap(isotropic) : couplings;
  };
  const satellite = (entry: number, couplings: readonly Coupling[]) =>
    satelliteOf(sets[entry].sites[0], sets[entry].copies, sets[entry].compositions, couplings, electrons);

  const central = couplingsOf(keys);
  const strained = new Set(
    derivativesOf(keys, strains, couplingsOf).flatMap((each) => each.flatMap(({ sites }) => sites)),
  );
  const nuclei = sets.flatMap(({ sites }, entry) => (system.sites[sites[0]].type === 'electron' ? [] : [entry]));
  const isFree = (entry: number): boolean =>
    !kept && sets[entry].sites.every((site) => !strained.has(site) && isSeparable(site, central, electrons));
  const separable = nuclei.filter(isFree).map((entry) => ({ entry, reach: reachOf(satellite(entry, central)) }));
  const obstacle = electrons.length > 1 || kept ? 'electrons' : separable.length < nuclei.length ? 'nuclei' : undefined;
  const orbitalStates = system.centres.reduce(
    (all, { orbital }) => all * (orbital === undefined ? 1 : 2 * system.sites[orbital].spin + 1),
    1,
  );
  const subspace =
    kept === undefined
      ? undefined
      : { size: kept, centres: system.centres.map(({ spin, orbital }) => [spin, orbital ?? []].flat()) };
  const coreOf = ({ apart }: Method): number[] => sets.flatMap((_, entry) => (apart.includes(entry) ? [] : [entry]));

  return {
    ...{ obstacle, hasStrains },
    path: pathOf('spins'),
    separable: separable.sort((a, b) => b.reach - a.reach),
    isRadicalInSolution:
      sample === 'solution' && !obstacle && system.sites[electrons[0]].spin === 0.5 && mode !== 'parallel',
    explicitStrains: explicit.length,
    tensors: [...central.flatMap((each) => ('tensor' in each ? [each.tensor] : [])), absolute, relative],
    size(method) {
      const { states, cubes, blocks } = coreOf(method)
        .map((entry) => sizeOf(sets[entry]))
        .reduce((a, b) => ({ states: a.states * b.states, cubes: a.cubes * b.cubes, blocks: a.blocks * b.blocks }), {
          states: orbitalStates,
          cubes: orbitalStates ** 3,
          blocks: 1,
        });
      return kept && kept < states ? { states: kept, cubes: blocks * kept ** 3, blocks } : { states, cubes, blocks };
    },
    blocks(method, steps) {
      const occupations = occupationsOf(system, sets, coreOf(method), isotopeCutoff);
      return distributed(keys, explicit, steps).flatMap(({ moved, share }, node) => {
        const couplings = couplingsOf(moved);
        const derivatives = derivativesOf(moved, strains, couplingsOf);
        const satellites = method.apart.map((entry) => satellite(entry, couplings));
        return occupations.map((occupation): Block => {
          const block: Block = {
            ...{ electrons, satellites, subspace },
            treatment: method.treatment,
            spins: occupation.occupants.map(({ spin }) => spin),
            couplings: occupied(couplings, occupation),
            weight: share * occupation.weight,
            strains: hasStrains
              ? { absolute, relative, mosaic, parameters: derivatives.map((each) => occupied(each, occupation)) }
              : undefined,
          };
          if (subspace && node === 0 && splitsLevel(block, subspace))
            context.warn(
              'options.subspace keeps only a part of a degenerate level, so the result is arbitrary; change its size',
            );
          return { ...block, populations: populationsOf(moved, block, pathOf('populations')) };
        });
      });
    },
  };
}
