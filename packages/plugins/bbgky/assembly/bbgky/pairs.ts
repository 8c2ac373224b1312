/**
 * The second-order terms. With w = J_ij·s_j and v^a = ε_abc·J_ij^bd·C_ij^cd + (w × s_i)^a, column e of T_ij is
 * (b_i − w) × C_ij^·e + (G + J/4)_ij^·e × s_i − v·s_j^e, and dC_ij/dt = T_ij + T_jiᵀ.
 * The size of the type Form picks the code at compile time: 1 for J^zz alone, 2 for diagonal tensors, 4 for any.
 */
import { add, all, dot, entry, mad, minus, mul, plus, sub } from '@spindrift/numerics/assembly/lib/lanes';
import { gatherColumn, multiplyColumn } from './column';
import { BLOCK, Model } from './model';

const ISING: u32 = 0b100000000,
  DIAGONAL: u32 = 0b100010001;

export function pairFields<T>(pointer: usize, spins: usize): void {
  const model = changetype<Model>(pointer),
    sites = model.sites,
    starts = model.starts,
    neighbours = model.neighbours;
  for (let a: usize = 0; a < 3; a++) {
    for (let i: usize = 0, row = a * sites; i < sites; i++, row++) {
      let sum = all<T>(0);
      for (let b: usize = 0; b < 3; b++) {
        if (((usize(model.elements) >> (3 * a + b)) & 1) === 0) continue;
        const line = model.couplings + (3 * a + b) * model.plane + i * sites * sizeof<T>(),
          from = spins + 16 * b * sites;
        for (let at = load<u32>(starts + 4 * i), end = load<u32>(starts + 4 * i, 4); at < end; at++) {
          const k = usize(load<u32>(neighbours + 4 * at));
          sum = mad<T>(entry<T>(line, k), v128.load(from + 16 * k), sum);
        }
      }
      v128.store(model.coupled + 16 * row, sum);
      v128.store(model.total + 16 * row, add<T>(sum, entry<T>(model.fields, row)));
    }
  }
}

class Pair {
  /** Row c of the block of C, dotted into a row of J. */
  @inline static row<T>(block: usize, c: usize, x: v128, y: v128, z: v128): v128 {
    const at = block + 48 * c;
    return dot<T>(x, y, z, v128.load(at), v128.load(at, 16), v128.load(at, 32));
  }

  /** Column e of T_ij. The columns come in order of j, so a block is first set from below the diagonal. */
  @inline static column<T, Form>(
    to: usize,
    isAbove: bool,
    e: usize,
    block: usize,
    product: usize,
    rates: usize,
    ux: v128,
    uy: v128,
    uz: v128,
    sx: v128,
    sy: v128,
    sz: v128,
    vx: v128,
    vy: v128,
    vz: v128,
    t: v128,
  ): void {
    const cx = v128.load(block + 16 * e),
      cy = v128.load(block + 16 * e, 48),
      cz = v128.load(block + 16 * e, 96),
      gz = v128.load(product + 16 * e, 96);
    let x = sub<T>(minus<T>(uy, cz, uz, cy), plus<T>(gz, sy, vx, t)),
      y = add<T>(minus<T>(uz, cx, ux, cz), minus<T>(gz, sx, vy, t)),
      z = minus<T>(ux, cy, uy, cx);
    if (sizeof<Form>() > 1) {
      const gx = v128.load(product + 16 * e),
        gy = v128.load(product + 16 * e, 48);
      x = mad<T>(gy, sz, x);
      y = sub<T>(y, mul<T>(gx, sz));
      z = add<T>(z, sub<T>(minus<T>(gx, sy, gy, sx), mul<T>(vz, t)));
    }
    if (rates !== 0) {
      x = sub<T>(x, mul<T>(entry<T>(rates, 0), cx));
      y = sub<T>(y, mul<T>(entry<T>(rates, 0), cy));
      z = mad<T>(entry<T>(rates, 1), cz, z);
    }
    if (isAbove) {
      const at = to + 16 * e;
      v128.store(at, add<T>(x, v128.load(at)));
      v128.store(at, add<T>(y, v128.load(at, 48)), 48);
      v128.store(at, add<T>(z, v128.load(at, 96)), 96);
    } else {
      v128.store(to + 48 * e, x);
      v128.store(to + 48 * e, y, 16);
      v128.store(to + 48 * e, z, 32);
    }
  }
}

function columnSlopes<T, Form>(model: Model, pairs: usize, spins: usize, j: usize): void {
  const sites = model.sites,
    axis = sites * 16,
    plane = model.plane,
    rates = model.rates,
    total = model.total,
    column = model.column,
    products = model.product,
    partner = spins + 16 * j,
    // J_ij^ab = J_ji^ba, which runs along a row.
    line = model.couplings + j * sites * sizeof<T>();
  for (let i: usize = 0; i < sites; i++) {
    if (i === j) continue;
    const block = column + i * BLOCK,
      product = products + i * BLOCK,
      J = line + i * sizeof<T>(),
      isAbove = i < j,
      to = pairs + (isAbove ? (j * (j - 1)) / 2 + i : (i * (i - 1)) / 2 + j) * BLOCK;
    const sx = v128.load(spins + 16 * i),
      sy = v128.load(spins + 16 * i + axis),
      sz = v128.load(spins + 16 * i + 2 * axis);
    const tx = v128.load(partner),
      ty = v128.load(partner + axis),
      tz = v128.load(partner + 2 * axis);
    let ux = v128.load(total + 16 * i),
      uy = v128.load(total + 16 * i + axis),
      uz = v128.load(total + 16 * i + 2 * axis);
    let vx: v128,
      vy: v128,
      vz = all<T>(0);
    const zz = entry<T>(J + 8 * plane, 0);
    if (sizeof<Form>() === 1) {
      const wz = mul<T>(zz, tz);
      uz = sub<T>(uz, wz);
      vx = v128.neg<T>(plus<T>(zz, v128.load(block, 80), wz, sy));
      vy = plus<T>(zz, v128.load(block, 32), wz, sx);
    } else {
      const xx = entry<T>(J, 0),
        yy = entry<T>(J + 4 * plane, 0);
      let wx: v128, wy: v128, wz: v128;
      if (sizeof<Form>() === 2) {
        wx = mul<T>(xx, tx);
        wy = mul<T>(yy, ty);
        wz = mul<T>(zz, tz);
        vx = minus<T>(yy, v128.load(block, 112), zz, v128.load(block, 80));
        vy = minus<T>(zz, v128.load(block, 32), xx, v128.load(block, 96));
        vz = minus<T>(xx, v128.load(block, 48), yy, v128.load(block, 16));
      } else {
        const xy = entry<T>(J + 3 * plane, 0),
          xz = entry<T>(J + 6 * plane, 0),
          yx = entry<T>(J + plane, 0),
          yz = entry<T>(J + 7 * plane, 0),
          zx = entry<T>(J + 2 * plane, 0),
          zy = entry<T>(J + 5 * plane, 0);
        wx = dot<T>(xx, xy, xz, tx, ty, tz);
        wy = dot<T>(yx, yy, yz, tx, ty, tz);
        wz = dot<T>(zx, zy, zz, tx, ty, tz);
        vx = sub<T>(Pair.row<T>(block, 2, yx, yy, yz), Pair.row<T>(block, 1, zx, zy, zz));
        vy = sub<T>(Pair.row<T>(block, 0, zx, zy, zz), Pair.row<T>(block, 2, xx, xy, xz));
        vz = sub<T>(Pair.row<T>(block, 1, xx, xy, xz), Pair.row<T>(block, 0, yx, yy, yz));
      }
      ux = sub<T>(ux, wx);
      uy = sub<T>(uy, wy);
      uz = sub<T>(uz, wz);
      vx = add<T>(vx, minus<T>(wy, sz, wz, sy));
      vy = add<T>(vy, minus<T>(wz, sx, wx, sz));
      vz = add<T>(vz, minus<T>(wx, sy, wy, sx));
    }
    Pair.column<T, Form>(to, isAbove, 0, block, product, rates, ux, uy, uz, sx, sy, sz, vx, vy, vz, tx);
    Pair.column<T, Form>(to, isAbove, 1, block, product, rates, ux, uy, uz, sx, sy, sz, vx, vy, vz, ty);
    Pair.column<T, Form>(to, isAbove, 2, block, product, rates, ux, uy, uz, sx, sy, sz, vx, vy, vz, tz);
  }
}

/** Sets dC/dt, and adds ε_abc·G_jj^bc to ds_j/dt. G is never held whole: each column is used as it is made. */
export function correlationSlopes<T>(pointer: usize, slope: usize, state: usize): void {
  const model = changetype<Model>(pointer),
    axis = model.sites * 16,
    pairs = slope + 3 * axis;
  for (let j: usize = 0; j < model.sites; j++) {
    gatherColumn<T>(model.column, state + 3 * axis, model.sites, j);
    multiplyColumn<T>(model);
    if ((model.elements & ~ISING) === 0) columnSlopes<T, u8>(model, pairs, state, j);
    else if ((model.elements & ~DIAGONAL) === 0) columnSlopes<T, u16>(model, pairs, state, j);
    else columnSlopes<T, u32>(model, pairs, state, j);
    const own = model.product + j * BLOCK,
      x = slope + 16 * j,
      y = x + axis,
      z = y + axis;
    v128.store(x, add<T>(v128.load(x), sub<T>(v128.load(own, 80), v128.load(own, 112))));
    v128.store(y, add<T>(v128.load(y), sub<T>(v128.load(own, 96), v128.load(own, 32))));
    v128.store(z, add<T>(v128.load(z), sub<T>(v128.load(own, 16), v128.load(own, 48))));
  }
}
