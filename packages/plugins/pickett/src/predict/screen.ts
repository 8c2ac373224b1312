/** Finds the clusters that can have a line in the catalogue, from the strengths of the spin-free rotor. */
import type { Cluster } from '../levels/clusters.js';
import { targetsOf, type Rotors } from '../levels/rotor.js';
import { INTENSITY_FACTOR } from '../units.js';
import type { Stage } from './stage.js';

/** A bound on S/(2F + 1) between any two mixtures of the clusters' own states, where F is the ket's. */
function rotorStrength(rotors: Rotors, to: Cluster, from: Cluster): number {
  let sum = 0;
  for (const channel of rotors.model.dipoleChannels)
    for (const bra of to.origins)
      for (const ket of from.origins) {
        if (Math.abs(bra.rotor.n - ket.rotor.n) > 1) continue;
        const coupling = rotors.coupling(channel, bra.rotor, ket.rotor);
        if (!targetsOf(coupling)[ket.group.index].includes(bra.group.index)) continue;
        const at = ket.place * bra.group.functions.length + bra.place;
        for (let part = 0; part < (coupling.matrix.isReal ? 1 : 2); part++)
          sum += rotors.turned(coupling, bra.group, ket.group, part).data[at] ** 2 / (2 * ket.rotor.n + 1);
      }
  return sum;
}

/** Marks as wanted each pair of clusters of two stages whose strongest possible line passes the cut-offs. */
export function screen(to: Stage, from: Stage): void {
  const { rotors, request, space } = from;
  const { highest, thermal, partition, cutoffs, strongest } = request;
  if (to.isWhole && from.isWhole) return;
  if (to.hasDenseBlocks) from.wantAll();
  if (from.hasDenseBlocks) to.wantAll();
  const screenPair = (bra: Cluster, ket: Cluster, weight: number): void => {
    const frequency = Math.min(highest, Math.max(bra.highest - ket.lowest, ket.highest - bra.lowest));
    // ν²/kT bounds ν(1 − exp(−ν/kT)), and over the cut-off it rises with ν.
    const perStrength =
      (INTENSITY_FACTOR * weight * frequency * frequency * Math.exp(-Math.min(bra.lowest, ket.lowest) / thermal)) /
      (thermal * partition);
    const least = (cutoffs[0] + (cutoffs[1] * frequency * frequency) / 9e10) / (perStrength * (2 * space.f + 1));
    if (least > strongest) return;
    const borrowed = (bra.leak + ket.leak) * Math.sqrt(strongest);
    if ((Math.sqrt(rotorStrength(rotors, bra, ket)) + borrowed) ** 2 >= least) bra.isWanted = ket.isWanted = true;
  };
  for (const { contracted, clusters: kets } of from.clustered)
    for (const { contracted: other, clusters: bras } of to.clustered) {
      const { weight } = contracted.block;
      if (other.block.weight !== weight) continue;
      for (const ket of kets)
        for (const bra of bras) {
          if (bra.lowest > ket.highest + highest) break;
          if (bra.highest >= ket.lowest - highest && !(bra.isWanted && ket.isWanted)) screenPair(bra, ket, weight);
        }
    }
}
