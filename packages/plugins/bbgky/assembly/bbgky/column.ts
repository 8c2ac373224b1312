/** One column of blocks of G = J·C. */
import { all, entry, mad } from '@spindrift/numerics/assembly/lib/lanes';
import { BLOCK, Model } from './model';

class Three {
  @inline static put<T>(to: usize, x: v128, y: v128, z: v128, adds: bool): void {
    v128.store(to, adds ? v128.add<T>(x, v128.load(to)) : x);
    v128.store(to, adds ? v128.add<T>(y, v128.load(to, 16)) : y, 16);
    v128.store(to, adds ? v128.add<T>(z, v128.load(to, 32)) : z, 32);
  }
}

/** C_kj for all k, from the blocks i < j. The block k = j is 1/4, which makes the product G + J/4. */
export function gatherColumn<T>(column: usize, pairs: usize, sites: usize, j: usize): void {
  let from = pairs + ((j * (j - 1)) / 2) * BLOCK;
  for (const end = column + j * BLOCK; column < end; column += 48, from += 48)
    Three.put<T>(column, v128.load(from), v128.load(from, 16), v128.load(from, 32), false);
  for (let k: usize = 0; k < 9; k++) v128.store(column + 16 * k, all<T>(k % 4 === 0 ? 0.25 : 0));
  for (let k = j + 1; k < sites; k++) {
    from += (k - 1) * BLOCK;
    column += BLOCK;
    Three.put<T>(column, v128.load(from), v128.load(from, 48), v128.load(from, 96), false);
    Three.put<T>(column + 48, v128.load(from, 16), v128.load(from, 64), v128.load(from, 112), false);
    Three.put<T>(column + 96, v128.load(from, 32), v128.load(from, 80), v128.load(from, 128), false);
  }
}

/** In tiles of two sites and three vectors. With three sites, V8 spills a sum. */
function denseProduct<T>(to: usize, plane: usize, column: usize, sites: usize, adds: bool): void {
  const line = sites * sizeof<T>();
  for (let i: usize = 0; i < sites; i += 2, to += 2 * BLOCK, plane += 2 * line) {
    let x0 = all<T>(0),
      y0 = x0,
      z0 = x0,
      x1 = x0,
      y1 = x0,
      z1 = x0;
    for (let at = plane, end = plane + line, from = column; at < end; at += sizeof<T>(), from += BLOCK) {
      const x = v128.load(from),
        y = v128.load(from, 16),
        z = v128.load(from, 32);
      let factor = entry<T>(at, 0);
      x0 = mad<T>(factor, x, x0);
      y0 = mad<T>(factor, y, y0);
      z0 = mad<T>(factor, z, z0);
      factor = entry<T>(at + line, 0);
      x1 = mad<T>(factor, x, x1);
      y1 = mad<T>(factor, y, y1);
      z1 = mad<T>(factor, z, z1);
    }
    Three.put<T>(to, x0, y0, z0, adds);
    Three.put<T>(to + BLOCK, x1, y1, z1, adds);
  }
}

/** From the three vectors at a and b, their sums and their differences. */
function butterfly<T>(sums: usize, differences: usize, a: usize, b: usize, adds: bool): void {
  for (let k: usize = 0; k < 48; k += 16) {
    const sum = v128.add<T>(v128.load(a + k), v128.load(b + k)),
      difference = v128.sub<T>(v128.load(a + k), v128.load(b + k));
    v128.store(sums + k, adds ? v128.add<T>(sum, v128.load(sums + k)) : sum);
    if (differences !== sums)
      v128.store(differences + k, adds ? v128.add<T>(difference, v128.load(differences + k)) : difference);
  }
}

/** Where reversing the sites leaves J alone, it acts on even and odd columns apart, with half the arithmetic. */
function mirroredProduct<T>(to: usize, plane: usize, column: usize, model: Model, adds: bool): void {
  const last = (model.sites - 1) * BLOCK,
    half = (model.sites + 1) / 2,
    even = model.folded,
    odd = even + (half + 1) * BLOCK,
    end = half * BLOCK;
  for (let k: usize = 0; k < end; k += BLOCK) butterfly<T>(even + k, odd + k, column + k, column + last - k, false);
  denseProduct<T>(even + 48, plane, even, half, false);
  denseProduct<T>(odd + 48, plane + half * half * sizeof<T>(), odd, half, false);
  for (let k: usize = 0; k < end; k += BLOCK) butterfly<T>(to + k, to + last - k, even + 48 + k, odd + 48 + k, adds);
}

function sparseProduct<T>(to: usize, plane: usize, column: usize, model: Model, adds: bool): void {
  const sites = model.sites,
    starts = model.starts,
    neighbours = model.neighbours;
  for (let i: usize = 0; i < sites; i++, to += BLOCK, plane += sites * sizeof<T>()) {
    let x = all<T>(0),
      y = x,
      z = x;
    for (let at = load<u32>(starts + 4 * i), end = load<u32>(starts + 4 * i, 4); at < end; at++) {
      const k = usize(load<u32>(neighbours + 4 * at)),
        factor = entry<T>(plane, k),
        from = column + k * BLOCK;
      x = mad<T>(factor, v128.load(from), x);
      y = mad<T>(factor, v128.load(from, 16), y);
      z = mad<T>(factor, v128.load(from, 32), z);
    }
    Three.put<T>(to, x, y, z, adds);
  }
}

export function multiplyColumn<T>(model: Model): void {
  for (let b: u32 = 0; b < 3; b++) {
    for (let d: u32 = 0, adds = false; d < 3; d++) {
      if (((model.elements >> (3 * b + d)) & 1) === 0) continue;
      const to = model.product + 48 * b,
        plane = model.couplings + (3 * b + d) * model.plane,
        column = model.column + 48 * d;
      if (model.folded) mirroredProduct<T>(to, plane + model.plane * 9, column, model, adds);
      else if (model.isDense) denseProduct<T>(to, plane, column, model.sites, adds);
      else sparseProduct<T>(to, plane, column, model, adds);
      adds = true;
    }
  }
}
