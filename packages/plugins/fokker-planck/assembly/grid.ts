/** The kernel of `src/grid/kernel.ts`, in single or double precision. `src/grid/scheme.ts` describes its tables. */
import { add, all, entry, mad, minus, mul, plus, sub } from '@spindrift/numerics/assembly/lib/lanes';

/** The flux through the face before each cell of a row, and through the face after its last cell. */
// prettier-ignore
function angularFluxes<T>(fluxes: usize, row: usize, bytes: usize, speed: v128, columnSpeeds: usize, diffusion: v128): void {
  const cell = sizeof<T>(), seven = all<T>(7), three = all<T>(3);
  for (let at: usize = 0; at <= bytes; at += 16) {
    const a = v128.load(row + at - 2 * cell), b = v128.load(row + at - cell), c = v128.load(row + at), d = v128.load(row + at + cell);
    const u = add<T>(speed, v128.load(columnSpeeds + at)), rise = sub<T>(c, b);
    const centred = sub<T>(mul<T>(seven, add<T>(b, c)), add<T>(a, d)), upwind = sub<T>(sub<T>(d, a), mul<T>(three, rise));
    v128.store(fluxes + at, sub<T>(plus<T>(u, centred, v128.abs<T>(u), upwind), mul<T>(diffusion, rise)));
  }
}

// prettier-ignore
function stepAs<T>(density: usize, work: usize, rows: usize, columns: usize, stride: usize, rowTable: usize, columnTable: usize, diffusion: f64): void {
  const cell = sizeof<T>(), bytes = columns * cell;
  // `work` holds the fluxes in φ, those in z, a row of zeros, the increments and another row of zeros.
  const vertical = work + stride, increments = work + 3 * stride, drifts = columnTable + stride;
  for (let j: usize = 0; j < rows; j++) {
    const row = density + j * stride, to = increments + j * stride, table = rowTable + 6 * cell * j;
    store<T>(row - cell, load<T>(row + bytes - cell));
    store<T>(row - 2 * cell, load<T>(row + bytes - 2 * cell));
    store<T>(row + bytes, load<T>(row));
    store<T>(row + bytes + cell, load<T>(row + cell));
    angularFluxes<T>(work, row, bytes, entry<T>(table, 0), columnTable, all<T>(diffusion));
    const drift = entry<T>(table, 1), open = entry<T>(table, 2), spread = entry<T>(table, 3), pivot = entry<T>(table, 4);
    const coupling = entry<T>(rowTable, 3);
    for (let at: usize = 0; at < bytes; at += 16) {
      const here = v128.load(row + at), above = v128.load(row + stride + at);
      const flux = minus<T>(mad<T>(open, v128.load(drifts + at), drift), add<T>(here, above), spread, sub<T>(above, here));
      const gain = add<T>(sub<T>(v128.load(work + at), v128.load(work + at + cell)), sub<T>(v128.load(vertical + at), flux));
      v128.store(vertical + at, flux);
      v128.store(to + at, mul<T>(pivot, mad<T>(coupling, v128.load(to - stride + at), gain)));
    }
  }
  for (let j = rows; j-- > 0; ) {
    const row = density + j * stride, to = increments + j * stride, carry = entry<T>(rowTable + 6 * cell * j, 5);
    for (let at: usize = 0; at < bytes; at += 16) {
      const increment = mad<T>(carry, v128.load(to + stride + at), v128.load(to + at));
      v128.store(to + at, increment);
      v128.store(row + at, add<T>(v128.load(row + at), increment));
    }
  }
}

/** `stride` is in bytes, and leaves room for two ghost cells on each side of a row. */
// prettier-ignore
export function advance(single: bool, steps: f64, density: usize, work: usize, rows: usize, columns: usize, stride: usize, rowTable: usize, columnTable: usize, diffusion: f64): void {
  for (let step = 0.0; step < steps; step++)
    if (single) stepAs<f32>(density, work, rows, columns, stride, rowTable, columnTable, diffusion);
    else stepAs<f64>(density, work, rows, columns, stride, rowTable, columnTable, diffusion);
}
