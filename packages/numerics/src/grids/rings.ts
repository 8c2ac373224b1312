import { gaussLegendre } from '../quadrature.js';

/** What leaves an integrand unchanged. */
export interface RingSymmetry {
  /** The order of the rotation axis along z; 0 if every azimuth is alike. */
  readonly fold: number;
  /** Reversing the direction. */
  readonly inversion: boolean;
  /** Reversing the azimuth. */
  readonly mirror: boolean;
}

/**
 * Polar angles on `rings` Gauss–Legendre nodes in cos(tilt) on each hemisphere, for symmetries that no `region` has.
 * Unlike `gauss`, the rule spans both hemispheres, so it has twice the degree in the tilt: 4·rings − 1.
 * Azimuths are about as far apart as rings.
 */
export function ringGrid(
  rings: number,
  { fold, inversion, mirror }: RingSymmetry,
): { tilt: number; azimuth: number; weight: number }[] {
  const { nodes, weights } = gaussLegendre(2 * rings);
  const range = fold === 0 ? 0 : (mirror ? Math.PI : 2 * Math.PI) / fold;
  return nodes.flatMap((cosine, i) => {
    if (inversion && cosine < 0) return [];
    const tilt = Math.acos(cosine);
    const count = Math.max(1, Math.ceil((range / Math.PI) * (2 * rings * Math.sin(tilt) + 1)));
    const weight = weights[i] / (inversion ? count : 2 * count);
    return Array.from({ length: count }, (_, j) => ({ tilt, azimuth: (range * (j + 0.5)) / count, weight }));
  });
}
