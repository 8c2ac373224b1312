// (μ0/4π) r⁻³ [m_a·m_b − 3 (m_a·n)(m_b·n)], with the magnetic moments m
import { constants } from '../constants.js';
import { product, tensorOf, transposed } from '../geometry.js';
import { JobError } from '../job/error.js';
import { bondVector } from '../spins/spin.js';
import { defineTerm, termKeys, type SiteLookup } from './term.js';

const STRENGTH = (constants.vacuumPermeability * constants.hbar) / (4 * Math.PI);
const MOST_SITES = 500;

export const dipolar = defineTerm({
  kind: 'dipolar',
  summary: '(μ0/4π) r⁻³ [m_a·m_b − 3 (m_a·n)(m_b·n)], from the positions of the spins',
  isLongRange: true,
  keys: () => ({ between: termKeys.between.optional().describe('The two spins; every pair if left out') }),
  couplings({ between }, system) {
    if (system.units === 'natural') throw new JobError(['kind'], 'dipolar needs laboratory units');
    return (between ? system.pairs(between) : everyPair(system)).map((sites) => {
      const [a, b] = sites.map((site) => system.sites[site]);
      const r = bondVector(a, b, 'dipolar');
      const distance = Math.hypot(...r);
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
