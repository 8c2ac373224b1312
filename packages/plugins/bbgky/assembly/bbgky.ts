import { combination } from './bbgky/combination';
import { gatherLine, multiplyLine, scatterLine } from './bbgky/lines';
import { correlationSlopes, pairFields } from './bbgky/pairs';
import { precession } from './bbgky/precession';
import { rotations } from './bbgky/rotations';

export function combine(single: bool, to: usize, bytes: usize, arrays: usize, factors: usize, count: usize): f64 {
  return single
    ? combination<f32>(to, bytes, arrays, factors, count)
    : combination<f64>(to, bytes, arrays, factors, count);
}

export function precess(
  single: bool,
  slope: usize,
  spins: usize,
  coupled: usize,
  fields: usize,
  rates: usize,
  sites: usize,
  row: usize,
  width: usize,
): void {
  if (single) precession<f32>(slope, spins, coupled, fields, rates, sites, row, width);
  else precession<f64>(slope, spins, coupled, fields, rates, sites, row, width);
}

// prettier-ignore
export function rotate(single: bool, spins: usize, coupled: usize, duration: f64, matrices: usize, sites: usize, row: usize, width: usize): void {
  if (single) rotations<f32>(spins, coupled, duration, matrices, sites, row, width);
  else rotations<f64>(spins, coupled, duration, matrices, sites, row, width);
}

export function gather(line: usize, length: usize, half: usize, from: usize, stride: usize, count: usize): void {
  gatherLine(line, length, half, from, stride, count);
}

export function scatter(line: usize, length: usize, half: usize, to: usize, stride: usize, count: usize): void {
  scatterLine(line, length, half, to, stride, count);
}

export function multiply(
  single: bool,
  to: usize,
  from: usize,
  length: usize,
  half: usize,
  spectrum: usize,
  adds: bool,
): void {
  if (single) multiplyLine<f32>(to, from, length, half, spectrum, adds);
  else multiplyLine<f64>(to, from, length, half, spectrum, adds);
}

export function couple(single: bool, model: usize, spins: usize): void {
  if (single) pairFields<f32>(model, spins);
  else pairFields<f64>(model, spins);
}

export function correlate(single: bool, model: usize, slope: usize, state: usize): void {
  if (single) correlationSlopes<f32>(model, slope, state);
  else correlationSlopes<f64>(model, slope, state);
}
