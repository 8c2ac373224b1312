import { minusOneTo, threeJ } from './symbols.js';

const tables = new Map<number, Float64Array>();
const MOST_TABLES = 4096;

/** For dipoles the squares are the Hönl-London factors. */
function ofDipole(q: number, nBra: number, n: number, k: number): number {
  const m = q * k;
  if (nBra > n) return Math.sqrt(q === 0 ? (nBra * nBra - k * k) / nBra : ((nBra + m) * (nBra + m + 1)) / (2 * nBra));
  if (nBra < n) return q === 0 ? -Math.sqrt((n * n - k * k) / n) : Math.sqrt(((n - m) * (n - m - 1)) / (2 * n));
  if (n === 0) return 0;
  return (q === 0 ? k : -q * Math.sqrt(((n - m) * (n + m + 1)) / 2)) * Math.sqrt((2 * n + 1) / (n * (n + 1)));
}

/**
 * ⟨n′, k + q‖D*(rank, q)‖n k⟩ = (−1)^(n′ − k − q) √((2n′ + 1)(2n + 1)) (n′ rank n; −k − q, q, k): the reduced element of the
 * laboratory tensor whose only molecule-fixed component is T_q = 1. n and k may be half-integers. Cached.
 */
export function directionCosine(rank: number, q: number, nBra: number, n: number, k: number): number {
  if (Math.abs(k) > n || Math.abs(k + q) > nBra || Math.abs(nBra - n) > rank || Math.abs(q) > rank) return 0;
  if (rank === 1 && Number.isInteger(nBra - n)) return ofDipole(q, nBra, n, k);
  const key = ((2 * n * 16 + rank) * 32 + (nBra - n + rank)) * 32 + q + rank;
  let table = tables.get(key);
  if (table === undefined) {
    if (tables.size >= MOST_TABLES) tables.clear();
    tables.set(key, (table = new Float64Array(2 * n + 1).fill(NaN)));
  }
  if (Number.isNaN(table[n + k]))
    table[n + k] =
      minusOneTo(nBra - k - q) * Math.sqrt((2 * nBra + 1) * (2 * n + 1)) * threeJ(nBra, rank, n, -k - q, q, k);
  return table[n + k];
}
