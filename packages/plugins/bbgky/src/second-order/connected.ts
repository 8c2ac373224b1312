import type { Reals } from '@spindrift/numerics';
import type { Plan } from '../plan.js';

/** The blocks of `count` trajectories, and the couplings as the flow holds them. */
interface Correlations {
  readonly blocks: Reals;
  readonly lanes: number;
  readonly count: number;
  readonly couplings: Reals;
  readonly plane: number;
  readonly elements: number;
}

/** The share of C_ij in ⟨S_i^a S_j^b⟩, in the square of the total spin, and in the energy. */
export function addConnected(
  { sites, pairs, moments }: Plan,
  { blocks, lanes, count, couplings, plane, elements }: Correlations,
  row: Float64Array,
  energies: Float64Array,
): void {
  for (let element = 0; element < 9; element++) {
    const [isCoupled, transposed] = [(elements >> element) & 1, 3 * (element % 3) + Math.floor(element / 3)];
    for (let lane = 0; lane < count; lane++) {
      pairs.forEach(([i, j], pair) => {
        const at = i < j ? 9 * ((j * (j - 1)) / 2 + i) + element : 9 * ((i * (i - 1)) / 2 + j) + transposed;
        row[moments.correlation + 9 * pair + element] += blocks[at * lanes + lane];
      });
      if (!isCoupled && moments.square < 0) continue;
      let [sum, energy] = [0, 0];
      for (let j = 1, at = element * lanes + lane; j < sites; j++) {
        for (let i = 0, line = transposed * plane + j * sites; i < j; i++, at += 9 * lanes) {
          sum += blocks[at];
          energy += couplings[line + i] * blocks[at];
        }
      }
      energies[lane] += energy;
      // Only the symmetric part is used, so C_ij can stand for C_ji too.
      if (moments.square >= 0) row[moments.square + element] += 2 * sum;
    }
  }
}
