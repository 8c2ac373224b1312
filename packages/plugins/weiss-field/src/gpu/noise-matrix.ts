import { LANES, SparseBuilder, withWorkspace, type SparseMatrix } from '@spindrift/numerics';
import { deviatesOf, type Noise } from '../noise/noise.js';
import { noiseSource } from '../noise/source.js';

/** The whole map from the deviates to P and Q as one matrix, found by sending each deviate through it. */
export function noiseMatrix(noise: Noise, sites: number): SparseMatrix {
  const [only] = noise.maps;
  if (!noise.grid && 'rowStart' in only) return only;
  const columns = deviatesOf(noise);
  const builder = new SparseBuilder(2 * sites, columns);
  withWorkspace((workspace) => {
    const [deviates, rows] = [workspace.float64(columns * LANES), workspace.float64(2 * sites * LANES)];
    const makeNoise = noiseSource(noise, deviates, rows, 'double', workspace);
    const least = 1e-12 * Math.sqrt(noise.power);
    for (let first = 0; first < columns; first += LANES) {
      const lanes = Math.min(LANES, columns - first);
      deviates.fill(0);
      for (let lane = 0; lane < lanes; lane++) deviates[(first + lane) * LANES + lane] = 1;
      makeNoise(LANES);
      rows.forEach(
        (value, i) => Math.abs(value) > least && builder.add(Math.floor(i / LANES), first + (i % LANES), value),
      );
    }
  });
  return builder.build();
}
