/** Says how much of a sample lies outside the assumptions of the diffusion-jump model. */
import type { PrepareContext } from '@spindrift/core';
import { counting } from './arrays.js';
import { particleOf, type Particle, type Species } from './particle.js';
import type { Sample } from './sample.js';
import { volumeDensity } from './sizes.js';

const SLICES = 400;

/** The particles of the model, each with its share of the sample's core volume. */
function slicesOf({ species }: Sample): { species: Species; particle: Particle; share: number }[] {
  const all = species.reduce((sum, { weight }) => sum + weight, 0);
  return species
    .filter(({ model }) => model === 'diffusion-jump')
    .flatMap((own) => {
      const { sigma } = own.core;
      const nodes = sigma > 0 ? counting(SLICES).map((k) => 3 * sigma + (9 * (k + 0.5)) / SLICES - 4.5) : [0];
      const sum = nodes.reduce((total, z) => total + volumeDensity(own, z), 0);
      return nodes.map((z) => ({
        species: own,
        particle: particleOf(own, z),
        share: (own.weight * volumeDensity(own, z)) / sum / all,
      }));
    });
}

/** For the largest field, in tesla, and the highest angular frequency. */
export function checkValidity(sample: Sample, field: number, omega: number, { warn }: PrepareContext): void {
  if (sample.isNatural) return;
  const slices = slicesOf(sample);
  const check = (fails: (particle: Particle, species: Species) => boolean, fault: string): void => {
    const failing = slices.filter(({ particle, species }) => fails(particle, species));
    const shareOf = (some: typeof slices): number => some.reduce((sum, { share }) => sum + share, 0);
    const share = shareOf(failing);
    if (!(share > 0.01)) return;
    const jumping = failing.filter(({ particle }) => particle.logNeelTime < Math.log(particle.brownTime / 10));
    const advice =
      shareOf(jumping) > share / 2 ? '. These particles have τN ≪ τB, so model immobile describes them better' : '';
    warn(`for ${Number((100 * share).toPrecision(2))} % of the core volume ${fault}${advice}`);
  };
  check(
    ({ barrier }) => barrier < 5,
    'the barrier σ = KV/kT is below 5, where the moment does not stay on the easy axis as the diffusion-jump model assumes',
  );
  check(
    (_, { anisotropy, saturationMagnetization }) => field > anisotropy / saturationMagnetization,
    `the peak field of ${Number((1e3 * field).toPrecision(3))} mT is above K/Ms, half the anisotropy field, where it matters that the jump rate drops a factor exp(−(u·h)²/4σ)`,
  );
  check(
    ({ diffusionTime, barrier }) => omega * diffusionTime > 0.1 * barrier,
    'the frequency is so high that ωτD > 0.1·σ, where the moment cannot settle in its well between jumps',
  );
}
