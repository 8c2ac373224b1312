/** Compiles the terms of a job to H(t) = Σ modulation(t) × part. */
import { below, JobError, placeTerm, readMatrix, tensorOf } from '@spindrift/core';
import type { Coupling, JobPath, Lattice, Layout, PlacedCouplings, PrepareContext } from '@spindrift/core';
import { modulationOf, type Modulation } from './modulation.js';
import type { QuenchTerm } from './schema.js';
import { demand, type QuenchSolver } from './solvers.js';

/** The terms that share one modulation, in rad/s or natural units. `listCouplings` writes out every pair. */
export interface Part extends PlacedCouplings {
  readonly modulation?: Modulation;
}

/** Plain data. */
export interface Model {
  /** The spin quantum number of each site. */
  readonly spins: readonly number[];
  readonly lattice?: Lattice;
  readonly parts: readonly Part[];
}

/** Compiles the terms that the job gives at `path`, and adds those of `system.file`. */
export async function partsOf(
  terms: readonly QuenchTerm[],
  path: JobPath,
  { layout, solver }: { layout: Layout; solver: QuenchSolver },
  context: PrepareContext,
  fromFile: readonly Coupling[] = [],
): Promise<Part[]> {
  const warnings = new Set<string>();
  const around = {
    warn: (message: string) => void warnings.add(message),
    readMatrix: (file: string) => readMatrix(file, context),
  };
  const parts = new Map<string, Part>();
  if (fromFile.some(({ sites }) => sites.length > 2))
    demand(solver, 'a term that is no field or pair tensor', ['system', 'file']);
  if (fromFile.length > 0) parts.set(JSON.stringify(null), { couplings: fromFile, repeated: [] });
  for (const [index, term] of terms.entries()) {
    const here = [...path, index];
    const given = term.keys.modulation;
    const modulation = given && below([...here, 'modulation'], () => modulationOf(given));
    const placed = await below(here, () => placeTerm(term, layout, around));
    const { couplings, repeated } = term.keys.secular ? secularPart(placed, layout) : placed;

    const forms = [...couplings, ...repeated.map(({ coupling }) => coupling)];
    if (forms.some(({ form, sites }) => form === 'operator' && sites.length > 1))
      demand(solver, 'a term that is no field or pair tensor', [...here, 'kind']);
    if (forms.some(({ form }) => form === 'zeeman'))
      throw new JobError([...here, 'kind'], 'depends on an applied field, and a quench has none; use a field term');

    const key = JSON.stringify(modulation ?? null);
    const earlier = parts.get(key) ?? { couplings: [], repeated: [] };
    parts.set(key, {
      modulation,
      couplings: earlier.couplings.concat(couplings),
      repeated: earlier.repeated.concat(repeated),
    });
  }
  warnings.forEach((message) => context.warn(message));
  return [...parts.values()];
}

/** b (S_z S_z − (S_x S_x + S_y S_y)/2) for like spins and b S_z S_z for unlike, b being the zz element. */
function secularPart({ couplings, repeated }: PlacedCouplings, { siteAt }: Layout): PlacedCouplings {
  const truncated = (coupling: Coupling): Coupling => {
    if (coupling.form !== 'bilinear') return coupling;
    const [a, b] = coupling.sites.map(siteAt);
    const areAlike = a.type === b.type && a.spin === b.spin && a.gyromagnetic[2][2] === b.gyromagnetic[2][2];
    const factors = areAlike ? [-0.5, -0.5, 1] : [0, 0, 1];
    return { ...coupling, tensor: tensorOf((i, j) => (i === j ? factors[i] * coupling.tensor[2][2] : 0)) };
  };
  return {
    couplings: couplings.map(truncated),
    repeated: repeated.map(({ bonds, coupling }) => ({ bonds, coupling: truncated(coupling) })),
  };
}
