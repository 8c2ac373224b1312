/** The kernels of `src/paths/paths.ts`, in single or double precision. */
import { LANES } from '@spindrift/numerics/assembly/lib/lanes';
import { composeAs, copyQuaternions, diffuseAs } from './paths/diffusion';
import { jumpAs, replayAs } from './paths/rows';

export function hold(single: bool, state: usize, to: usize, steps: i32): void {
  for (let step: usize = 0; step < usize(steps); step++)
    if (single) copyQuaternions<f32>(to + 16 * LANES * step, state);
    else copyQuaternions<f64>(to + 32 * LANES * step, state);
}

// prettier-ignore
export function diffuse(single: bool, state: usize, to: usize, steps: i32, normals: usize, sizes: usize, terms: i32, factors: usize, coefficients: usize, scratch: usize): void {
  if (single) diffuseAs<f32>(state, to, steps, normals, sizes, terms, factors, coefficients, scratch);
  else diffuseAs<f64>(state, to, steps, normals, sizes, terms, factors, coefficients, scratch);
}

export function compose(single: bool, outer: usize, inner: usize, steps: i32): void {
  if (single) composeAs<f32>(outer, inner, steps);
  else composeAs<f64>(outer, inner, steps);
}

export function replay(single: bool, to: usize, steps: i32, table: usize, width: i32, places: usize): void {
  if (single) replayAs<f32>(to, steps, table, width, places);
  else replayAs<f64>(to, steps, table, width, places);
}

// prettier-ignore
export function jump(single: bool, to: usize, steps: i32, table: usize, width: i32, places: usize, waits: usize, jumps: usize, sites: i32, seedLow: u32, seedHigh: u32, stream: u32, first: u32): void {
  if (single) jumpAs<f32>(to, steps, table, width, places, waits, jumps, sites, seedLow, seedHigh, stream, first);
  else jumpAs<f64>(to, steps, table, width, places, waits, jumps, sites, seedLow, seedHigh, stream, first);
}
