import { laneFourier, laneProduct, LANES, type Precision, type Reals, type Workspace } from '@spindrift/numerics';
import type { Noise } from './noise.js';

/** Prepares the map from the rows of `deviates` to those of P and Q in `to`. */
export function noiseSource(
  { maps, grid }: Noise,
  deviates: Reals,
  to: Reals,
  precision: Precision,
  workspace: Workspace,
): (lanes: number) => void {
  const products = maps.map((map, index) => ({
    apply: laneProduct(map, precision, workspace),
    x: deviates.subarray(index * maps[0].columns * LANES),
    y: to.subarray(index * maps[0].rows * LANES),
  }));
  const transform = grid && laneFourier(grid, precision, workspace);
  return (lanes) => {
    for (const { apply, x, y } of products) apply(x, y, lanes);
    transform?.(to, 1);
  };
}
