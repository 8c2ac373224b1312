/**
 * H(Ω) = Σ f_m(Ω)·Q_f,m over body functions f, for the field along z. Each Q is found by quadrature of the Cartesian
 * couplings, exactly in α and γ and by Gauss–Legendre in β, so no table of spherical tensors is trusted.
 */
import { applied, couplingMatrix, couplingRank, forEachElement, kronecker, rotation } from '@spindrift/core';
import { spinRotation, transformed, zeemanBasis } from '@spindrift/core';
import type { Coupling, Hamiltonian, Orientation, Vector } from '@spindrift/core';
import { complexMatrix, gaussLegendre, wignerSmallD } from '@spindrift/numerics';
import { memoized } from '../memo.js';
import { bodyFunction, CONSTANT, exists, weightOf, type BodyFunction } from '../orientation/body-function.js';

/**
 * Q_f = constant + B·perField as dense complex matrices. Q_f,m is the part that raises the total spin projection by m.
 */
export interface SpinTerm {
  readonly f: BodyFunction;
  readonly constant: Float64Array;
  readonly perField: Float64Array;
}

/** The sum of m over some sites, for each product state. */
export function projections(spins: readonly number[], counted: (site: number) => boolean = () => true): number[] {
  let sums = [0];
  spins.forEach((spin, site) => {
    const next: number[] = [];
    for (const sum of sums) for (let m = spin; m >= -spin; m--) next.push(counted(site) ? sum + m : sum);
    sums = next;
  });
  return sums;
}

/** One node in β. */
interface Ring {
  readonly beta: number;
  /** exp(−iβS_y), which is real. */
  readonly turn: Float64Array;
  /** (2l + 1)·d^l_mk(β) times the weight of the node, as [l][k + l][m + l]. */
  readonly projector: readonly (readonly (readonly number[])[])[];
}

const knownRings = memoized<Ring[]>(1e6, (rings) => rings.length * (rings[0].turn.length + 500));

function ringsOf(spins: readonly number[], rank: number): Ring[] {
  return knownRings([rank, ...spins].join(), () => {
    const { nodes, weights } = gaussLegendre(rank + 1);
    const upTo = <T>(l: number, entry: (m: number) => T): T[] =>
      Array.from({ length: 2 * l + 1 }, (_, i) => entry(i - l));
    return nodes.map(Math.acos).map((beta, i) => {
      const { data } = spins.map((spin) => spinRotation(spin, [0, beta, 0])).reduce(kronecker);
      const projector = Array.from({ length: rank + 1 }, (_, l) =>
        upTo(l, (k) => upTo(l, (m) => (l + 0.5) * weights[i] * wignerSmallD(l, m, k, beta))),
      );
      return { beta, turn: data.filter((_, at) => at % 2 === 0), projector };
    });
  });
}

/** In the diffusion frame the coupling is Σ exp(iqγ)·size(β)·matrix, where γ and β come from the field's direction. */
interface Harmonic {
  readonly q: number;
  readonly size: (beta: number) => number;
  readonly matrix: Float64Array;
}

function harmonicsOf(coupling: Coupling, spins: readonly number[], frame: Orientation): Harmonic[] {
  const back: Orientation = [-frame[2], -frame[1], -frame[0]];
  const tilted = frame.some((angle) => angle !== 0);
  const turn = tilted && coupling.sites.map((site) => spinRotation(spins[site], back)).reduce(kronecker);
  const inFrame = (field: Vector): Float64Array =>
    turn
      ? transformed(couplingMatrix(coupling, spins, applied(rotation(frame), field)), turn).data
      : couplingMatrix(coupling, spins, field).data;
  const z = inFrame([0, 0, 1]);
  if (coupling.form !== 'zeeman') return [{ q: 0, size: () => 1, matrix: z }];
  // The field lies along (−sin β cos γ, sin β sin γ, cos β).
  const [x, y] = [inFrame([1, 0, 0]), inFrame([0, 1, 0])];
  const across = (q: number): Harmonic => ({
    q,
    size: Math.sin,
    matrix: x.map((value, at) => (at % 2 === 0 ? q * y[at + 1] - value : -q * y[at - 1] - value) / 2),
  });
  return [{ q: 0, size: Math.cos, matrix: z }, across(1), across(-1)];
}

/** Adds turn·A·turnᵀ for one element of A. */
function addTurned(
  sum: Float64Array,
  turn: Float64Array,
  size: number,
  a: number,
  b: number,
  re: number,
  im: number,
): void {
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      const factor = turn[i * size + a] * turn[j * size + b];
      sum[2 * (i * size + j)] += factor * re;
      sum[2 * (i * size + j) + 1] += factor * im;
    }
  }
}

/** The Q_f of one coupling, on its own sites. */
function expandCoupling(
  coupling: Coupling,
  spins: readonly number[],
  frame: Orientation,
): Map<BodyFunction, Float64Array> {
  const own = coupling.sites.map((site) => spins[site]);
  const [M, rank] = [projections(own), couplingRank(coupling)];
  const size = M.length;
  const harmonics = harmonicsOf(coupling, spins, frame);
  let noise = 0;
  for (const { matrix } of harmonics) for (const value of matrix) noise = Math.max(noise, 2e-14 * Math.abs(value));

  const parts = new Map<BodyFunction, Float64Array>();
  const turned = new Float64Array(2 * size * size);
  for (const { beta, turn, projector } of ringsOf(own, rank)) {
    for (let k = -rank; k <= rank; k++) {
      // The part of H(0, β, γ) that goes as exp(−ikγ).
      let found = false;
      turned.fill(0);
      for (const { q, size: sizeAt, matrix } of harmonics) {
        for (let a = 0, at = 0; a < size; a++) {
          for (let b = 0; b < size; b++, at += 2) {
            if (M[a] - M[b] !== k + q || Math.abs(matrix[at]) + Math.abs(matrix[at + 1]) <= noise) continue;
            addTurned(turned, turn, size, a, b, sizeAt(beta) * matrix[at], sizeAt(beta) * matrix[at + 1]);
            found = true;
          }
        }
      }
      for (let l = Math.abs(k); found && l <= rank; l++) {
        for (let odd = 0; odd < 2; odd++) {
          if (!exists(l, Math.abs(k), odd)) continue;
          const f = bodyFunction(l, Math.abs(k), odd);
          const part = parts.get(f) ?? new Float64Array(turned.length);
          parts.set(f, part);
          const [weight, byM] = [weightOf(f, k), projector[l][k + l]];
          for (let a = 0, at = 0; a < size; a++) {
            for (let b = 0; b < size; b++, at += 2) {
              if (Math.abs(M[a] - M[b]) > l) continue;
              const factor = weight * byM[M[a] - M[b] + l];
              part[at] += factor * (odd ? turned[at + 1] : turned[at]);
              part[at + 1] += factor * (odd ? -turned[at] : turned[at + 1]);
            }
          }
        }
      }
    }
  }
  for (const [f, part] of parts) {
    let empty = true;
    for (let at = 0; at < part.length; at++) {
      if (Math.abs(part[at]) <= 4 * rank * noise) part[at] = 0;
      else empty = false;
    }
    if (empty) parts.delete(f);
  }
  return parts;
}

/** The terms of a Hamiltonian for a diffusion frame. The first is the isotropic one. */
export function expandHamiltonian({ spins, couplings }: Hamiltonian, frame: Orientation): SpinTerm[] {
  const basis = zeemanBasis(spins);
  const size = basis.dimension;
  const terms = new Map<BodyFunction, SpinTerm>();
  const termOf = (f: BodyFunction): SpinTerm => {
    const term = terms.get(f) ?? {
      f,
      constant: new Float64Array(2 * size * size),
      perField: new Float64Array(2 * size * size),
    };
    terms.set(f, term);
    return term;
  };
  termOf(CONSTANT);
  for (const coupling of couplings) {
    for (const [f, part] of expandCoupling(coupling, spins, frame)) {
      const sum = coupling.form === 'zeeman' ? termOf(f).perField : termOf(f).constant;
      const local = Math.sqrt(part.length / 2);
      forEachElement(basis, coupling.sites, complexMatrix(local, local, part), (row, column, re, im) => {
        sum[2 * (row * size + column)] += re;
        sum[2 * (row * size + column) + 1] += im;
      });
    }
  }
  return [...terms.values()].sort((a, b) => a.f - b.f);
}
