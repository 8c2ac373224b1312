import { gaussLegendre } from '@spindrift/numerics';

/** The polar angles of the field in the director frame. */
export interface Director {
  readonly tilt: number;
  readonly azimuth: number;
}

export type WeightedDirector = Director & { readonly weight: number };

/** What leaves a spectrum unchanged. */
export interface DirectorSymmetry {
  /** The order of the rotation axis along the director; 0 if every azimuth is alike. */
  readonly fold: number;
  /** Reversing the field. */
  readonly inversion: boolean;
  /** Reversing the azimuth. */
  readonly mirror: boolean;
}

/**
 * A rule for the mean over all directors, with `tilts` Gauss–Legendre nodes in cos(tilt) on each hemisphere. Azimuths
 * are about as far apart as tilts.
 */
export function powderDirectors(tilts: number, { fold, inversion, mirror }: DirectorSymmetry): WeightedDirector[] {
  const { nodes, weights } = gaussLegendre(2 * tilts);
  const range = fold === 0 ? 0 : (mirror ? Math.PI : 2 * Math.PI) / fold;
  return nodes.flatMap((cosine, i) => {
    if (inversion && cosine < 0) return [];
    const tilt = Math.acos(cosine);
    const count = Math.max(1, Math.ceil((range / Math.PI) * (2 * tilts * Math.sin(tilt) + 1)));
    const weight = weights[i] / (inversion ? count : 2 * count);
    return Array.from({ length: count }, (_, j) => ({ tilt, azimuth: (range * (j + 0.5)) / count, weight }));
  });
}
