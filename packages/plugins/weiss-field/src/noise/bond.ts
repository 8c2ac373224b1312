import { SparseBuilder, type SparseMatrix } from '@spindrift/numerics';
import type { Noise } from './noise.js';

/** Each pair has two deviates of its own: one that its sites share, and one that they feel with opposite signs. */
export function bondNoise({ rows, rowStart, column, real }: SparseMatrix): Noise {
  const builder = new SparseBuilder(2 * rows, real.length);
  let [deviate, power] = [0, 0];
  for (let i = 0; i < rows; i++) {
    let own = 0;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      const [j, size, sign] = [column[k], Math.sqrt(Math.abs(real[k]) / 2), Math.sign(real[k])];
      own += Math.abs(real[k]);
      if (j < i) continue;
      builder.add(i, deviate, size);
      builder.add(j, deviate++, sign * size);
      builder.add(rows + i, deviate, size);
      builder.add(rows + j, deviate++, -sign * size);
    }
    power = Math.max(power, own);
  }
  return { maps: [builder.build()], shift: 0, power };
}
