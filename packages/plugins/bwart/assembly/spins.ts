/**
 * The kernels of `src/trajectory/kernel.ts`, in single or double precision. `state` holds H, U, X and ρ_eq for each of
 * so many vectors of paths, and `scratch` three matrices.
 */
import { all } from '@spindrift/numerics/assembly/lib/lanes';
import { assemble, turnTensors } from './spins/hamiltonian';
import { accumulate, CELL, commutator, product } from './spins/matrices';
import { drive, observe, turn, turnDoublet } from './spins/steps';

// prettier-ignore
function hamiltonianAs<T>(state: usize, vectors: usize, n: usize, rotations: usize, table: usize, tensors: usize, slots: usize, places: usize, values: usize, entries: usize): void {
  v128.store(slots, all<T>(1));
  for (let v: usize = 0; v < vectors; v++) {
    turnTensors<T>(slots + 48, rotations + 16 * v, table + 16 * v, tensors);
    assemble<T>(state + 4 * CELL * n * n * v, n, slots, places, values, 0, entries);
  }
}

// prettier-ignore
export function hamiltonian(single: bool, state: usize, vectors: i32, n: i32, rotations: usize, table: usize, tensors: i32, slots: usize, places: usize, values: usize, entries: i32): void {
  if (single) hamiltonianAs<f32>(state, vectors, n, rotations, table, tensors, slots, places, values, entries);
  else hamiltonianAs<f64>(state, vectors, n, rotations, table, tensors, slots, places, values, entries);
}

function propagateAs<T>(state: usize, vectors: usize, n: usize, scratch: usize, length: f64, pieces: i32): void {
  const size = CELL * n * n;
  for (let v: usize = 0; v < vectors; v++, state += 4 * size)
    if (n === 2) turnDoublet<T>(state + size, state, length, pieces);
    else turn<T>(state + size, state, n, scratch, length, pieces);
}

// prettier-ignore
export function propagate(single: bool, state: usize, vectors: i32, n: i32, scratch: usize, fraction: f64, pieces: i32): void {
  if (single) propagateAs<f32>(state, vectors, n, scratch, fraction / pieces, pieces);
  else propagateAs<f64>(state, vectors, n, scratch, fraction / pieces, pieces);
}

// prettier-ignore
function pulseAs<T>(state: usize, vectors: usize, n: usize, scratch: usize, length: f64, pieces: i32, cosine: f64, sine: f64, slots: usize, places: usize, values: usize, first: usize, end: usize): void {
  const size = CELL * n * n, source = scratch + 2 * size;
  v128.store(slots, all<T>(cosine), 16);
  v128.store(slots, all<T>(sine), 32);
  for (let v: usize = 0; v < vectors; v++, state += 4 * size) {
    assemble<T>(source, n, slots, places, values, first, end);
    accumulate<T>(state, source, size);
    product<T>(scratch, source, state + 3 * size, n, false);
    commutator<T>(source, scratch, n, length);
    for (let piece = 0; piece < pieces; piece++) drive<T>(state + 2 * size, state, source, n, scratch, length);
  }
}

// prettier-ignore
export function pulse(single: bool, state: usize, vectors: i32, n: i32, scratch: usize, fraction: f64, pieces: i32, cosine: f64, sine: f64, slots: usize, places: usize, values: usize, first: i32, end: i32): void {
  if (single) pulseAs<f32>(state, vectors, n, scratch, fraction / pieces, pieces, cosine, sine, slots, places, values, first, end);
  else pulseAs<f64>(state, vectors, n, scratch, fraction / pieces, pieces, cosine, sine, slots, places, values, first, end);
}

// prettier-ignore
export function record(single: bool, state: usize, vectors: i32, n: i32, scratch: usize, sums: usize, places: usize, values: usize, entries: i32): void {
  const size = CELL * usize(n * n);
  for (let v = 0; v < vectors; v++, state += 4 * size)
    if (single) observe<f32>(sums, state + size, state + 2 * size, n, scratch, places, values, entries);
    else observe<f64>(sums, state + size, state + 2 * size, n, scratch, places, values, entries);
}
