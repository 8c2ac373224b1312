import { GROUPS, type Estimate } from '@spindrift/core';
import type { Molecule } from './molecule.js';
import { isPowder } from './redfield/domains.js';
import { operationsPerStep, USUAL_SAMPLES } from './trajectory/clock.js';

const MOST_BYTES = 3.5e9;
/** The groups of the jackknife, and some copies. */
const SUMS = GROUPS + 8;
/** Two channels, as in a nitroxide; each further coupling may add one, up to 34 signals. */
const signalsIn = ({ system }: Molecule): number => Math.min(34, 5 * system.hamiltonian.couplings.length);
const domainsIn = (molecule: Molecule): number => (isPowder(molecule) ? 100 : 1);

/** `passes` is how often the whole Liouville matrix is factored or squared; 0 if it is never formed. */
export function estimateRedfield(molecule: Molecule, passes: number): Estimate {
  const { states: n, system } = molecule;
  const [signals, spins] = [signalsIn(molecule), system.sites.length];
  const direct = signals * (8 * signals * n ** 2 + 100 * spins * n ** 3);
  return {
    bytes: 1e6 + 16 * n ** 2 * (6 * signals + 15 * spins) + (passes > 0 ? 100 * n ** 4 : 0),
    operations: domainsIn(molecule) * (direct + (passes > 0 ? 10 * signals * n ** 4 + 2 * passes * n ** 6 : 0)),
    mostBytes: MOST_BYTES,
    advice: `the Hilbert space has ${n} states; leave out weakly coupled spins`,
  };
}

/** For paths of so many steps at so many fields, which record so many complex numbers at each. */
export function estimatePaths({ states, options }: Molecule, steps: number, fields: number, points: number): Estimate {
  return {
    bytes: 1e6 + 4000 * states ** 2 + 16 * SUMS * fields * points,
    operations: (options.samples ?? USUAL_SAMPLES) * steps * fields * operationsPerStep(states),
    mostBytes: MOST_BYTES,
    advice: 'shorten the axis, or use method redfield',
  };
}
