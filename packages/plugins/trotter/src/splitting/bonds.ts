/** One-site terms, and then the colours of the pairs, each term by its exact exponential. It takes any spin and tensor. */
import { complexMatrix, embeddedLinearAlgebra, matrixExponential, type DenseMatrix } from '@spindrift/numerics';
import { modulationAt, type Modulation } from '@spindrift/quench';
import type { Hamiltonian } from '../hamiltonian.js';
import { weightedSum, type LocalTerm } from '../operators.js';
import type { Splitting } from './formulas.js';

/** All that acts on one set of sites. */
interface Bond {
  readonly sites: readonly number[];
  readonly matrices: DenseMatrix[];
  readonly modulations: (Modulation | undefined)[];
}

/** A step has at most seven different durations, and step doubling uses two steps. */
const KEPT_EXPONENTIALS = 16;

/** Greedily in order of (i, j): each gets the lowest colour that none of its sites has yet. */
function groupsOf({ parts, damping }: Hamiltonian): Bond[][] {
  const bonds = new Map<string, Bond>();
  for (const { modulation, terms } of [...parts, { modulation: undefined, terms: damping }]) {
    for (const { sites, matrix } of terms) {
      const bond = bonds.get(sites.join()) ?? { sites, matrices: [], modulations: [] };
      bond.matrices.push(matrix);
      bond.modulations.push(modulation);
      bonds.set(sites.join(), bond);
    }
  }
  const sorted = [...bonds.values()].sort(({ sites: a }, { sites: b }) => a[0] - b[0] || (a[1] ?? -1) - (b[1] ?? -1));
  const colours: Bond[][] = [];
  for (const bond of sorted.filter(({ sites }) => sites.length > 1)) {
    const free = colours.find((colour) =>
      colour.every(({ sites }) => !sites.some((site) => bond.sites.includes(site))),
    );
    if (free) free.push(bond);
    else colours.push([bond]);
  }
  return [sorted.filter(({ sites }) => sites.length === 1), ...colours].filter(({ length }) => length > 0);
}

/** Gives exp(−i·duration·H(time)) of a bond. Bonds with equal terms share their exponentials. */
function exponentials(groups: readonly Bond[][]): ((time: number, duration: number) => LocalTerm)[][] {
  const caches = new Map<string, Map<string | number, DenseMatrix>>();
  const exponentialOf = ({ sites, matrices, modulations }: Bond) => {
    const kind = JSON.stringify([matrices.map(({ data }) => data.join()), modulations]);
    const cache = caches.get(kind) ?? new Map<string | number, DenseMatrix>();
    const isDriven = modulations.some(Boolean);
    caches.set(kind, cache);
    return (time: number, duration: number): LocalTerm => {
      const key = isDriven ? `${time} ${duration}` : duration;
      let matrix = cache.get(key);
      if (!matrix) {
        const weights = modulations.map((modulation) => duration * modulationAt(modulation, time));
        const { rows, data } = weightedSum(matrices, weights);
        const timesMinusI = data.map((_, k) => (k % 2 === 0 ? data[k + 1] : -data[k - 1]));
        matrix = matrixExponential(complexMatrix(rows, rows, timesMinusI), embeddedLinearAlgebra);
        if (cache.size === KEPT_EXPONENTIALS) cache.clear();
        cache.set(key, matrix);
      }
      return { sites, matrix };
    };
  };
  return groups.map((bonds) => bonds.map(exponentialOf));
}

export function bondSplitting(hamiltonian: Hamiltonian): Splitting {
  const groups = groupsOf(hamiltonian);
  const gates = exponentials(groups);
  const isDriven = groups.map((bonds) => bonds.some(({ modulations }) => modulations.some(Boolean)));
  return {
    groups: groups.length,
    open(machine, state) {
      let held: { group: number; time: number; duration: number } | undefined;
      const finish = (): void => {
        if (held) for (const gate of gates[held.group]) machine.gate(state, gate(held.time, held.duration));
        held = undefined;
      };
      return {
        finish,
        exponential(group, time, duration) {
          if (held?.group === group && (!isDriven[group] || held.time === time)) held.duration += duration;
          else {
            finish();
            held = { group, time, duration };
          }
        },
      };
    },
  };
}
