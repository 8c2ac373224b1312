/** The kernels of `src/signal`, in single or double precision. */
import {
  axesAs,
  secularZeemanAs,
  tensorRowAs,
  zeemanAs,
  secondOrderAs,
  symmetricAs,
  tracePhaseAs,
} from './signal/coefficients';
import { multipletAs } from './signal/multiplet';
import { rotorAs } from './signal/rotor';
import { multiplyAs, recordAs } from './signal/sums';
import { tripletAs } from './signal/triplet';

// prettier-ignore
export function axes(single: bool, axes: usize, rotations: usize, steps: usize): void {
  if (single) axesAs<f32>(axes, rotations, steps);
  else axesAs<f64>(axes, rotations, steps);
}

// prettier-ignore
export function secularZeeman(single: bool, to: usize, stride: usize, axes: usize, g: usize, valueStride: usize, steps: usize): void {
  if (single) secularZeemanAs<f32>(to, stride, axes, g, valueStride, steps);
  else secularZeemanAs<f64>(to, stride, axes, g, valueStride, steps);
}

// prettier-ignore
export function tensorRow(single: bool, to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, i: usize): void {
  if (single) tensorRowAs<f32>(to, stride, axes, tensor, valueStride, steps, i);
  else tensorRowAs<f64>(to, stride, axes, tensor, valueStride, steps, i);
}

// prettier-ignore
export function zeeman(single: bool, to: usize, stride: usize, g: usize, steps: usize, perGamma: f64): void {
  if (single) zeemanAs<f32>(to, stride, g, steps, perGamma);
  else zeemanAs<f64>(to, stride, g, steps, perGamma);
}

// prettier-ignore
export function secondOrder(single: bool, to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, g: usize, perGamma: f64, perOmega: f64, scratch: usize): void {
  if (single) secondOrderAs<f32>(to, stride, axes, tensor, valueStride, steps, g, perGamma, perOmega, scratch);
  else secondOrderAs<f64>(to, stride, axes, tensor, valueStride, steps, g, perGamma, perOmega, scratch);
}

// prettier-ignore
export function symmetric(single: bool, to: usize, stride: usize, axes: usize, tensor: usize, valueStride: usize, steps: usize, scratch: usize): void {
  if (single) symmetricAs<f32>(to, stride, axes, tensor, valueStride, steps, scratch);
  else symmetricAs<f64>(to, stride, axes, tensor, valueStride, steps, scratch);
}

// prettier-ignore
export function tracePhase(single: bool, to: usize, m: usize, stride: usize, steps: usize, factor: f64): void {
  if (single) tracePhaseAs<f32>(to, m, stride, steps, factor);
  else tracePhaseAs<f64>(to, m, stride, steps, factor);
}

// prettier-ignore
export function multiplet(single: bool, factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, quadrupole: bool, n: i32, orders: i32, operators: usize, scratch: usize): void {
  if (single) multipletAs<f32>(factors, state, h, stride, steps, zeeman, secondOrder, quadrupole, n, orders, operators, scratch);
  else multipletAs<f64>(factors, state, h, stride, steps, zeeman, secondOrder, quadrupole, n, orders, operators, scratch);
}

// prettier-ignore
export function rotor(single: bool, factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, wide: bool, states: i32, scratch: usize): void {
  if (single) rotorAs<f32>(factors, state, h, stride, steps, zeeman, secondOrder, wide, states, scratch);
  else rotorAs<f64>(factors, state, h, stride, steps, zeeman, secondOrder, wide, states, scratch);
}

// prettier-ignore
export function multiply(single: bool, to: usize, a: usize, b: usize, steps: usize): void {
  if (single) multiplyAs<f32>(to, a, b, steps);
  else multiplyAs<f64>(to, a, b, steps);
}

// prettier-ignore
export function record(single: bool, sums: usize, state: usize, h: usize, stride: usize, steps: usize, factors: usize, field: f64, wide: bool): void {
  if (single) recordAs<f32>(sums, state, h, stride, steps, factors, field, wide);
  else recordAs<f64>(sums, state, h, stride, steps, factors, field, wide);
}

// prettier-ignore
export function triplet(single: bool, factors: usize, state: usize, h: usize, stride: usize, steps: usize, zeeman: f64, secondOrder: bool, quadrupole: bool, wide: bool, symmetric: bool, scratch: usize): void {
  if (single) tripletAs<f32>(factors, state, h, stride, steps, zeeman, secondOrder, quadrupole, wide, symmetric, scratch);
  else tripletAs<f64>(factors, state, h, stride, steps, zeeman, secondOrder, quadrupole, wide, symmetric, scratch);
}
