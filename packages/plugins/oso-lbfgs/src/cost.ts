import type { Estimate } from '@spindrift/core';
import { cellCount, siteCount, type Model } from './model/model.js';
import { SPARE_VECTORS } from './modes/lobpcg.js';

/** One kernel memory holds 4 GB. */
const KERNEL_BYTES = 4.2e9;
const FIELD = 24;

export interface Load {
  /** Vector fields in double precision that a unit works on, and that the result holds. */
  readonly working: number;
  readonly kept: number;
  readonly evaluations: number;
  readonly modes?: number;
}

/** The fields of one minimisation. A pair of L-BFGS is in single precision, and so counts once. */
export const fieldsOfSearch = (memory: number): number => 8 + memory;

export function estimateOf(model: Model, { working, kept, evaluations, modes }: Load): Estimate {
  const { lattice, dipolar, itinerant, bonds } = model;
  const [sites, basis] = [siteCount(lattice), lattice.basis.length];
  const padded = cellCount(lattice) * 2 ** lattice.size.filter((n) => n > 1).length;
  const copies = dipolar?.images.reduce((all, n) => all * (2 * n + 1), 1) ?? 0;
  const inKernel = FIELD * sites * working + (dipolar ? padded * (56 + 48 * basis ** 2) : 0);
  const beside =
    FIELD * sites * kept + (modes ? 16 * sites * 20 * (modes + SPARE_VECTORS) : 0) + (itinerant ? 2000 * sites : 0);
  const each =
    sites * (200 + (36 * bonds.length) / basis) +
    (dipolar ? 300 * padded * basis ** 2 : 0) +
    (itinerant ? 3e5 * sites ** 2 : 0);
  const bytes = inKernel + beside;
  return {
    bytes,
    mostBytes: (KERNEL_BYTES * bytes) / inKernel,
    operations: each * (evaluations + 100 * (modes ?? 0)) + 20 * copies * padded * basis ** 2,
    advice: 'reduce system.lattice.size, or options.memory, images, samples or modes',
  };
}
