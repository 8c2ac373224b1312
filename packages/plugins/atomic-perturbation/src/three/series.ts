/** The Rayleigh-Schrödinger series, in intermediate normalisation. */
import { addMultiple, inner, range, total } from '@spindrift/numerics';
import { contactBetween, type ThreeElectrons } from './space.js';

type Progress = (fraction: number) => void;

/** Ψ0 … Ψ_last, from (E_0 − H0)Ψ_n = WΨ_{n−1} − Σ E_j·Ψ_{n−j}. `see` gets each WΨ_n that this needs. */
function functionsOf(
  space: ThreeElectrons,
  last: number,
  progress: Progress,
  see?: (image: Float64Array, n: number) => void,
): Float64Array[] {
  const [functions, energies] = [[space.reference], [space.energy]];
  for (let n = 1; n <= last; n++) {
    const image = space.perturbed(functions[n - 1]);
    see?.(image, n - 1);
    energies.push(inner(space.reference, image));
    for (let j = 1; j < n; j++) addMultiple(image, -energies[j], functions[n - j]);
    functions.push(space.resolve(image));
    progress(n / (last + 1));
  }
  return functions;
}

/** E_0 … E_order, by Wigner's rule: Ψ_n gives the energies through 2n + 1. */
export function energySeries(space: ThreeElectrons, order: number, progress: Progress): number[] {
  const last = Math.floor(order / 2);
  const images: Float64Array[] = [];
  const functions = functionsOf(space, last, progress, (image) => images.push(image.slice()));
  if (order % 2 === 1) images.push(space.perturbed(functions[last]));
  const overlaps = functions.map((x, j) => functions.slice(0, j + 1).map((y) => inner(x, y)));
  const energies = [space.energy];
  for (let n = 1; n <= order; n++) {
    const [p, q] = [Math.floor(n / 2), Math.floor((n - 1) / 2)];
    const lower = range(1, p + 1).flatMap((j) =>
      range(1, q + 1).map((k) => energies[n - j - k] * overlaps[Math.max(j, k)][Math.min(j, k)]),
    );
    energies.push(inner(functions[p], images[q]) - total(lower));
  }
  return energies;
}

/** f_0 … f_order: the quotient of the series of ⟨Ψ|δ|Ψ⟩ and of ⟨Ψ|Ψ⟩. */
export function contactSeries(space: ThreeElectrons, order: number, progress: Progress): number[] {
  const functions = functionsOf(space, order, progress);
  const atNucleus = functions.map(space.atNucleus);
  const ofOrder = (n: number, term: (j: number, k: number) => number): number =>
    total(range(Math.floor(n / 2) + 1).map((j) => (2 * j === n ? 1 : 2) * term(j, n - j)));
  const norms = range(order + 1).map((n) => ofOrder(n, (j, k) => inner(functions[j], functions[k])));
  const terms: number[] = [];
  for (let n = 0; n <= order; n++) {
    const own = ofOrder(n, (j, k) => contactBetween(atNucleus[j], atNucleus[k]));
    terms.push(own - total(terms.map((term, j) => term * norms[n - j])));
  }
  return terms;
}
