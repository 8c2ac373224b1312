/** Which operators |a⟩⟨b| take part in a spectrum. They are numbered a·size + b, as in the core's Liouville basis. */
import { forEachElement, zeemanBasis, type Orientation } from '@spindrift/core';
import { complexMatrix, raising } from '@spindrift/numerics';
import type { SpinBlock } from './equivalent.js';
import { expandHamiltonian, projections, type SpinTerm } from './expansion.js';

export interface Observation {
  readonly observed: readonly number[];
  /** Those, and all others of their type. */
  readonly alike: readonly number[];
  /** +1 detects S₊, and −1 detects I₋, for spins whose energy falls with m. */
  readonly order: 1 | -1;
  /** A field and an angular frequency at which the observed spins resonate. */
  readonly field: number;
  readonly frequency: number;
  readonly highField: boolean;
}

/** A block of the spin system, ready for the Liouville equation. */
export interface SpinModel {
  readonly weight: number;
  /** The Hamiltonian at each site of the motion. */
  readonly sites: readonly (readonly SpinTerm[])[];
  /** The total projection of each spin state. */
  readonly M: readonly number[];
  readonly order: 1 | -1;
  /** The coherences that the detected operator leads to, and its component on each. */
  readonly coherences: readonly number[];
  readonly detected: readonly number[];
  /** 0 for a coherence near resonance; for the others, the fewest commutators that lead there from one of those. */
  readonly depth: readonly number[];
}

/** The isotropic frequency of a coherence at a field. */
export function isotropicFrequency(
  [{ constant, perField }]: readonly SpinTerm[],
  coherence: number,
  field: number,
): number {
  const size = Math.sqrt(constant.length / 2);
  const [a, b] = [2 * (size + 1) * Math.floor(coherence / size), 2 * (size + 1) * (coherence % size)];
  return constant[a] - constant[b] + field * (perField[a] - perField[b]);
}

/** For each spin state, those that some term joins it to. */
function neighbours(terms: readonly SpinTerm[], size: number): number[][] {
  return Array.from({ length: size }, (_, a) => {
    const joined: number[] = [];
    for (let b = 0, at = 2 * a * size; b < size; b++, at += 2) {
      const joins = ({ constant, perField }: SpinTerm): boolean =>
        constant[at] !== 0 || constant[at + 1] !== 0 || perField[at] !== 0 || perField[at + 1] !== 0;
      if (b !== a && terms.some(joins)) joined.push(b);
    }
    return joined;
  });
}

/** The number of steps from the start to each coherence that can be reached. */
function distances(
  start: Iterable<number>,
  joined: readonly number[][],
  allowed: (coherence: number) => boolean,
): Map<number, number> {
  const size = joined.length;
  const steps = new Map([...start].map((coherence) => [coherence, 0]));
  for (const [coherence, count] of steps) {
    const [a, b] = [Math.floor(coherence / size), coherence % size];
    const visit = (next: number): unknown => steps.has(next) || !allowed(next) || steps.set(next, count + 1);
    for (const to of joined[a]) visit(to * size + b);
    for (const to of joined[b]) visit(a * size + to);
  }
  return steps;
}

export function spinModel(
  { hamiltonian, weight }: SpinBlock,
  frames: readonly Orientation[],
  observation: Observation,
): SpinModel {
  const { spins } = hamiltonian;
  const { observed, order, field, frequency, highField } = observation;
  const [sites, M] = [frames.map((frame) => expandHamiltonian(hamiltonian, frame)), projections(spins)];
  const size = M.length;

  const detected = new Map<number, number>();
  for (const site of observed) {
    const states = 2 * spins[site] + 1;
    const plus = complexMatrix(states, states);
    for (let i = 1; i < states; i++) plus.data[2 * ((i - 1) * states + i)] = raising(spins[site], spins[site] - i);
    forEachElement(zeemanBasis(spins), [site], plus, (a, b, value) =>
      detected.set(order > 0 ? a * size + b : b * size + a, value),
    );
  }

  const alike = projections(spins, (site) => observation.alike.includes(site));
  const secular = (coherence: number): boolean =>
    alike[Math.floor(coherence / size)] - alike[coherence % size] === order;
  const nearResonance = (coherence: number): boolean =>
    highField ||
    detected.has(coherence) ||
    (secular(coherence) && Math.abs(isotropicFrequency(sites[0], coherence, field) - frequency) < frequency / 2);
  const joined = neighbours(sites.flat(), size);
  const coherences = [...distances(detected.keys(), joined, highField ? secular : () => true).keys()].sort(
    (a, b) => a - b,
  );
  const depth = distances(coherences.filter(nearResonance), joined, () => !highField);
  return {
    weight,
    sites,
    M,
    order,
    coherences,
    detected: coherences.map((coherence) => detected.get(coherence) ?? 0),
    depth: coherences.map((coherence) => depth.get(coherence) ?? 0),
  };
}
