/**
 * From the paths to the Hamiltonian of each step, times Δt. Its rows are laid out in `src/signal/plan.ts`. All add to
 * rows that start at zero or, with a `stride`, replace those of one step after the other.
 */
import { add, all, dot, get, minus, mul, plus, put, rowBytes } from '@spindrift/numerics/assembly/lib/lanes';
import { Quaternion } from '@spindrift/numerics/assembly/lib/quaternion';

class Lab {
  /** Row i of R·T·Rᵀ, for the rows `axes` of R. */
  // prettier-ignore
  @inline static row<T>(to: usize, axes: usize, tensor: usize, i: usize, keep: bool): void {
    const x = get<T>(axes, 3 * i), y = get<T>(axes, 3 * i + 1), z = get<T>(axes, 3 * i + 2);
    const u = dot<T>(x, y, z, get<T>(tensor, 0), get<T>(tensor, 3), get<T>(tensor, 6));
    const v = dot<T>(x, y, z, get<T>(tensor, 1), get<T>(tensor, 4), get<T>(tensor, 7));
    const w = dot<T>(x, y, z, get<T>(tensor, 2), get<T>(tensor, 5), get<T>(tensor, 8));
    Lab.emit<T>(to, 0, dot<T>(u, v, w, get<T>(axes, 0), get<T>(axes, 1), get<T>(axes, 2)), keep);
    Lab.emit<T>(to, 1, dot<T>(u, v, w, get<T>(axes, 3), get<T>(axes, 4), get<T>(axes, 5)), keep);
    Lab.emit<T>(to, 2, dot<T>(u, v, w, get<T>(axes, 6), get<T>(axes, 7), get<T>(axes, 8)), keep);
  }

  @inline static emit<T>(to: usize, row: usize, value: v128, keep: bool): void {
    put<T>(to, row, keep ? add<T>(value, get<T>(to, row)) : value);
  }
}

/** The nine rows of R for each step. */
// prettier-ignore
export function axesAs<T>(axes: usize, rotations: usize, steps: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < steps; step++, axes += 9 * row, rotations += 4 * row)
    for (let lane: usize = 0; lane < row; lane += 16) {
      const q = rotations + lane, w = get<T>(q, 0), x = get<T>(q, 1), y = get<T>(q, 2), z = get<T>(q, 3);
      Quaternion.matrixRow<T>(axes + lane, 0, w, x, y, z);
      Quaternion.matrixRow<T>(axes + 3 * row + lane, 1, w, x, y, z);
      Quaternion.matrixRow<T>(axes + 6 * row + lane, 2, w, x, y, z);
    }
}

/** δ per tesla, to first order: G_zz. */
// prettier-ignore
export function secularZeemanAs<T>(to: usize, stride: usize, axes: usize, g: usize, valueStride: usize, steps: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < steps; step++, to += stride, axes += 9 * row, g += valueStride)
    for (let lane: usize = 0; lane < row; lane += 16) {
      const x = get<T>(axes + lane, 6), y = get<T>(axes + lane, 7), z = get<T>(axes + lane, 8), t = g + lane;
      const u = dot<T>(x, y, z, get<T>(t, 0), get<T>(t, 3), get<T>(t, 6));
      const v = dot<T>(x, y, z, get<T>(t, 1), get<T>(t, 4), get<T>(t, 7));
      const w = dot<T>(x, y, z, get<T>(t, 2), get<T>(t, 5), get<T>(t, 8));
      Lab.emit<T>(to + lane, 0, dot<T>(x, y, z, u, v, w), stride === 0);
    }
}

/** Row i of a tensor in the laboratory. */
// prettier-ignore
export function tensorRowAs<T>(to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, i: usize): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < steps; step++, to += stride, axes += 9 * row, tensor += valueStride)
    for (let lane: usize = 0; lane < row; lane += 16) Lab.row<T>(to + lane, axes + lane, tensor + lane, i, stride === 0);
}

/** δ per tesla to second order, G_zz + (G_zx² + G_zy²)/2γ, from the row `g` of G. */
// prettier-ignore
export function zeemanAs<T>(to: usize, stride: usize, g: usize, steps: usize, perGamma: f64): void {
  const row = rowBytes<T>(), factor = all<T>(perGamma / 2);
  for (let step: usize = 0; step < steps; step++, to += stride, g += 3 * row)
    for (let lane: usize = 0; lane < row; lane += 16) {
      const x = get<T>(g + lane, 0), y = get<T>(g + lane, 1);
      Lab.emit<T>(to + lane, 0, add<T>(get<T>(g + lane, 2), mul<T>(factor, plus<T>(x, x, y, y))), stride === 0);
    }
}

/**
 * With p, q and a the rows of A: VV† and V†V are ¼[2B(G_zx·p + G_zy·q)·I + (p·I)² + (q·I)² ∓ (p × q)·I], besides the
 * part in δ. `scratch` holds three rows for each of p, q and a.
 */
// prettier-ignore
export function secondOrderAs<T>(to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, g: usize, perGamma: f64, perOmega: f64, scratch: usize): void {
  const row = rowBytes<T>(), keep = stride === 0;
  for (let step: usize = 0; step < steps; step++, to += stride, axes += 9 * row, tensor += valueStride, g += 3 * row) {
    for (let i: usize = 0; i < 3; i++) tensorRowAs<T>(scratch + 3 * i * row, row, axes, tensor, 0, 1, i);
    const factor = all<T>(perOmega / 4);
    for (let lane: usize = 0; lane < row; lane += 16) {
      const s = scratch + lane, at = to + lane;
      const gx = mul<T>(get<T>(g + lane, 0), all<T>(perGamma)), gy = mul<T>(get<T>(g + lane, 1), all<T>(perGamma));
      const px = get<T>(s, 0), py = get<T>(s, 1), pz = get<T>(s, 2), qx = get<T>(s, 3), qy = get<T>(s, 4), qz = get<T>(s, 5);
      Lab.emit<T>(at, 0, add<T>(get<T>(s, 6), plus<T>(gx, px, gy, qx)), keep);
      Lab.emit<T>(at, 1, add<T>(get<T>(s, 7), plus<T>(gx, py, gy, qy)), keep);
      Lab.emit<T>(at, 2, add<T>(get<T>(s, 8), plus<T>(gx, pz, gy, qz)), keep);
      Lab.emit<T>(at, 3, mul<T>(factor, minus<T>(pz, qy, py, qz)), keep);
      Lab.emit<T>(at, 4, mul<T>(factor, minus<T>(px, qz, pz, qx)), keep);
      Lab.emit<T>(at, 5, mul<T>(factor, minus<T>(py, qx, px, qy)), keep);
      Lab.emit<T>(at, 6, mul<T>(factor, plus<T>(px, px, qx, qx)), keep);
      Lab.emit<T>(at, 7, mul<T>(factor, plus<T>(py, py, qy, qy)), keep);
      Lab.emit<T>(at, 8, mul<T>(factor, plus<T>(pz, pz, qz, qz)), keep);
      Lab.emit<T>(at, 9, mul<T>(factor, plus<T>(px, py, qx, qy)), keep);
      Lab.emit<T>(at, 10, mul<T>(factor, plus<T>(px, pz, qx, qz)), keep);
      Lab.emit<T>(at, 11, mul<T>(factor, plus<T>(py, pz, qy, qz)), keep);
    }
  }
}

/** The six components of a symmetric tensor in the laboratory. */
// prettier-ignore
export function symmetricAs<T>(to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, scratch: usize): void {
  const row = rowBytes<T>(), keep = stride === 0;
  for (let step: usize = 0; step < steps; step++, to += stride, axes += 9 * row, tensor += valueStride) {
    for (let i: usize = 0; i < 3; i++) tensorRowAs<T>(scratch + 3 * i * row, row, axes, tensor, 0, 1, i);
    for (let lane: usize = 0; lane < row; lane += 16)
      for (let k: usize = 0; k < 6; k++)
        Lab.emit<T>(to + lane, k, get<T>(scratch + lane, (0x521840 >> (4 * i32(k))) & 15), keep);
  }
}

/** Adds 2·I(I + 1)/3 times the trace of M, which is the phase that the mean of ±I·M·I gives. */
// prettier-ignore
export function tracePhaseAs<T>(to: usize, m: usize, stride: usize, steps: usize, factor: f64): void {
  const row = rowBytes<T>();
  for (let step: usize = 0; step < steps; step++, to += stride, m += stride)
    for (let lane: usize = 0; lane < row; lane += 16) {
      const trace = add<T>(add<T>(get<T>(m + lane, 0), get<T>(m + lane, 1)), get<T>(m + lane, 2));
      Lab.emit<T>(to + lane, 0, mul<T>(trace, all<T>(factor)), true);
    }
}
