/**
 * A product of coherent states, times one entangled state of the mixed sites with equal moduli and random phases
 * (Dente et al. 2013, Eq. A1).
 */
import type { Vector } from '@spindrift/core';
import { randomUniforms, wignerSmallD, type RandomStream } from '@spindrift/numerics';
import type { Amplitudes } from './machine.js';
import type { Space } from './space.js';

export type Directions = readonly (Vector | null)[];

/** The state of a range of sites, without the random phases. */
export interface Factor {
  readonly amplitudes: Float64Array;
  /** For each amplitude, the number of the state of the mixed sites. */
  readonly mixed: Int32Array;
  readonly mixedStates: number;
}

/** The amplitude of m = +S is real. */
function siteState(spin: number, direction: Vector | null): number[][] {
  return Array.from({ length: 2 * spin + 1 }, (_, k) => {
    if (!direction) return [(2 * spin + 1) ** -0.5, 0];
    const [x, y, z] = direction;
    if (x === 0 && y === 0) return [Number(k === (z > 0 ? 0 : 2 * spin)), 0];
    const size = wignerSmallD(spin, spin - k, spin, Math.atan2(Math.hypot(x, y), z));
    return [size * Math.cos(k * Math.atan2(y, x)), size * Math.sin(k * Math.atan2(y, x))];
  });
}

export function factorOf({ spins, strides }: Space, directions: Directions, from: number, to: number): Factor {
  const amplitudes = new Float64Array((2 * strides[to]) / strides[from]);
  const mixed = new Int32Array(amplitudes.length / 2);
  let mixedStates = 1;
  amplitudes[0] = 1;
  for (let site = from; site < to; site++) {
    const known = strides[site] / strides[from];
    const own = siteState(spins[site], directions[site]);
    for (let digit = own.length - 1; digit >= 0; digit--) {
      const [re, im] = own[digit];
      for (let k = 0, at = digit * known; k < known; k++, at++) {
        const [a, b] = [amplitudes[2 * k], amplitudes[2 * k + 1]];
        amplitudes[2 * at] = a * re - b * im;
        amplitudes[2 * at + 1] = a * im + b * re;
        mixed[at] = mixed[k] + (directions[site] ? 0 : digit * mixedStates);
      }
    }
    if (!directions[site]) mixedStates *= own.length;
  }
  return { amplitudes, mixed, mixedStates };
}

/** Writes low ⊗ high, with the phases of one sample. */
export function fillProduct(into: Amplitudes, low: Factor, high: Factor, random: RandomStream, sample: number): void {
  const isMixed = low.mixedStates * high.mixedStates > 1;
  const phases = new Float64Array(2 * low.mixedStates).fill(1, 0, 1);
  const length = low.mixed.length;
  for (let block = 0, drawn = -1; block < high.mixed.length; block++) {
    const [re, im] = [high.amplitudes[2 * block], high.amplitudes[2 * block + 1]];
    if (re === 0 && im === 0) {
      into.fill(0, 2 * block * length, 2 * (block + 1) * length);
      continue;
    }
    if (isMixed && drawn !== high.mixed[block]) drawPhases(phases, random, sample, (drawn = high.mixed[block]));
    for (let k = 0, at = 2 * block * length; k < length; k++, at += 2) {
      const a = low.amplitudes[2 * k] * re - low.amplitudes[2 * k + 1] * im;
      const b = low.amplitudes[2 * k] * im + low.amplitudes[2 * k + 1] * re;
      const phase = 2 * low.mixed[k];
      into[at] = a * phases[phase] - b * phases[phase + 1];
      into[at + 1] = a * phases[phase + 1] + b * phases[phase];
    }
  }
}

function drawPhases(phases: Float64Array, random: RandomStream, sample: number, block: number): void {
  const count = phases.length / 2;
  let uniforms: number[] = [];
  for (let k = 0; k < count; k++) {
    const number = block * count + k;
    if (k === 0 || number % 4 === 0) uniforms = randomUniforms(random, sample, number >> 2);
    phases[2 * k] = Math.cos(2 * Math.PI * uniforms[number % 4]);
    phases[2 * k + 1] = Math.sin(2 * Math.PI * uniforms[number % 4]);
  }
}

/** ψ(0): a product state with its random numbers, or given amplitudes. */
export type Start = { readonly directions: Directions; readonly random: RandomStream } | Float64Array;
