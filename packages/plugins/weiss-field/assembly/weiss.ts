import * as pairs from './weiss/pairs';
import * as spinor from './weiss/spinors';

export function rotate(single: bool, spinors: usize, table: usize, sites: usize, width: usize): void {
  if (single) spinor.rotate<f32>(spinors, table, sites, width);
  else spinor.rotate<f64>(spinors, table, sites, width);
}

export function heights(single: bool, to: usize, spinors: usize, sites: usize, width: usize): void {
  if (single) spinor.heights<f32>(to, spinors, sites, width);
  else spinor.heights<f64>(to, spinors, sites, width);
}

export function normalise(single: bool, norms: usize, spinors: usize, sites: usize, width: usize): void {
  if (single) spinor.normalise<f32>(norms, spinors, sites, width);
  else spinor.normalise<f64>(norms, spinors, sites, width);
}

export function weigh(
  single: bool,
  noise: usize,
  logs: usize,
  m: usize,
  drift: usize,
  cr: f64,
  ci: f64,
  time: f64,
  sites: usize,
  width: usize,
): void {
  if (single) spinor.weigh<f32>(noise, logs, m, drift, cr, ci, time, sites, width);
  else spinor.weigh<f64>(noise, logs, m, drift, cr, ci, time, sites, width);
}

export function kick(single: bool, spinors: usize, noise: usize, squarings: i32, sites: usize, width: usize): void {
  if (single) spinor.kick<f32>(spinors, noise, squarings, sites, width);
  else spinor.kick<f64>(spinors, noise, squarings, sites, width);
}

export function components(
  single: bool,
  to: usize,
  weight: usize,
  p: usize,
  q: usize,
  wp: usize,
  wq: usize,
  bySite: bool,
  sites: usize,
  width: usize,
): void {
  if (single) pairs.components<f32>(to, weight, p, q, wp, wq, bySite, sites, width);
  else pairs.components<f64>(to, weight, p, q, wp, wq, bySite, sites, width);
}

export function addForms(
  single: bool,
  sums: usize,
  sigma: usize,
  weight: usize,
  starts: usize,
  indices: usize,
  factors: usize,
  forms: usize,
  width: usize,
): void {
  if (single) pairs.addForms<f32>(sums, sigma, weight, starts, indices, factors, forms, width);
  else pairs.addForms<f64>(sums, sigma, weight, starts, indices, factors, forms, width);
}

/** From so many f32, a multiple of two, to f64. */
export function widen(to: usize, from: usize, count: usize): void {
  for (const end = from + 4 * count; from < end; from += 8, to += 16)
    v128.store(to, f64x2.promote_low_f32x4(v128.load64_zero(from)));
}
