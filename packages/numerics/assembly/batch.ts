import { Complex, isComplex, Real } from './lib/pair';
import { eigenPair } from './lib/pair-eigen';

function solveAll<C>(n: usize, count: usize, matrices: usize, values: usize, vectors: usize, scratch: usize): void {
  const entry: usize = isComplex<C>() ? 16 : 8,
    bytes = n * n * entry,
    im = n * n * 16,
    z = scratch + 2 * im,
    work = z + 2 * im;
  for (let first: usize = 0; first < count; first += 2) {
    const lanes = min<usize>(2, count - first);
    for (let lane: usize = 0; lane < 2; lane++)
      for (let i: usize = 0; i < n; i++) {
        let from = matrices + (first + min(lane, lanes - 1)) * bytes + i * n * entry;
        for (let to = scratch + i * n * 16 + lane * 8, last = to + i * 16; to <= last; to += 16, from += entry) {
          store<f64>(to, load<f64>(from));
          if (isComplex<C>()) store<f64>(to + im, load<f64>(from, 8));
        }
      }
    eigenPair<C>(n, scratch, vectors ? z : 0, work);
    for (let lane: usize = 0; lane < lanes; lane++) {
      for (let i: usize = 0; i < n; i++)
        store<f64>(values + ((first + lane) * n + i) * 8, load<f64>(work + i * 16 + lane * 8));
      if (vectors)
        for (let from = z + lane * 8, to = vectors + (first + lane) * bytes; from < z + im; from += 16, to += entry) {
          store<f64>(to, load<f64>(from));
          if (isComplex<C>()) store<f64>(to, load<f64>(from + im), 8);
        }
    }
  }
}

export function solve(
  complex: bool,
  n: usize,
  count: usize,
  matrices: usize,
  values: usize,
  vectors: usize,
  scratch: usize,
): void {
  if (complex) solveAll<Complex>(n, count, matrices, values, vectors, scratch);
  else solveAll<Real>(n, count, matrices, values, vectors, scratch);
}
