import { constants, JobError, vectorOf, type PrepareContext, type Site } from '@spindrift/core';
import type { Source } from '../couplings/sources.js';
import { couplingsOf } from '../couplings/symmetrise.js';
import { lengthOf, plus } from '../geometry.js';
import type { Nucleus } from '../molecule.js';
import { constantsOf, rigidRotor } from '../rotor/rigid.js';
import { symmetryOf } from '../rotor/symmetry.js';
import type { System } from '../schema.js';
import { findLevel } from '../spin/pauli.js';
import { spinSpace } from '../spin/spin-space.js';
import { KILOHERTZ } from '../units.js';
import type { Model } from './model.js';

export function rigidModel(
  rotor: Extract<System['rotor'], { model: 'rigid' }>,
  { nuclei, sites }: { nuclei: readonly Nucleus[]; sites: readonly Site[] },
  sources: readonly Source[],
  { warn }: PrepareContext,
): Model {
  const positions = sites.map(({ position }, k) => {
    if (!position)
      throw new JobError(['system', 'spins', k, 'position'], 'is missing; a rigid rotor needs that of every nucleus');
    return vectorOf((axis) => position[axis] / constants.bohrRadius);
  });
  const crowded = positions.findIndex((own, k) =>
    positions.slice(0, k).some((other) => lengthOf(plus(own, other, -1)) < 0.05),
  );
  if (crowded >= 0) throw new JobError(['system', 'spins', crowded, 'position'], 'is that of another nucleus');
  const symmetry = symmetryOf(nuclei, positions, warn);
  const { group, rotations, misfit } = symmetry;
  const tensor = constantsOf(
    vectorOf((axis) => rotor.constants[axis] / KILOHERTZ),
    symmetry,
  );
  const [couplings, spins] = [couplingsOf(sources, group), spinSpace(nuclei, group)];
  const relabelled = group.map((p, g) => ({ positions: p.map((site) => positions[site]), frame: rotations[g] }));
  couplings.check(relabelled, 'images', 1e-4 + 4 * misfit);
  const { energies = [] } = rotor;
  return {
    spins,
    operators: couplings.operators,
    key: JSON.stringify([rotor, positions]),
    cost: ({ jMax }) => ({
      bytes: 400 * group.length * (jMax + 1) ** 3,
      operations: 3e3 * group.length * (jMax + 1) ** 3,
    }),
    molecule({ jMax }) {
      const highest = Math.max(jMax, ...energies.map(({ J }) => J));
      const { levels: own, reduced } = rigidRotor(tensor, symmetry, couplings.at(relabelled), highest);
      const levels = [...own];
      energies.forEach((given, k) => {
        const place = findLevel(given, ['system', 'rotor', 'energies', k], own, spins);
        levels[place] = { ...own[place], energy: given.energy / KILOHERTZ };
      });
      return { nuclei, group, levels, operators: couplings.operators, reduced };
    },
  };
}
