import { constants, isotope, JobError, spinSystem, type SpinSystem } from '@spindrift/core';
import type { Nucleus } from '../molecule.js';
import type { System } from '../schema.js';
import { ELECTRON_MASS, KILOHERTZ } from '../units.js';

/** In electron masses, from CODATA 2022. Other nuclei weigh their atom less its electrons. */
const BARE: Readonly<Record<string, number>> = { '1H': 1836.152673426, '2H': 3670.482967655 };
const [MOST_NUCLEI, MOST_SPIN_STATES] = [40, 1024];

export function nucleiOf({
  spins,
}: System): Pick<SpinSystem, 'sites' | 'sitesOf'> & { nuclei: Nucleus[]; masses: number[] } {
  spins.forEach(({ type, count }, k) => {
    if (type === 'electron' || type === 'muon')
      throw new JobError(
        ['system', 'spins', k, 'type'],
        `the molecule must have a closed shell and only nuclei, so no ${type}; for radicals use rovibronic`,
      );
    if (count > 1) throw new JobError(['system', 'spins', k, 'count'], 'is not taken here; list every nucleus singly');
  });
  const { sites, sitesOf } = spinSystem({ spins });
  const states = sites.reduce((all, { spin }) => all * (2 * spin + 1), 1);
  if (sites.length < 2 || sites.length > MOST_NUCLEI || states > MOST_SPIN_STATES)
    throw new JobError(
      ['system', 'spins'],
      `needs 2 to ${MOST_NUCLEI} nuclei with at most ${MOST_SPIN_STATES} spin states, but has ${sites.length} with ${states}`,
    );
  const isotopes = sites.map(({ type }) => isotope(type) ?? { protons: 0, mass: 0 });
  const nuclei = sites.map(({ name, type, spin, gyromagnetic }, k) => ({
    name,
    type,
    spin,
    gamma: (1e-3 * gyromagnetic[0][0]) / KILOHERTZ,
    charge: isotopes[k].protons,
  }));
  const odd = nuclei.findIndex((own) => nuclei.some(({ type, gamma }) => type === own.type && gamma !== own.gamma));
  if (odd >= 0)
    throw new JobError(
      ['system', 'spins', odd, 'gamma'],
      'breaks the permutation symmetry; identical nuclei have one gamma',
    );
  const masses = isotopes.map(
    ({ mass, protons }, k) => BARE[sites[k].type] ?? (mass * constants.atomicMass) / ELECTRON_MASS - protons,
  );
  return { sites, sitesOf, nuclei, masses };
}
