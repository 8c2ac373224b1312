/** Each thread keeps its last spaces, so a fit or a sweep reuses the eigenvectors and propagators that do not change. */
import type { LinearAlgebra } from '@spindrift/numerics';
import { relaxes, type Molecule } from '../system/molecule.js';
import { HilbertSpace } from './hilbert.js';
import { LiouvilleSpace } from './liouville.js';
import type { Space } from './space.js';

const [MOST_SPACES, MOST_BYTES] = [16, 64e6];
const kept = new Map<string, Space>();

export function withSpace<T>(molecule: Molecule, linearAlgebra: LinearAlgebra, work: (space: Space) => T): T {
  const key = JSON.stringify([{ ...molecule, weight: 1, diffusion: 0 }, relaxes(molecule) || linearAlgebra.name]);
  const space =
    kept.get(key) ?? (relaxes(molecule) ? new LiouvilleSpace(molecule) : new HilbertSpace(molecule, linearAlgebra));
  if (space instanceof HilbertSpace) space.linearAlgebra = linearAlgebra;
  kept.delete(key);
  kept.set(key, space);
  try {
    return work(space);
  } finally {
    let bytes = [...kept.values()].reduce((sum, { pool }) => sum + pool.bytes, 0);
    for (const [oldest, { pool }] of kept) {
      if (kept.size <= MOST_SPACES && bytes <= MOST_BYTES) break;
      bytes -= pool.bytes;
      pool.dispose();
      kept.delete(oldest);
    }
  }
}
