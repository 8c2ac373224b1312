import { gaussLegendre } from './quadrature.js';

/** The directions that a symmetry leaves distinct: `quadrant` is φ ≤ π, `octant` φ ≤ π/2 and `meridian` φ = 0. */
export type GridRegion = 'hemisphere' | 'sphere' | 'quadrant' | 'octant' | 'meridian';

export interface GridPoint {
  readonly direction: readonly [number, number, number];
  readonly weight: number;
}

/** `size` Gauss–Legendre nodes in cos θ on (0, 1), times 4·size equally spaced φ, folded. The weights sum to 1. */
export function gaussGrid(size: number, region: GridRegion = 'hemisphere'): GridPoint[] {
  const { nodes, weights } = gaussLegendre(size);
  const isMirrored = region === 'quadrant' || region === 'octant';
  const steps = { hemisphere: 4 * size, sphere: 4 * size, quadrant: 2 * size, octant: size, meridian: 1 }[region];
  const sides = region === 'sphere' ? [1, -1] : [1];
  return sides.flatMap((side) =>
    nodes.flatMap((node, j) => {
      const z = (node + 1) / 2;
      const radius = side * Math.sqrt(1 - z * z);
      return Array.from({ length: isMirrored ? steps + 1 : steps }, (_, k): GridPoint => {
        const azimuth = (Math.PI * k) / (2 * size);
        const share = isMirrored && k % steps === 0 ? 0.5 : 1;
        return {
          direction: [radius * Math.cos(azimuth), radius * Math.sin(azimuth), side * z],
          weight: (share * weights[j]) / (2 * steps * sides.length),
        };
      });
    }),
  );
}
