/** Puts a term of any kind on the sites or pairs that its keys choose. */
import { scaledCoupling, type Coupling, type CouplingForm } from '../hamiltonian/coupling.js';
import { JobError } from '../job/error.js';
import { below } from '../job/shapes.js';
import { siteLookup } from '../spins/system.js';
import type { ParsedTerm } from '../terms/term.js';
import { forEachBond, pairSeparation, type Bonds } from './bonds.js';
import { separation, type Lattice } from './lattice.js';
import { pairLookup, type Layout } from './layout.js';
import { matrixPairs, type Rows } from './pair-matrix.js';
import { selectBonds, selectorOf, type Selection } from './selection.js';

/** One coupling in every cell. Its sites 0 and 1 stand for the start and the end of the bonds. */
export interface RepeatedCoupling {
  readonly bonds: Bonds;
  readonly coupling: Coupling;
}

/** Plain data, whose size for a term of `shell`, `offset` or `power` does not grow with the number of pairs. */
export interface PlacedCouplings {
  readonly couplings: readonly Coupling[];
  readonly repeated: readonly RepeatedCoupling[];
}

/** A term of `placedTerms`, with the keys that the solver added. */
export interface PlaceableTerm<Added = unknown> extends ParsedTerm {
  readonly isPairTerm: boolean;
  readonly keys: ParsedTerm['keys'] & Selection & Added;
}

interface Surroundings {
  warn(this: void, message: string): void;
  readMatrix(this: void, path: string): Promise<Rows>;
}

/** Refusals take a path below the term. */
export async function placeTerm(term: PlaceableTerm, layout: Layout, around: Surroundings): Promise<PlacedCouplings> {
  const { definition, keys, isPairTerm } = term;
  const { lattice } = layout;
  const selector = isPairTerm ? selectorOf(keys) : undefined;
  if (lattice && definition.isLongRange && lattice.constant === undefined && layout.units === 'laboratory')
    throw new JobError([], `${definition.kind} needs the length that 1 stands for; give system.lattice.constant`);

  if (!isPairTerm) return { couplings: onSites(term, layout), repeated: [] };
  if (selector === 'pairs' || selector === 'matrix' || (lattice && selector === 'between')) {
    const pairs = await below([selector], () => listedPairs(keys, layout, around));
    return { couplings: pairs.flatMap((pair) => onPair(term, layout, pair)), repeated: [] };
  }
  if (lattice) {
    const selection = definition.isLongRange && !selector ? { power: 0 } : keys;
    const repeated = selectBonds(lattice, selection, around.warn).flatMap(({ bonds, factor }) => {
      const lookup = pairLookup(layout, 0, 0, separation(lattice, bonds.from, bonds.to, bonds.offset));
      const forms = definition.couplings({ ...keys, between: [0, 1] }, lookup);
      return forms.map((form) => ({ bonds, coupling: named(term, form, factor) }));
    });
    return { couplings: [], repeated };
  }
  if (selector && selector !== 'between')
    throw new JobError([selector], 'needs a lattice; among listed spins use "between", "pairs" or "matrix"');
  if (!selector && !definition.isLongRange)
    throw new JobError(['between'], 'is missing; give two spins, or "pairs" or "matrix"');
  return { couplings: onSites(term, layout), repeated: [] };
}

/** Every coupling by itself. For a `power` term there are N(N − 1)/2. */
export function listCouplings({ couplings, repeated }: PlacedCouplings, lattice: Lattice | undefined): Coupling[] {
  const listed = [...couplings];
  for (const { bonds, coupling } of repeated)
    if (lattice) forEachBond(lattice, bonds, (i, j) => listed.push(moved(coupling, [i, j])));
  return listed;
}

function named({ definition }: ParsedTerm, form: CouplingForm, factor: number): Coupling {
  return { ...scaledCoupling(form, factor), kind: definition.kind };
}

function moved(coupling: Coupling, pair: readonly number[]): Coupling {
  return { ...coupling, sites: coupling.sites.map((end) => pair[end]) } as Coupling;
}

function onSites(term: PlaceableTerm, layout: Layout): Coupling[] {
  const { count, siteAt, sitesOf, units } = layout;
  const { weights } = term.keys;
  if (weights && weights.length !== count)
    throw new JobError(['weights'], `has ${weights.length} entries, but there are ${count} sites`);
  const sites = Array.from({ length: count }, (_, index) => siteAt(index));
  const forms = term.definition.couplings(term.keys, siteLookup(sites, sitesOf, units));
  return forms.map((form) => named(term, form, weights?.[form.sites[0]] ?? 1));
}

type Pair = ReturnType<typeof matrixPairs>[number];

function onPair(term: PlaceableTerm, layout: Layout, { i, j, factor }: Pair): Coupling[] {
  const lookup = pairLookup(layout, i, j, layout.lattice && pairSeparation(layout.lattice, i, j));
  const forms = term.definition.couplings({ ...term.keys, between: [0, 1] }, lookup);
  return forms.map((form) => moved(named(term, form, factor), [i, j]));
}

async function listedPairs(
  { between = [], pairs, matrix }: Selection,
  { count, sitesOf }: Layout,
  { warn, readMatrix }: Surroundings,
): Promise<Pair[]> {
  if (matrix !== undefined)
    return matrixPairs(typeof matrix === 'string' ? await readMatrix(matrix) : matrix, count, warn);
  return (pairs ?? [between.flatMap((site, end) => sitesOf(site, [end]))]).map(([i, j], index) => {
    const path = pairs ? [index] : [];
    if (Math.max(i, j) >= count)
      throw new JobError(path, `there is no site ${Math.max(i, j)}; they run from 0 to ${count - 1}`);
    if (i === j) throw new JobError(path, 'needs two different sites');
    return { i, j, factor: 1 };
  });
}
