// (μ0/4π) r⁻³ [m_a·m_b − 3 (m_a·n)(m_b·n)], with the magnetic moments m
import { constants } from '../constants.js';
import { product, tensorOf, transposed, vectorOf, type Vector } from '../geometry.js';
import { JobError } from '../job/error.js';
import type { Site } from '../spins/spin.js';
import { defineTerm, termKeys, type SiteLookup } from './term.js';

const STRENGTH = (constants.vacuumPermeability * constants.hbar) / (4 * Math.PI);
const MOST_SITES = 500;

export const dipolar = defineTerm({
  kind: 'dipolar',
  summary: '(μ0/4π) r⁻³ [m_a·m_b − 3 (m_a·n)(m_b·n)], from the positions of the spins',
  keys: () => ({ between: termKeys.between.optional().describe('The two spins; every pair if left out') }),
  couplings({ between }, system) {
    if (system.units === 'natural') throw new JobError(['kind'], 'dipolar needs laboratory units');
    return (between ? system.pairs(between) : everyPair(system)).map((sites) => {
      const [a, b] = sites.map((site) => system.sites[site]);
      const r = vectorOf((axis) => positionOf(b)[axis] - positionOf(a)[axis]);
      const distance = Math.hypot(...r);
      if (distance < 1e-15) throw new JobError([], `the spins ${a.name} and ${b.name} have the same position`);
      const geometry = tensorOf(
        (i, j) => (STRENGTH * (Number(i === j) - (3 * r[i] * r[j]) / distance ** 2)) / distance ** 3,
      );
      return { form: 'bilinear', sites, tensor: product(transposed(a.gyromagnetic), geometry, b.gyromagnetic) };
    });
  },
});

/** Copies of one spin share its position, so they have no coupling among themselves. */
function everyPair({ sites }: SiteLookup): [number, number][] {
  if (sites.length > MOST_SITES)
    throw new JobError([], `without "between", dipolar covers at most ${MOST_SITES} spins`);
  return sites.flatMap((first, a) =>
    sites.flatMap((second, b): [number, number][] => (a < b && first.name !== second.name ? [[a, b]] : [])),
  );
}

function positionOf({ name, position }: Site): Vector {
  if (!position) throw new JobError([], `dipolar needs the position of the spin ${name}`);
  return position;
}
