/**
 * Rates of single-spin operators. Cross-correlations turn those into products of several operators, so here the
 * interactions add, and each needs only the states of its own one or two spins.
 */
import type { SparseMatrix } from '@spindrift/numerics';
import type { Anisotropy, Molecule } from '../system/molecule.js';
import { ProductBasis } from './basis.js';
import { relaxationOf, type RelaxationRow } from './relaxation.js';

export interface Rates {
  readonly longitudinal: Float64Array;
  readonly transverse: Float64Array;
}

/** ⟨A|R|B⟩/⟨A|A⟩ */
function rateBetween(relaxation: RelaxationRow, left: SparseMatrix, right: SparseMatrix): number {
  let [sum, norm] = [0, 0];
  for (let a = 0; a < left.rows; a++)
    for (let i = left.rowStart[a]; i < left.rowStart[a + 1]; i++) {
      norm += left.real[i] ** 2;
      // Iz and I+ have at most one entry in a row.
      relaxation(a, left.column[i], (c, d, value) => {
        const at = right.rowStart[c];
        if (at < right.rowStart[c + 1] && right.column[at] === d) sum += left.real[i] * value * right.real[at];
      });
    }
  return sum / norm;
}

/** From tumbling alone. */
export function redfieldRates(molecule: Molecule): Rates {
  const count = molecule.nuclei.length;
  const [longitudinal, transverse] = [new Float64Array(count * count), new Float64Array(count)];
  const groups = new Map<string, { sites: number[]; terms: Anisotropy[] }>();
  for (const term of molecule.anisotropies) {
    const sites = [...new Set(term.sites)].sort((a, b) => a - b);
    const group = groups.get(sites.join()) ?? { sites, terms: [] };
    group.terms.push({ ...term, sites: term.sites.map((site) => sites.indexOf(site)) });
    groups.set(sites.join(), group);
  }
  for (const { sites, terms } of groups.values()) {
    const nuclei = sites.map((site) => ({ ...molecule.nuclei[site], rates: [0, 0] as const }));
    const basis = new ProductBasis({ ...molecule, nuclei, anisotropies: terms, couplings: [], exchanges: [] });
    const relaxation = relaxationOf(basis);
    const [along, across] = [0, 1].map((change) =>
      sites.map((_, i) => basis.operator([{ factor: 1, steps: [[i, change]] }])[0]),
    );
    sites.forEach((site, i) => {
      transverse[site] += rateBetween(relaxation, across[i], across[i]);
      sites.forEach((other, j) => (longitudinal[site * count + other] += rateBetween(relaxation, along[i], along[j])));
    });
  }
  return { longitudinal, transverse };
}

export function checkRedfield(
  { tumbling }: Molecule,
  { longitudinal, transverse }: Rates,
  warn: (message: string) => void,
): void {
  const fastest = [longitudinal, transverse].reduce(
    (all, rates) => rates.reduce((most, rate) => Math.max(most, rate), all),
    0,
  );
  const slowest = Math.min(...tumbling);
  if (slowest < 10 * fastest)
    warn(
      `Redfield theory fails: the slowest tumbling rate, ${slowest.toPrecision(2)} 1/s, is below 10 times the relaxation rate ${fastest.toPrecision(2)} 1/s`,
    );
}
