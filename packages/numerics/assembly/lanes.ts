import { fourierPass } from './lanes/fourier';
import { denseProduct, sparseProduct } from './lanes/product';

export function dense(single: bool, y: usize, a: usize, rows: usize, columns: usize, x: usize, width: usize): void {
  if (single) denseProduct<f32>(y, a, rows, columns, x, width);
  else denseProduct<f64>(y, a, rows, columns, x, width);
}

export function sparse(
  single: bool,
  y: usize,
  starts: usize,
  columns: usize,
  values: usize,
  rows: usize,
  x: usize,
  width: usize,
): void {
  if (single) sparseProduct<f32>(y, starts, columns, values, rows, x, width);
  else sparseProduct<f64>(y, starts, columns, values, rows, x, width);
}

export function pass(
  single: bool,
  y: usize,
  x: usize,
  imaginary: isize,
  run: usize,
  r: usize,
  m: usize,
  count: usize,
  table: usize,
): void {
  if (single) fourierPass<f32>(y, x, imaginary, run, r, m, count, table);
  else fourierPass<f64>(y, x, imaginary, run, r, m, count, table);
}
