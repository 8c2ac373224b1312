/** The cost of the values of F, known before any is computed. */
import type { Estimate } from '@spindrift/core';
import type { Spec } from '../model/model.js';
import { totalSpin, type Molecule } from '../model/molecule.js';

const sumOf = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0);

/** The number of functions at ⌈F⌉ = f, at most, and of those that one N has in one D2 species. */
function sizeAt({ states }: Molecule, f: number): { all: number; rotor: number } {
  const counts = states.map(({ spins, kMin, kMax }) => {
    const last = Math.min(kMax, Math.floor(f + totalSpin(spins)));
    const rotor = Math.max(0, 2 * (last - kMin + 1) - (kMin === 0 ? 1 : 0));
    return { rotor, all: spins.reduce((product, spin) => product * (2 * spin + 1), rotor) };
  });
  return { all: sumOf(counts.map(({ all }) => all)), rotor: sumOf(counts.map(({ rotor }) => rotor)) / 4 };
}

const operationsAt = (molecule: Molecule, f: number): number => {
  const { all, rotor } = sizeAt(molecule, f);
  return all * (4000 + 40 * rotor * rotor + 20 * all);
};

/** About a second: each unit builds its rotors anew, and a new thread first has to compile the code. */
const UNIT_OPERATIONS = 3e9;

/** Runs of neighbouring F, which share their rotors, of about equal cost; the highest first. */
export function cutIntoRuns(molecule: Molecule, totals: readonly number[]): number[][] {
  const costs = totals.map((f) => operationsAt(molecule, f));
  const whole = sumOf(costs);
  const count = Math.max(1, Math.min(Math.floor(whole / UNIT_OPERATIONS), Math.floor(totals.length / 10)));
  const runs = Array.from({ length: count }, (): number[] => []);
  let done = 0;
  totals.forEach((f, i) => {
    runs[Math.min(count - 1, Math.floor((count * done) / whole))].push(f);
    done += costs[i];
  });
  return runs.filter((run) => run.length > 0).reverse();
}

/** For `count` values of F up to `lastF`, of whose levels the share `kept` stays in memory. */
export function estimateOf({ molecule, identifiers }: Spec, lastF: number, count: number, kept: number): Estimate {
  const { all } = sizeAt(molecule, lastF);
  // The largest block, which is at most half of the space in every usual model, as a dense matrix with its vectors.
  const bytes = 30 * (all / 2) ** 2 + 600 * all * identifiers.length + 300 * kept * all * count;
  return {
    bytes,
    operations: (count * operationsAt(molecule, lastF)) / 2,
    advice: 'lower the largest F, KNMAX, or the number of spins',
  };
}
